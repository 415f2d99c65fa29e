/* A string is its length as a word, its bytes, and a zero byte. */
#include "layout.h"

const uint8_t *dkd_bytes(const struct dkd *dkd, uint32_t string, uint32_t *size)
{
    const struct dkd_span *pool = &dkd->sections[DKD_STRINGS];
    *size = 0;
    if (!string || pool->size < 5 || string > pool->size - 5)
        return NULL;
    uint32_t length = dkd_word_at(pool->bytes + string);
    const uint8_t *bytes = pool->bytes + string + 4;
    if (length > pool->size - 5 - string || bytes[length])
        return NULL;
    *size = length;
    return bytes;
}

const char *dkd_string(const struct dkd *dkd, uint32_t string)
{
    uint32_t size;
    return (const char *)dkd_bytes(dkd, string, &size);
}

static char fold(char c)
{
    return (char)(c == '_' ? '-' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool ends_tag(char c)
{
    return !c || c == '.'; /* as in de_CH.UTF-8 */
}

/* 3 for the same tag, 2 for the wanted one's prefix, 1 for the same prefix, else 0. */
static unsigned likeness(const char *wanted, const char *have)
{
    bool same_prefix = false;
    for (; !ends_tag(*wanted) && fold(*wanted) == *have; wanted++, have++)
        same_prefix |= *have == '-';
    if (!*have && (ends_tag(*wanted) || fold(*wanted) == '-'))
        return ends_tag(*wanted) ? 3 : 2;
    return same_prefix || (ends_tag(*wanted) && *have == '-');
}

const char *dkd_text(const struct dkd *dkd, uint32_t text, const char *language)
{
    uint32_t best = 0;
    unsigned best_rank = 0;
    for (uint32_t at = 0, size = dkd_list_size(dkd, text); at + 1 < size; at += 2) {
        const char *have = dkd_string(dkd, dkd_list(dkd, text, at));
        unsigned rank = 2; /* a text of no stated language is the file's default, so it beats a foreign one */
        if (have) {
            unsigned asked = language ? likeness(language, have) : 0, english = likeness("en", have);
            rank = asked ? 10 + asked : english ? 2 + english : 1;
        }
        if (rank > best_rank) {
            best_rank = rank;
            best = dkd_list(dkd, text, at + 1);
        }
    }
    return dkd_string(dkd, best);
}
