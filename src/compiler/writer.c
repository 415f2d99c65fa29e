#include "compiler/writer.h"

#include "base/memory.h"
#include "compiler/atoms.h"
#include "compiler/bounds.h"

enum { FIRST_SECTION_AT = DKD_HEADER_SIZE + DKD_LAST_SECTION * DKD_SECTION_ROW_SIZE };

static void store(char *at, uint32_t word)
{
    at[0] = (char)word;
    at[1] = (char)(word >> 8);
    at[2] = (char)(word >> 16);
    at[3] = (char)(word >> 24);
}

static void add_word(struct dk_buffer *buffer, uint32_t word)
{
    if (buffer->capacity - buffer->size <= 4 && !dk_buffer_reserve(buffer, 4))
        return;
    store(buffer->data + buffer->size, word);
    buffer->size += 4;
}

static void add_zeros(struct dk_buffer *buffer, size_t size)
{
    if (!dk_buffer_reserve(buffer, size))
        return;
    memset(buffer->data + buffer->size, 0, size + 1);
    buffer->size += size;
}

void dk_writer_start(struct dk_writer *writer, size_t variables)
{
    *writer = (struct dk_writer){0};
    /* About what the file will take. Memory that is never touched costs nothing. */
    struct dk_buffer *file = &writer->sections[DKD_WORDS];
    if (dk_buffer_reserve(file, variables * 256))
        dk_memory_will_fill(file->data, file->capacity);
    dk_buffer_reserve(&writer->sections[DKD_STRINGS], variables * 96);
    /* Nothing may lie at 0, which stands for absent. */
    add_zeros(&writer->sections[DKD_STRINGS], 1);
    add_zeros(&writer->sections[DKD_WORDS], FIRST_SECTION_AT + 4);
}

uint32_t dk_writer_string(struct dk_writer *writer, dk_atom string)
{
    if (!string)
        return 0;
    struct dk_atom_header *header = dk_atom_header(string);
    struct dk_buffer *pool = &writer->sections[DKD_STRINGS];
    if (!header->mark) {
        header->mark = (uint32_t)pool->size;
        add_word(pool, header->size);
        dk_buffer_add(pool, string, (size_t)header->size + 1);
    }
    return header->mark;
}

static uint32_t next_word(const struct dk_writer *writer)
{
    return (uint32_t)((writer->sections[DKD_WORDS].size - FIRST_SECTION_AT) / 4);
}

void dk_writer_word(struct dk_writer *writer, uint32_t word)
{
    add_word(&writer->sections[DKD_WORDS], word);
}

uint32_t dk_writer_list(struct dk_writer *writer, uint32_t size)
{
    if (!size)
        return 0;
    dk_writer_word(writer, size);
    return next_word(writer) - 1;
}

void dk_writer_record(struct dk_writer *writer, enum dkd_section section, const void *record, size_t size)
{
    struct dk_buffer *out = &writer->sections[DKD_WORDS];
    add_word(&writer->sections[section], next_word(writer));
    if (!dk_buffer_reserve(out, size + 8))
        return;
    char *start = out->data + out->size, *at = start + 4;
    uint32_t mask = 0;
    for (size_t i = 0; i < size / 4; i++) {
        uint32_t word = ((const uint32_t *)record)[i];
        store(at, word);
        at += word ? 4 : 0;
        mask |= (uint32_t)(word != 0) << i;
    }
    store(start, mask);
    out->size += (size_t)(at - start);
}

uint32_t dk_writer_next(const struct dk_writer *writer, enum dkd_section section)
{
    return (uint32_t)(writer->sections[section].size / 4) + 1;
}

void dk_writer_index(struct dk_writer *writer, enum dkd_section index, uint32_t hash, uint32_t variable)
{
    add_word(&writer->sections[index], hash);
    add_word(&writer->sections[index], variable);
}

/* Filing all keys in one loop lets the processor wait for several slots at once. False when too many share a key,
 * which would make filing and finding them slow. */
static bool add_index(struct dk_buffer *file, const struct dk_buffer *keys)
{
    size_t size = DKD_SLOT_SIZE;
    while (size / DKD_SLOT_SIZE / 5 * 4 < keys->size / DKD_SLOT_SIZE)
        size *= 2;
    add_zeros(file, size);
    if (file->failed || keys->failed)
        return true;
    uint8_t *slots = (uint8_t *)file->data + file->size - size;
    for (size_t key = 0; key < keys->size; key += DKD_SLOT_SIZE) {
        size_t at = (size_t)dkd_word_at((const uint8_t *)keys->data + key) * DKD_SLOT_SIZE & (size - 1);
        for (size_t same = 1; dkd_word_at(slots + at + 4); at = (at + DKD_SLOT_SIZE) & (size - 1))
            if (!memcmp(slots + at, keys->data + key, 4) && ++same > DK_MOST_AT_ONE_ADDRESS)
                return false;
        memcpy(slots + at, keys->data + key, DKD_SLOT_SIZE);
    }
    return true;
}

dk_status dk_writer_finish(struct dk_writer *writer, struct dk_buffer *dictionary)
{
    struct dk_buffer file = writer->sections[DKD_WORDS];
    bool crowded = false;
    size_t words_size = file.size - FIRST_SECTION_AT;
    for (enum dkd_section id = DKD_STRINGS; id <= DKD_LAST_SECTION; id++) {
        struct dk_buffer *section = &writer->sections[id];
        size_t offset = id == DKD_WORDS ? FIRST_SECTION_AT : file.size;
        size_t size = words_size;
        if (id != DKD_WORDS) {
            file.failed |= section->failed;
            if (id == DKD_NAME_INDEX || id == DKD_ADDRESS_INDEX)
                crowded |= !add_index(&file, section);
            else
                dk_buffer_add(&file, section->data, section->size);
            size = file.size - offset;
            add_zeros(&file, -size % 4);
            dk_buffer_free(section);
        }
        if (file.failed)
            continue;
        char *row = file.data + DKD_HEADER_SIZE + (id - 1) * DKD_SECTION_ROW_SIZE;
        store(row, id);
        store(row + 4, (uint32_t)offset);
        store(row + 8, (uint32_t)size);
    }
    if (crowded || file.failed || file.size >= UINT32_MAX) {
        dk_buffer_free(&file);
        return crowded ? DK_ERROR_LIMIT : DK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < DKD_MAGIC_SIZE; i++)
        file.data[i] = DKD_MAGIC[i];
    store(file.data + DKD_VERSION_AT, DKD_FORMAT_VERSION);
    store(file.data + DKD_LENGTH_AT, (uint32_t)file.size);
    store(file.data + DKD_SECTION_COUNT_AT, DKD_LAST_SECTION);
    store(file.data + DKD_CHECKSUM_AT, dkd_hash(file.data + DKD_LENGTH_AT, file.size - DKD_LENGTH_AT));
    *dictionary = file;
    return DK_OK;
}
