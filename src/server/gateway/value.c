/* The data types of CiA 309-3, between their text and their bytes. */
#include "server/gateway/syntax.h"

#include "base/raw.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { MS_A_DAY = 86400000, TIME_MS_MASK = 0x0FFFFFFF, MOST_DIGITS = 38 };

static const struct dk_gateway_type types[] = {
    {"b", DKD_BOOLEAN, DK_GATEWAY_DECIMAL},         {"i8", DKD_INTEGER8, DK_GATEWAY_DECIMAL},
    {"i16", DKD_INTEGER16, DK_GATEWAY_DECIMAL},     {"i24", DKD_INTEGER24, DK_GATEWAY_DECIMAL},
    {"i32", DKD_INTEGER32, DK_GATEWAY_DECIMAL},     {"i40", DKD_INTEGER40, DK_GATEWAY_DECIMAL},
    {"i48", DKD_INTEGER48, DK_GATEWAY_DECIMAL},     {"i56", DKD_INTEGER56, DK_GATEWAY_DECIMAL},
    {"i64", DKD_INTEGER64, DK_GATEWAY_DECIMAL},     {"u8", DKD_UNSIGNED8, DK_GATEWAY_DECIMAL},
    {"u16", DKD_UNSIGNED16, DK_GATEWAY_DECIMAL},    {"u24", DKD_UNSIGNED24, DK_GATEWAY_DECIMAL},
    {"u32", DKD_UNSIGNED32, DK_GATEWAY_DECIMAL},    {"u40", DKD_UNSIGNED40, DK_GATEWAY_DECIMAL},
    {"u48", DKD_UNSIGNED48, DK_GATEWAY_DECIMAL},    {"u56", DKD_UNSIGNED56, DK_GATEWAY_DECIMAL},
    {"u64", DKD_UNSIGNED64, DK_GATEWAY_DECIMAL},    {"x8", DKD_UNSIGNED8, DK_GATEWAY_HEX_NUMBER},
    {"x16", DKD_UNSIGNED16, DK_GATEWAY_HEX_NUMBER}, {"x32", DKD_UNSIGNED32, DK_GATEWAY_HEX_NUMBER},
    {"x64", DKD_UNSIGNED64, DK_GATEWAY_HEX_NUMBER}, {"r32", DKD_FLOAT32, DK_GATEWAY_REAL},
    {"r64", DKD_FLOAT64, DK_GATEWAY_REAL},          {"t", DKD_TIME_OF_DAY, DK_GATEWAY_TIME},
    {"td", DKD_TIME_DIFFERENCE, DK_GATEWAY_TIME},   {"vs", DKD_VISIBLE_STRING, DK_GATEWAY_TEXT},
    {"os", DKD_OCTET_STRING, DK_GATEWAY_BASE64},    {"us", DKD_UNICODE_STRING, DK_GATEWAY_BASE64},
    {"d", DKD_DOMAIN, DK_GATEWAY_BASE64},           {"hex", DKD_NO_WIRE, DK_GATEWAY_PAIRS},
};

static const char base64_digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

const struct dk_gateway_type *dk_gateway_type(struct dk_span name)
{
    for (size_t i = 0; i < DK_COUNT(types); i++)
        if (dk_span_is(name, types[i].name))
            return &types[i];
    return NULL;
}

/* ---- Words ---- */

static void skip_spaces(struct dk_span *rest)
{
    while (rest->size && dk_is_space(rest->data[0]))
        *rest = dk_span_from(*rest, 1);
}

/* A '#' inside a word is no comment, or 16#FF would be written as 16. */
struct dk_span dk_gateway_word(struct dk_span *rest)
{
    skip_spaces(rest);
    struct dk_span word = {rest->data, 0};
    if (rest->size && rest->data[0] == '#')
        return word;
    while (word.size < rest->size && !dk_is_space(rest->data[word.size]))
        word.size++;
    *rest = dk_span_from(*rest, word.size);
    return word;
}

/* ---- Reading numbers ---- */

static dk_status refuse(dk_error *error, const char *what, struct dk_span word, const char *problem)
{
    if (!word.size)
        return dk_fail(error, DK_ERROR_VALUE, "the %s is missing", what);
    return dk_fail(error, DK_ERROR_VALUE, "the %s '%.*s' %s", what, DK_SPAN_ARGS(word), problem);
}

/* Other gateways read a leading 0 as octal, and people as decimal, so it is taken only where both agree. */
static dk_status take_integer(struct dk_span *rest, const char *what, int64_t least, uint64_t most, uint64_t *raw,
                              dk_error *error)
{
    struct dk_span word = dk_gateway_word(rest);
    bool negative = dk_span_starts(word, "-");
    struct dk_span digits = dk_span_from(word, negative || dk_span_starts(word, "+"));
    uint64_t magnitude;
    if (!digits.size || !dk_is_digit(digits.data[0]) ||
        !dk_parse_unsigned(digits, negative ? 0 - (uint64_t)least : most, &magnitude)) {
        char problem[96];
        snprintf(problem, sizeof problem, "is not a whole number from %" PRId64 " to %" PRIu64, least, most);
        return refuse(error, what, word, problem);
    }
    if (magnitude > 7 && dk_span_starts(digits, "0") && !dk_has_hex_prefix(digits))
        return refuse(error, what, word, "may be octal or decimal; leave out the leading 0, or use 0x");
    *raw = negative ? 0 - magnitude : magnitude;
    return DK_OK;
}

