/* Three lines: two numbers, and a format or an address. What is printed must read back, and arithmetic must undo. */
#include "fuzz/files.h"

#include "base/format.h"

#include <math.h>

static bool same(const struct dk_number *a, const struct dk_number *b)
{
    return dk_number_compare(a, b) == 0;
}

static void try_text(const struct dk_number *number)
{
    struct dk_number back;
    struct dk_digits exact = dk_number_exact_text(number), shown = dk_number_text(number);
    enum dk_parse result = dk_number_parse(dk_span_of(exact.text), &back);
    INVARIANT(result == DK_PARSED && same(number, &back));
    double nearest = dk_number_to_double(number), near = strtod(shown.text, NULL);
    INVARIANT(near == nearest || !isnormal(nearest) || !isnormal(near) || fabs(near / nearest - 1) < 1e-14);
}

static void try_reals(double value)
{
    struct dk_number number;
    INVARIANT(dk_number_from_double(value, &number) == !!isfinite(value));
    INVARIANT(!isfinite(value) || dk_number_to_double(&number) == value);
    float single = (float)value;
    INVARIANT(!isfinite(single) || (dk_number_from_float(single, &number) && dk_number_to_float(&number) == single));
}

static void try_arithmetic(const struct dk_number *a, const struct dk_number *b)
{
    int order = dk_number_compare(a, b);
    double x = dk_number_to_double(a), y = dk_number_to_double(b);
    INVARIANT(order == -dk_number_compare(b, a) && (x == y || order == (x < y ? -1 : 1)));
    int loose = dk_number_compare_limit(a, b);
    INVARIANT(!loose || loose == order);

    struct dk_number result, back, down, up, minus = *b;
    minus.negative = !b->negative;
    if (dk_number_add(a, b, &result) && dk_number_add(&result, &minus, &back))
        INVARIANT(same(a, &back));
    if (dk_number_multiply(a, b, &result) && dk_number_is_whole(a) &&
        dk_number_divide_whole(&result, b, DK_ROUND_DOWN, &back))
        INVARIANT(same(a, &back));
    if (dk_number_divide(a, b, &result) && isnormal(x) && isnormal(y) && isnormal(x / y * 2))
        INVARIANT(fabs(x / y) < 1e-300 || fabs(dk_number_to_double(&result) / (x / y) - 1) < 1e-14);
    if (dk_number_divide_whole(a, b, DK_ROUND_DOWN, &down) && dk_number_divide_whole(a, b, DK_ROUND_UP, &up) &&
        dk_number_divide_whole(a, b, DK_ROUND_NEAREST, &result))
        INVARIANT(dk_number_compare(&down, &up) <= 0 && (same(&result, &down) || same(&result, &up)));
}

/* Every raw integer that is read can be written back, whatever the scale. */
static void try_wire(uint32_t wire, const struct dk_number *number, const struct dk_scale *scale)
{
    uint64_t raw, again;
    uint8_t bytes[8];
    struct dk_number value, back;
    if (!dk_wire_is_number(wire) || !dk_raw_from_number(wire, 0, number, &raw))
        return;
    dk_raw_store(wire, raw, bytes);
    INVARIANT(dk_raw_load(wire, bytes) == raw);
    if (!dk_wire_is_integer(wire) || !dk_number_is_scale(&scale->factor))
        return;
    INVARIANT(dk_scale_to_value(scale, wire, raw, &value));
    if (dk_number_parse(dk_span_of(dk_number_text(&value).text), &back) == DK_PARSED)
        value = back;
    INVARIANT(dk_scale_to_raw(scale, wire, &value, DK_ROUND_NEAREST, &back));
    INVARIANT(dk_raw_from_number(wire, 0, &back, &again) && again == raw);
}

static void try_last_line(struct dk_span line, const struct dk_number *number)
{
    struct dkd_path path, back;
    if (dk_address_parse(line, &path))
        INVARIANT(dk_address_parse(dk_span_of(dk_address_text(&path).text), &back) && dk_address_equal(&path, &back));
    struct dk_buffer text = {0}, out = {0};
    struct dk_format format;
    dk_buffer_add(&text, line.data, line.size);
    if (!dk_format_parse(dk_buffer_string(&text), &format)) {
        dk_format_number(&format, number, 16, &out);
        dk_format_text(&format, "text", &out);
    }
    size_t size;
    if (text.size && dk_parse_hex(line, (uint8_t *)text.data, &size))
        INVARIANT(size <= line.size / 2);
    dk_buffer_free(&text);
    dk_buffer_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size >= sizeof(double))
        try_reals(dk_raw_to_double(dk_raw_load(DKD_UNSIGNED64, data + size - sizeof(double))));
    struct dk_span rest = {(const char *)data, size}, first, second;
    dk_span_split(&rest, '\n', &first);
    dk_span_split(&rest, '\n', &second);
    struct dk_number a;
    struct dk_scale scale = {.offset = rest.size % 2 ? -40 : 0};
    if (dk_number_parse(first, &a) > DK_PARSED_COMMA)
        return 0;
    try_text(&a);
    try_reals(dk_number_to_double(&a));
    try_last_line(rest, &a);
    if (dk_number_parse(second, &scale.factor) > DK_PARSED_COMMA)
        return 0;
    try_arithmetic(&a, &scale.factor);
    for (uint32_t wire = DKD_BOOLEAN; wire <= DKD_BITSTRING64; wire++)
        try_wire(wire, &a, &scale);
    return 0;
}
