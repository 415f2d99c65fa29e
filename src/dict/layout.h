/* What the reader and the compiler's emitter must agree on. docs/dictionary.md describes it. */
#ifndef DK_DICT_LAYOUT_H
#define DK_DICT_LAYOUT_H

#include <drivekit_dkd.h>

/* The high byte fails a 7-bit transfer, and the line ends fail a text-mode one. */
#define DKD_MAGIC "\211DKD\r\n\032\n"

enum {
    DKD_MAGIC_SIZE = 8,
    DKD_VERSION_AT = 8,
    DKD_CHECKSUM_AT = 12,
    DKD_LENGTH_AT = 16, /* the checksum covers everything from here on */
    DKD_SECTION_COUNT_AT = 20,
    DKD_HEADER_SIZE = 24,
    DKD_SECTION_ROW_SIZE = 12 /* id, offset, size */
};

/* An index has a power of two of slots, two words each: the key's hash, and a variable or 0 for an empty slot.
 * Search starts at slot hash % slots and goes on to the first empty one. */
enum { DKD_SLOT_SIZE = 8 };

#define DKD_LAST_SECTION DKD_ADDRESS_INDEX

static inline uint32_t dkd_word_at(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Word `position` of a section; 0 past its end. */
static inline uint32_t dkd_word(const struct dkd *dkd, enum dkd_section section, uint32_t position)
{
    const struct dkd_span *span = &dkd->sections[section];
    return position < span->size / 4 ? dkd_word_at(span->bytes + (size_t)position * 4) : 0;
}

/* dkd_open for bytes that the compiler has just made, and whose checksum it has just worked out. */
enum dkd_status dkd_open_fresh(struct dkd *dkd, const void *bytes, size_t size);

/* XXH32 with seed 0: the checksum, and the hash of a name. */
uint32_t dkd_hash(const void *bytes, size_t size);
/* That of the kind and the three numbers as little-endian words. */
uint32_t dkd_hash_address(uint32_t kind, const uint32_t number[3]);

#endif
