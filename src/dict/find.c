#include "layout.h"

/* The next variable filed under this hash, or 0. The cursor counts the slots tried. */
static inline uint32_t next_candidate(const struct dkd *dkd, enum dkd_section index, uint32_t hash, uint32_t *cursor)
{
    uint32_t slots = dkd->sections[index].size / DKD_SLOT_SIZE;
    while (*cursor < slots) {
        uint32_t slot = (hash + (*cursor)++) & (slots - 1), variable = dkd_word(dkd, index, slot * 2 + 1);
        if (!variable)
            *cursor = slots;
        else if (dkd_word(dkd, index, slot * 2) == hash)
            return variable;
    }
    return 0;
}

/* One word of a record, without unpacking the rest. */
static inline uint32_t member(const struct dkd *dkd, enum dkd_section section, uint32_t number, size_t offset)
{
    uint32_t at = number ? dkd_word(dkd, section, number - 1) : 0;
    uint32_t mask = at ? dkd_word(dkd, DKD_WORDS, at) : 0;
    for (; offset; offset -= sizeof mask, mask >>= 1)
        at += mask & 1;
    return mask & 1 ? dkd_word(dkd, DKD_WORDS, at + 1) : 0;
}

/* A word at a time, and without memcmp, which a freestanding build lacks. */
static bool same_bytes(const uint8_t *a, const uint8_t *b, size_t size)
{
    uint32_t difference = 0;
    for (; size >= 4; size -= 4)
        difference |= dkd_word_at(a + size - 4) ^ dkd_word_at(b + size - 4);
    for (; size; size--)
        difference |= a[size - 1] ^ b[size - 1];
    return !difference;
}

uint32_t dkd_find_name(const struct dkd *dkd, const char *name)
{
    size_t length = 0;
    while (name[length])
        length++;
    uint32_t hash = dkd_hash(name, length), cursor = 0, variable;
    while ((variable = next_candidate(dkd, DKD_NAME_INDEX, hash, &cursor))) {
        uint32_t size, string = member(dkd, DKD_VARIABLES, variable, offsetof(struct dkd_variable, name));
        const uint8_t *bytes = dkd_bytes(dkd, string, &size);
        if (bytes && size == length && same_bytes(bytes, (const uint8_t *)name, length))
            return variable;
    }
    return 0;
}

static inline const uint8_t *place_of(const struct dkd *dkd, enum dkd_section section, uint32_t number)
{
    const struct dkd_span *words = &dkd->sections[DKD_WORDS];
    uint32_t at = dkd_word(dkd, section, number - 1);
    return at < words->size / 4 ? words->bytes + (size_t)at * 4 : NULL;
}

static bool lies_at(const struct dkd *dkd, uint32_t variable, const struct dkd_path *address)
{
#if defined(__GNUC__)
    /* The time goes in waiting for three records, each of which names the next. As a rule they have the same number,
     * so all are asked for at once. */
    __builtin_prefetch(place_of(dkd, DKD_ITEMS, variable));
    __builtin_prefetch(place_of(dkd, DKD_PATHS, variable));
#endif
    uint32_t item = member(dkd, DKD_VARIABLES, variable, offsetof(struct dkd_variable, item));
    uint32_t first = member(dkd, DKD_ITEMS, item, offsetof(struct dkd_item, first_path));
    uint32_t count = member(dkd, DKD_ITEMS, item, offsetof(struct dkd_item, path_count));
    struct dkd_path path;
    for (uint32_t i = 0; i < count && dkd_path(dkd, first + i, &path); i++)
        if (path.kind == address->kind && path.number[0] == address->number[0] &&
            path.number[1] == address->number[1] && path.number[2] == address->number[2])
            return true;
    return false;
}

uint32_t dkd_find_address(const struct dkd *dkd, const struct dkd_path *address, uint32_t *cursor)
{
    uint32_t hash = dkd_hash_address(address->kind, address->number), variable;
    while ((variable = next_candidate(dkd, DKD_ADDRESS_INDEX, hash, cursor)))
        if (lies_at(dkd, variable, address))
            return variable;
    return 0;
}

uint32_t dkd_find_object(const struct dkd *dkd, uint32_t index, uint32_t sub)
{
    struct dkd_path address = {DKD_PATH_OBJECT, {index, sub, 0}, 0, 0};
    uint32_t cursor = 0;
    return dkd_find_address(dkd, &address, &cursor);
}

bool dkd_item_path(const struct dkd *dkd, const struct dkd_item *item, enum dkd_path_kind kind, struct dkd_path *path)
{
    for (uint32_t i = 0; i < item->path_count && dkd_path(dkd, item->first_path + i, path); i++)
        if (path->kind == (uint32_t)kind)
            return true;
    return dkd_path(dkd, 0, path);
}
