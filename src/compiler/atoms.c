/* The compiler's memory and its interned strings. */
#include "compiler/atoms.h"

#include "base/memory.h"

#include <stdlib.h>

enum { CACHED_SLOTS = 16 << 10 };

struct dk_atom_slot {
    uint32_t hash; /* 0 in an empty slot */
    struct dk_atom_header *header;
} __attribute__((packed));

void dk_out_of_memory(struct dk_compiler *compiler)
{
    compiler->left = DK_LEFT_FOR_MEMORY;
    longjmp(*compiler->escape, 1);
}

void *dk_take(struct dk_compiler *compiler, size_t size)
{
    void *memory = dk_arena_take(&compiler->arena, size);
    if (!memory)
        dk_out_of_memory(compiler);
    return memory;
}

static uint64_t load(const char *bytes, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return word;
}

/* Never 0. It takes a short text in two loads, and leaves no trace in the dictionary. */
static uint32_t hash_of(struct dk_span text)
{
    const uint64_t odd = 0x9E3779B97F4A7C15u;
    uint64_t hash = text.size * odd, last = 0;
    const char *end = text.data + text.size;
    for (const char *at = text.data; end - at > 8; at += 8) {
        hash = (hash ^ load(at, 8)) * odd;
        hash ^= hash >> 29;
    }
    if (text.size >= 8)
        last = load(end - 8, 8);
    else if (text.size >= 4)
        last = load(text.data, 4) << 32 ^ load(end - 4, 4);
    else if (text.size)
        last = (uint64_t)(uint8_t)text.data[0] << 16 | (uint8_t)text.data[text.size / 2] << 8 | (uint8_t)end[-1];
    hash = (hash ^ last) * odd;
    return (uint32_t)((hash ^ hash >> 32) * odd >> 32) | 1;
}

/* By the hash's high bits, so that growing walks both tables in order. */
static struct dk_atom_slot *first_slot(const struct dk_atoms *atoms, uint32_t hash)
{
    return atoms->slots + ((uint64_t)hash * atoms->capacity >> 32);
}

static struct dk_atom_slot *next_slot(const struct dk_atoms *atoms, struct dk_atom_slot *slot)
{
    return slot + 1 == atoms->slots + atoms->capacity ? atoms->slots : slot + 1;
}

static void grow(struct dk_compiler *compiler)
{
    struct dk_atoms *atoms = &compiler->atoms;
    /* Descriptions have about one new string in 60 bytes, so a large one rarely needs a second table. */
    size_t expected = 1024 + compiler->source_bytes / 44, doubled = atoms->capacity * 2;
    struct dk_atoms larger = {NULL, atoms->count, expected > doubled ? expected : doubled};
    larger.slots = calloc(larger.capacity, sizeof *larger.slots);
    if (!larger.slots)
        dk_out_of_memory(compiler);
    dk_memory_will_fill(larger.slots, larger.capacity * sizeof *larger.slots);
    for (size_t i = 0; i < atoms->capacity; i++) {
        if (!atoms->slots[i].hash)
            continue;
        struct dk_atom_slot *slot = first_slot(&larger, atoms->slots[i].hash);
        while (slot->hash)
            slot = next_slot(&larger, slot);
        *slot = atoms->slots[i];
    }
    free(atoms->slots);
    *atoms = larger;
}

void dk_intern_soon(const struct dk_compiler *compiler, struct dk_span text)
{
    if (compiler->atoms.capacity > CACHED_SLOTS)
        __builtin_prefetch(first_slot(&compiler->atoms, hash_of(text)));
}

dk_atom dk_intern(struct dk_compiler *compiler, struct dk_span text)
{
    struct dk_atoms *atoms = &compiler->atoms;
    if (atoms->count >= atoms->capacity / 4 * 3)
        grow(compiler);
    if (!text.size)
        text.data = "";
    uint32_t hash = hash_of(text);
    struct dk_atom_slot *slot = first_slot(atoms, hash);
    for (; slot->hash; slot = next_slot(atoms, slot))
        if (slot->hash == hash && slot->header->size == text.size && !memcmp(slot->header->text, text.data, text.size))
            return slot->header->text;
    struct dk_atom_header *header = dk_take(compiler, sizeof *header + text.size + 1);
    header->size = (uint32_t)text.size;
    memcpy(header->text, text.data, text.size);
    *slot = (struct dk_atom_slot){hash, header};
    atoms->count++;
    return header->text;
}

dk_atom dk_intern_text(struct dk_compiler *compiler, const char *text)
{
    return dk_intern(compiler, dk_span_of(text));
}

dk_atom dk_intern_work(struct dk_compiler *compiler)
{
    if (compiler->work.failed)
        dk_out_of_memory(compiler);
    dk_atom atom = dk_intern(compiler, (struct dk_span){compiler->work.data, compiler->work.size});
    dk_buffer_clear(&compiler->work);
    return atom;
}

struct dk_span dk_atom_span(dk_atom atom)
{
    return atom ? (struct dk_span){atom, dk_atom_header(atom)->size} : dk_span_of(NULL);
}

void **dk_slot(struct dk_compiler *compiler, const char *purpose, const void *key, size_t size)
{
    /* No name is invalid UTF-8, so no slot is taken for a name. What `work` holds already is kept. */
    struct dk_buffer *work = &compiler->work;
    size_t start = work->size;
    dk_buffer_char(work, '\xFF');
    dk_buffer_add(work, purpose, strlen(purpose) + 1);
    dk_buffer_add(work, key, size);
    if (work->failed)
        dk_out_of_memory(compiler);
    dk_atom atom = dk_intern(compiler, (struct dk_span){work->data + start, work->size - start});
    dk_buffer_truncate(work, start);
    return &dk_atom_header(atom)->payload;
}
