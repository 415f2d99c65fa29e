#include "cli/watch/line.h"

#include <wchar.h>

struct glyph {
    struct dk_span bytes;
    size_t width;
};

static const char *in_ascii(uint32_t code)
{
    static const struct {
        uint32_t code;
        const char *text;
    } spellings[] = {{0xA0, " "},  {0xB0, "deg"},  {0xB2, "^2"}, {0xB3, "^3"},   {0xB5, "u"},  {0xB7, "*"},
                     {0xC4, "Ae"}, {0xD6, "Oe"},   {0xDC, "Ue"}, {0xDF, "ss"},   {0xE4, "ae"}, {0xF6, "oe"},
                     {0xFC, "ue"}, {0x3A9, "Ohm"}, {0x3BC, "u"}, {0x2126, "Ohm"}};
    for (size_t i = 0; i < DK_COUNT(spellings); i++)
        if (spellings[i].code == code)
            return spellings[i].text;
    return "?";
}

static struct glyph take_glyph(const struct lines *lines, struct dk_span *text)
{
    uint32_t code = 0;
    size_t size = dk_utf8_next(text->data, text->size, &code);
    struct dk_span bytes = {text->data, size};
    *text = dk_span_from(*text, size ? size : 1);
    if (size && code >= ' ' && code < 0x7F)
        return (struct glyph){bytes, 1};
    int width = size && lines->unicode && code >= 0xA0 && !dk_turns_direction(code) ? wcwidth((wchar_t)code) : -1;
    if (width >= 0)
        return (struct glyph){bytes, (size_t)width};
    bytes = dk_span_of(in_ascii(size ? code : 0));
    return (struct glyph){bytes, bytes.size};
}

size_t lines_width(const struct lines *lines, struct dk_span text)
{
    size_t width = 0;
    while (text.size)
        width += take_glyph(lines, &text).width;
    return width;
}

void lines_put(struct lines *lines, struct dk_span text, size_t width)
{
    if (width > lines->columns - lines->column)
        width = lines->columns - lines->column;
    if (!width)
        return;
    bool cut = lines_width(lines, text) > width;
    size_t end = lines->column + width - cut;
    while (text.size) {
        struct glyph glyph = take_glyph(lines, &text);
        if (lines->column + glyph.width > end)
            break;
        dk_buffer_add(&lines->text, glyph.bytes.data, glyph.bytes.size);
        lines->column += glyph.width;
    }
    if (cut)
        dk_buffer_text(&lines->text, lines->unicode ? "…" : "~");
    lines->column += cut;
}

void lines_move(struct lines *lines, size_t column)
{
    for (; lines->column < column && lines->column < lines->columns; lines->column++)
        dk_buffer_char(&lines->text, ' ');
}

void lines_end(struct lines *lines)
{
    dk_buffer_char(&lines->text, '\n');
    lines->column = 0;
    lines->count++;
}
