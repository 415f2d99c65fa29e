#include "layout.h"

#define SECTION_SLOTS (sizeof((struct dkd *)0)->sections / sizeof(struct dkd_span))

static void clear(struct dkd *dkd)
{
    for (size_t i = 0; i < SECTION_SLOTS; i++) {
        dkd->sections[i].bytes = NULL;
        dkd->sections[i].size = 0;
    }
}

static bool is_index(const struct dkd_span *span)
{
    return span->size >= DKD_SLOT_SIZE && (span->size & (span->size - 1)) == 0;
}

static bool read_sections(struct dkd *dkd, const uint8_t *bytes, uint32_t length)
{
    uint32_t count = dkd_word_at(bytes + DKD_SECTION_COUNT_AT);
    if (count > (length - DKD_HEADER_SIZE) / DKD_SECTION_ROW_SIZE)
        return false;
    for (const uint8_t *row = bytes + DKD_HEADER_SIZE; count; count--, row += DKD_SECTION_ROW_SIZE) {
        uint32_t id = dkd_word_at(row), offset = dkd_word_at(row + 4), size = dkd_word_at(row + 8);
        if (offset > length || size > length - offset)
            return false;
        /* Sections that this version does not know are passed over. */
        if (id >= DKD_STRINGS && id <= DKD_LAST_SECTION) {
            dkd->sections[id].bytes = bytes + offset;
            dkd->sections[id].size = size;
        }
    }
    return dkd_count(dkd, DKD_DEVICE) == 1 && is_index(&dkd->sections[DKD_NAME_INDEX]) &&
           is_index(&dkd->sections[DKD_ADDRESS_INDEX]);
}

static enum dkd_status open_file(struct dkd *dkd, const uint8_t *file, size_t size, bool fresh)
{
    clear(dkd);
    if (!size)
        return DKD_NOT_A_DICTIONARY;
    for (size_t i = 0; i < DKD_MAGIC_SIZE && i < size; i++)
        if (file[i] != (uint8_t)DKD_MAGIC[i])
            return i < 4 ? DKD_NOT_A_DICTIONARY : DKD_BAD_LAYOUT;
    if (size < DKD_HEADER_SIZE)
        return DKD_CUT;
    uint32_t version = dkd_word_at(file + DKD_VERSION_AT), length = dkd_word_at(file + DKD_LENGTH_AT);
    if (version > DKD_FORMAT_VERSION)
        return DKD_TOO_NEW;
    if (!version || length < DKD_HEADER_SIZE)
        return DKD_BAD_LAYOUT;
    if (length > size)
        return DKD_CUT;
    if (!fresh && dkd_hash(file + DKD_LENGTH_AT, length - DKD_LENGTH_AT) != dkd_word_at(file + DKD_CHECKSUM_AT))
        return DKD_BAD_CHECKSUM;
    if (read_sections(dkd, file, length))
        return DKD_OK;
    clear(dkd);
    return DKD_BAD_LAYOUT;
}

enum dkd_status dkd_open(struct dkd *dkd, const void *bytes, size_t size)
{
    return open_file(dkd, bytes, size, false);
}

enum dkd_status dkd_open_fresh(struct dkd *dkd, const void *bytes, size_t size)
{
    return open_file(dkd, bytes, size, true);
}

const char *dkd_status_text(enum dkd_status status)
{
    switch (status) {
    case DKD_OK:
        return "it is sound";
    case DKD_NOT_A_DICTIONARY:
        return "it is not a compiled dictionary";
    case DKD_CUT:
        return "it is cut short";
    case DKD_TOO_NEW:
        return "it has a newer format version than this drivekit reads";
    case DKD_BAD_CHECKSUM:
        return "it is damaged: its checksum is wrong";
    default:
        return "it is damaged: its header or table of sections is wrong";
    }
}