dk_status dk_gateway_take_unsigned(struct dk_span *rest, const char *what, uint64_t most, uint64_t *number,
                                   dk_error *error)
{
    return take_integer(rest, what, 0, most, number, error);
}

/* Whether every digit that was given is right for the real: 0.1 and 0.100000001 both are for the same float. */
static bool has_digits_of(const struct dk_number *given, double real)
{
    for (int digits = 1; digits <= MOST_DIGITS; digits++) {
        char text[64];
        struct dk_number shown;
        snprintf(text, sizeof text, "%.*e", digits - 1, real);
        if (dk_number_parse(dk_span_of(text), &shown) <= DK_PARSED_COMMA && dk_number_compare(given, &shown) == 0)
            return true;
    }
    return false;
}

static dk_status take_real(struct dk_span *rest, const struct dk_gateway_type *type, uint64_t *raw, dk_error *error)
{
    struct dk_span word = dk_gateway_word(rest);
    struct dk_number given, nearest;
    bool plain = true;
    for (size_t i = 0; i < word.size; i++)
        plain &= word.data[i] && strchr("0123456789+-.eE", word.data[i]);
    if (!plain || dk_number_parse(word, &given) != DK_PARSED)
        return refuse(error, "value", word, "is not a decimal number such as -1.5 or 2e-3, of at most 38 digits");
    if (!dk_raw_from_number(type->wire, 0, &given, raw) || !dk_raw_to_number(type->wire, *raw, &nearest))
        return refuse(error, "value", word, "is too large for its type");
    if (dk_number_compare(&given, &nearest) != 0 && !has_digits_of(&given, dk_raw_to_double(*raw)))
        return dk_fail(error, DK_ERROR_VALUE, "the value '%.*s' would be rounded; the nearest %s is %s",
                       DK_SPAN_ARGS(word), type->name, dk_number_text(&nearest).text);
    if (dk_number_is_zero(&given))
        *raw = dk_raw_from_double(word.data[0] == '-' ? -0.0 : 0.0);
    return DK_OK;
}

static dk_status take_time(struct dk_span *rest, uint64_t *raw, dk_error *error)
{
    uint64_t days = 0, ms = 0;
    dk_status status = dk_gateway_take_unsigned(rest, "number of days", UINT16_MAX, &days, error);
    if (status == DK_OK)
        status = dk_gateway_take_unsigned(rest, "number of milliseconds", MS_A_DAY - 1, &ms, error);
    *raw = days << 32 | ms;
    return status;
}

static dk_status take_number(struct dk_span *rest, const struct dk_gateway_type *type, struct dk_buffer *bytes,
                             dk_error *error)
{
    uint64_t raw = 0, least, most;
    dk_raw_range(type->wire, 0, &least, &most);
    dk_status status = type->form == DK_GATEWAY_REAL   ? take_real(rest, type, &raw, error)
                       : type->form == DK_GATEWAY_TIME ? take_time(rest, &raw, error)
                                                       : take_integer(rest, "value", (int64_t)least, most, &raw, error);
    if (status != DK_OK)
        return status;
    uint8_t stored[8];
    dk_raw_store(type->wire, raw, stored);
    dk_buffer_add(bytes, stored, dkd_wire_size(type->wire));
    return DK_OK;
}

/* ---- Reading texts and bytes ---- */

static dk_status take_text(struct dk_span *rest, struct dk_buffer *bytes, dk_error *error)
{
    if (rest->data[0] != '"') {
        struct dk_span word = dk_gateway_word(rest);
        if (memchr(word.data, '"', word.size))
            return refuse(error, "text", word, "has a quote; put it between quotes, and double the inner ones");
        dk_buffer_add(bytes, word.data, word.size);
        return DK_OK;
    }
    for (size_t at = 1; at < rest->size; at++) {
        if (rest->data[at] == '"' && (++at == rest->size || rest->data[at] != '"')) {
            *rest = dk_span_from(*rest, at);
            return DK_OK;
        }
        dk_buffer_char(bytes, rest->data[at]);
    }
    return dk_fail(error, DK_ERROR_VALUE, "the text has no closing quote");
}

