/* XXH32, written out here because this folder builds with no library at all. It needs no table, unlike a fast CRC. */
#include "layout.h"

#define PRIME1 0x9E3779B1u
#define PRIME2 0x85EBCA77u
#define PRIME3 0xC2B2AE3Du
#define PRIME4 0x27D4EB2Fu
#define PRIME5 0x165667B1u

static uint32_t rotate(uint32_t word, unsigned bits)
{
    return word << bits | word >> (32 - bits);
}

static uint32_t mix(uint32_t lane, const uint8_t *word)
{
    return rotate(lane + dkd_word_at(word) * PRIME2, 13) * PRIME1;
}

uint32_t dkd_hash(const void *bytes, size_t size)
{
    const uint8_t *at = bytes;
    size_t left = size;
    uint32_t hash = PRIME5;
    if (left >= 16) {
        uint32_t a = PRIME1 + PRIME2, b = PRIME2, c = 0, d = 0 - PRIME1;
        for (; left >= 16; left -= 16, at += 16) {
            a = mix(a, at);
            b = mix(b, at + 4);
            c = mix(c, at + 8);
            d = mix(d, at + 12);
        }
        hash = rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18);
    }
    hash += (uint32_t)size;
    for (; left >= 4; left -= 4, at += 4)
        hash = rotate(hash + dkd_word_at(at) * PRIME3, 17) * PRIME4;
    for (; left; left--, at++)
        hash = rotate(hash + *at * PRIME5, 11) * PRIME1;
    hash = (hash ^ hash >> 15) * PRIME2;
    hash = (hash ^ hash >> 13) * PRIME3;
    return hash ^ hash >> 16;
}

uint32_t dkd_hash_address(uint32_t kind, const uint32_t number[3])
{
    uint8_t bytes[16];
    for (unsigned i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)((i < 4 ? kind : number[i / 4 - 1]) >> i % 4 * 8);
    return dkd_hash(bytes, sizeof bytes);
}
