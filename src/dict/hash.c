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

static uint32_t mix(uint32_t lane, uint32_t word)
{
    return rotate(lane + word * PRIME2, 13) * PRIME1;
}

static uint32_t merge(uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    return rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18);
}

static uint32_t finish(uint32_t hash)
{
    hash = (hash ^ hash >> 15) * PRIME2;
    hash = (hash ^ hash >> 13) * PRIME3;
    return hash ^ hash >> 16;
}

uint32_t dkd_hash(const void *bytes, size_t size)
{
    const uint8_t *at = bytes;
    size_t left = size;
    uint32_t hash = PRIME5;
    if (left >= 16) {
        uint32_t a = PRIME1 + PRIME2, b = PRIME2, c = 0, d = 0 - PRIME1;
        for (; left >= 16; left -= 16, at += 16) {
            a = mix(a, dkd_word_at(at));
            b = mix(b, dkd_word_at(at + 4));
            c = mix(c, dkd_word_at(at + 8));
            d = mix(d, dkd_word_at(at + 12));
#if defined(__GNUC__)
            /* Keeps GCC from packing the lanes into one SSE2 register, which has no such multiply and is slower. */
            __asm__("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d));
#endif
        }
        hash = merge(a, b, c, d);
    }
    hash += (uint32_t)size;
    for (; left >= 4; left -= 4, at += 4)
        hash = rotate(hash + dkd_word_at(at) * PRIME3, 17) * PRIME4;
    for (; left; left--, at++)
        hash = rotate(hash + *at * PRIME5, 11) * PRIME1;
    return finish(hash);
}

uint32_t dkd_hash_address(uint32_t kind, const uint32_t number[3])
{
    return finish(
        merge(mix(PRIME1 + PRIME2, kind), mix(PRIME2, number[0]), mix(0, number[1]), mix(0 - PRIME1, number[2])) + 16);
}
