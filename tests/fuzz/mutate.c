/* Mutations for XML and for files of KEY=VALUE lines. */
#include "fuzz/files.h"

struct text {
    char *data;
    size_t size, room;
    unsigned seed;
};

static size_t pick(struct text *text, size_t count)
{
    return (size_t)rand_r(&text->seed) % count;
}

static bool is_in(const char *set, char character)
{
    return character && strchr(set, character);
}

/* What follows one of `starts`, up to one of `ends`. */
static struct dk_span pick_between(struct text *text, const char *starts, const char *ends)
{
    size_t start = pick(text, text->size);
    while (start < text->size && !is_in(starts, text->data[start++]))
        continue;
    size_t end = start;
    while (end < text->size && !is_in(ends, text->data[end]))
        end++;
    return (struct dk_span){text->data + start, end - start};
}

static struct dk_span pick_value(struct text *text, bool is_xml)
{
    for (int attempt = 0;; attempt++) {
        struct dk_span value = is_xml ? pick_between(text, "\">", "\"<>\n") : pick_between(text, "=, ", ",;\n");
        if (attempt == 8 || (value.size && !(is_xml && is_in(" /", value.data[0]))))
            return value;
    }
}

/* An element with all that it holds, a line, or a section. */
static struct dk_span pick_part(struct text *text, bool is_xml)
{
    bool is_section = !is_xml && !pick(text, 4);
    struct dk_span part = is_xml       ? pick_between(text, "<", "")
                          : is_section ? pick_between(text, "[", "[")
                                       : pick_between(text, "\n", "\n");
    int depth = !dk_span_starts(part, "/");
    for (size_t i = 0; is_xml && i + 1 < part.size; i++) {
        if (part.data[i] == '<')
            depth += part.data[i + 1] == '/' ? -1 : 1;
        depth -= part.data[i] == '/' && part.data[i + 1] == '>';
        if (depth <= 0 && part.data[i] == '>')
            part.size = i + 1;
    }
    return (struct dk_span){part.data - 1, part.size + 1};
}

static size_t replace(struct text *text, struct dk_span old, struct dk_span new)
{
    struct dk_buffer result = {0};
    size_t start = (size_t)(old.data - text->data);
    dk_buffer_add(&result, text->data, start);
    dk_buffer_add(&result, new.data, new.size);
    dk_buffer_add(&result, old.data + old.size, text->size - start - old.size);
    if (result.size && result.size <= text->room)
        memcpy(text->data, result.data, text->size = result.size);
    dk_buffer_free(&result);
    return text->size;
}

static size_t mutate_within(struct text *text, struct dk_span old)
{
    char new[256] = "0";
    size_t size = old.size < sizeof new ? old.size : sizeof new;
    memcpy(new, old.data, size);
    size = LLVMFuzzerMutate((uint8_t *)new, size ? size : 1, sizeof new);
    return replace(text, old, (struct dk_span){new, size});
}

size_t mutate_text(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    static const char *const edges[] = {"",
                                        "0",
                                        "1",
                                        "-1",
                                        "7",
                                        "8",
                                        "9",
                                        "63",
                                        "64",
                                        "65",
                                        "255",
                                        "256",
                                        "65535",
                                        "65536",
                                        "2147483647",
                                        "-2147483648",
                                        "4294967295",
                                        "4294967296",
                                        "9223372036854775807",
                                        "-9223372036854775808",
                                        "0xFFFFFFFFFFFFFFFF",
                                        "18446744073709551616",
                                        "99999999999999999999999999999999999999",
                                        "1e400",
                                        "1e-400",
                                        "1e308",
                                        "0.1",
                                        "1/3",
                                        "1,5",
                                        "1/18446744073709551615",
                                        "NaN",
                                        "INF",
                                        "$NODEID+0x7F",
                                        "\xC3\xA4",
                                        "%s"};
    struct text text = {(char *)data, size, room, seed};
    if (size < 8)
        return LLVMFuzzerMutate(data, size, room);
    bool is_xml = data[0] == '<';
    struct dk_span value = pick_value(&text, is_xml), part = pick_part(&text, is_xml);
    switch (pick(&text, 10)) {
    case 0:
    case 1:
        return replace(&text, value, dk_span_of(edges[pick(&text, DK_COUNT(edges))]));
    case 2:
        return replace(&text, value, pick_value(&text, is_xml));
    case 3:
    case 4:
        return mutate_within(&text, value);
    case 5:
        return mutate_within(&text, pick_between(&text, "<[ \n", "]=/> \n"));
    case 6:
        return replace(&text, part, dk_span_of(""));
    case 7:
        return replace(&text, (struct dk_span){part.data, 0}, pick(&text, 2) ? part : pick_part(&text, is_xml));
    default:
        return LLVMFuzzerMutate(data, size, room);
    }
}

size_t mutate_description(uint8_t *data, size_t size, size_t room, unsigned seed, dk_generator_fn *one,
                          dk_generator_fn *other)
{
    struct dk_buffer dictionary = {0};
    struct dkd dkd;
    if (seed % 64 > 1 || !description_compile(data, size, &dictionary) ||
        dkd_open(&dkd, dictionary.data, dictionary.size) != DKD_OK) {
        dk_buffer_free(&dictionary);
        return mutate_text(data, size, room, seed);
    }
    struct dk_gen gen = {.from = dk_viewpoint_of(&dkd, NULL), .date = {.tm_year = 126, .tm_mday = 1}};
    dk_error error;
    if ((seed % 2 ? one : other)(&gen, &error) == DK_OK && gen.out.size && gen.out.size <= room)
        memcpy(data, gen.out.data, size = gen.out.size);
    dk_buffer_free(&gen.out);
    dk_buffer_free(&dictionary);
    return size;
}
