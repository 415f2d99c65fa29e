/* A record is a mask, then those of its words whose bit is set; the others are 0. */
#include "layout.h"

uint32_t dkd_count(const struct dkd *dkd, enum dkd_section section)
{
    return section >= DKD_DEVICE && section <= DKD_FACTS ? dkd->sections[section].size / 4 : 0;
}

static bool load(const struct dkd *dkd, enum dkd_section section, uint32_t number, void *record, size_t size)
{
    uint32_t *words = record;
    uint32_t at = number ? dkd_word(dkd, section, number - 1) : 0;
    bool found = at && at < dkd->sections[DKD_WORDS].size / 4;
    uint32_t mask = found ? dkd_word(dkd, DKD_WORDS, at) : 0;
    for (size_t i = 0; i < size / sizeof *words; i++, mask >>= 1)
        words[i] = mask & 1 ? dkd_word(dkd, DKD_WORDS, ++at) : 0;
    return found;
}

#define LOADER(name, section)                                                                                          \
    _Static_assert(sizeof(struct name) <= 32 * sizeof(uint32_t), "a mask has 32 bits");                                \
    bool name(const struct dkd *dkd, uint32_t number, struct name *record)                                             \
    {                                                                                                                  \
        return load(dkd, section, number, record, sizeof *record);                                                     \
    }

LOADER(dkd_variable, DKD_VARIABLES)
LOADER(dkd_path, DKD_PATHS)
LOADER(dkd_object, DKD_OBJECTS)
LOADER(dkd_entry, DKD_ENTRIES)
LOADER(dkd_menu, DKD_MENUS)
LOADER(dkd_method, DKD_METHODS)
LOADER(dkd_fact, DKD_FACTS)

bool dkd_device(const struct dkd *dkd, struct dkd_device *device)
{
    return load(dkd, DKD_DEVICE, 1, device, sizeof *device);
}

static bool is_run(const struct dkd *dkd, enum dkd_section section, uint32_t first, uint32_t count)
{
    uint32_t total = dkd_count(dkd, section);
    return first && first <= total && count <= total - first + 1;
}

/* These two also keep their callers' loops finite, whatever the bytes hold. */
bool dkd_item(const struct dkd *dkd, uint32_t number, struct dkd_item *item)
{
    bool found = load(dkd, DKD_ITEMS, number, item, sizeof *item);
    if (!is_run(dkd, DKD_PATHS, item->first_path, item->path_count) || item->parent >= number)
        item->first_path = item->path_count = item->parent = 0;
    return found;
}

bool dkd_enum(const struct dkd *dkd, uint32_t number, struct dkd_enum *enumeration)
{
    bool found = load(dkd, DKD_ENUMS, number, enumeration, sizeof *enumeration);
    if (!is_run(dkd, DKD_ENTRIES, enumeration->first_entry, enumeration->entry_count))
        enumeration->first_entry = enumeration->entry_count = 0;
    return found;
}

uint32_t dkd_list_size(const struct dkd *dkd, uint32_t list)
{
    uint32_t size = list ? dkd_word(dkd, DKD_WORDS, list) : 0;
    return size && size < dkd->sections[DKD_WORDS].size / 4 - list ? size : 0;
}

uint32_t dkd_list(const struct dkd *dkd, uint32_t list, uint32_t position)
{
    return position < dkd_list_size(dkd, list) ? dkd_word(dkd, DKD_WORDS, list + 1 + position) : 0;
}