/* Bits that are left over must be 0, or the text was cut or is something else. */
static dk_status take_base64(struct dk_span *rest, struct dk_buffer *bytes, dk_error *error)
{
    struct dk_span word = dk_gateway_word(rest);
    size_t size = word.size, at = 0;
    while (size && word.size - size < 2 && word.data[size - 1] == '=')
        size--;
    uint32_t bits = 0, count = 0;
    for (; at < size; at++) {
        const char *digit = memchr(base64_digits, word.data[at], sizeof base64_digits - 1);
        if (!digit)
            break;
        bits = bits << 6 | (uint32_t)(digit - base64_digits);
        count += 6;
        if (count >= 8) {
            count -= 8;
            dk_buffer_char(bytes, (char)(bits >> count));
            bits &= (1u << count) - 1;
        }
    }
    if (at < size || word.size % 4 || bits)
        return refuse(error, "value", word, "is not base64: groups of four characters, the last filled with '='");
    return DK_OK;
}

static dk_status take_pairs(struct dk_span *rest, struct dk_buffer *bytes, dk_error *error)
{
    for (struct dk_span word = dk_gateway_word(rest); word.size; word = dk_gateway_word(rest))
        for (size_t at = 0; at < word.size; at += 2) {
            int high = dk_hex_digit(word.data[at]), low = at + 1 < word.size ? dk_hex_digit(word.data[at + 1]) : -1;
            if (high < 0 || low < 0)
                return refuse(error, "value", word, "is not hex pairs such as E8 03");
            dk_buffer_char(bytes, (char)(high << 4 | low));
        }
    return DK_OK;
}

dk_status dk_gateway_take_value(struct dk_span *rest, const struct dk_gateway_type *type, struct dk_buffer *bytes,
                                dk_error *error)
{
    skip_spaces(rest);
    if (!rest->size || rest->data[0] == '#')
        return dk_fail(error, DK_ERROR_VALUE, "the value is missing");
    switch (type->form) {
    case DK_GATEWAY_TEXT:
        return take_text(rest, bytes, error);
    case DK_GATEWAY_BASE64:
        return take_base64(rest, bytes, error);
    case DK_GATEWAY_PAIRS:
        return take_pairs(rest, bytes, error);
    default:
        return take_number(rest, type, bytes, error);
    }
}

/* ---- Writing ---- */

static void add_number(struct dk_buffer *out, uint32_t wire, uint64_t raw)
{
    struct dk_number number;
    double real = dk_raw_to_double(raw);
    if (dk_raw_to_number(wire, raw, &number))
        dk_buffer_text(out, dk_number_text(&number).text);
    else
        dk_buffer_text(out, isnan(real) ? "nan" : real < 0 ? "-inf" : "inf");
}

/* CR LF would end the reply, so each line end becomes LF. */
static void add_text(struct dk_buffer *out, const uint8_t *bytes, size_t size)
{
    dk_buffer_char(out, '"');
    for (size_t i = 0; i < size && bytes[i]; i++) {
        if (bytes[i] == '"')
            dk_buffer_char(out, '"');
        if (bytes[i] != '\r')
            dk_buffer_char(out, (char)bytes[i]);
        else if (i + 1 == size || bytes[i + 1] != '\n')
            dk_buffer_char(out, '\n');
    }
    dk_buffer_char(out, '"');
}

static void add_base64(struct dk_buffer *out, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += 3) {
        size_t count = size - at < 3 ? size - at : 3;
        uint32_t bits = 0;
        char group[4] = {'=', '=', '=', '='};
        for (size_t i = 0; i < count; i++)
            bits |= (uint32_t)bytes[at + i] << (16 - 8 * i);
        for (size_t i = 0; i <= count; i++)
            group[i] = base64_digits[bits >> (18 - 6 * i) & 0x3F];
        dk_buffer_add(out, group, sizeof group);
    }
}

static void add_pairs(struct dk_buffer *out, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (i)
            dk_buffer_char(out, ' ');
        dk_buffer_hex(out, bytes + i, 1);
    }
}

dk_status dk_gateway_add_value(struct dk_buffer *out, const struct dk_gateway_type *type, const uint8_t *bytes,
                               size_t size, dk_error *error)
{
    unsigned width = dkd_wire_size(type->wire);
    if (width && size != width)
        return dk_fail(error, DK_ERROR_VALUE, "the value has %zu bytes, but %s has %u", size, type->name, width);
    /* A boolean's byte is shown as it is, so that another type does not pass for "true". */
    uint64_t raw = width ? dk_raw_load(type->wire == DKD_BOOLEAN ? DKD_UNSIGNED8 : type->wire, bytes) : 0;
    switch (type->form) {
    case DK_GATEWAY_DECIMAL:
    case DK_GATEWAY_REAL:
        add_number(out, type->wire, raw);
        break;
    case DK_GATEWAY_HEX_NUMBER:
        dk_buffer_printf(out, "0x%0*" PRIX64, (int)(2 * width), raw);
        break;
    case DK_GATEWAY_TIME:
        dk_buffer_printf(out, "%u %u", (unsigned)(raw >> 32), (unsigned)(raw & TIME_MS_MASK));
        break;
    case DK_GATEWAY_TEXT:
        add_text(out, bytes, size);
        break;
    case DK_GATEWAY_BASE64:
        add_base64(out, bytes, size);
        break;
    case DK_GATEWAY_PAIRS:
        add_pairs(out, bytes, size);
        break;
    }
    return DK_OK;
}
