#include "support/unit.h"

#include "base/format.h"
#include "base/raw.h"

#include <math.h>
#include <stdio.h>

static struct dk_number number(const char *text)
{
    struct dk_number result;
    assert_in_range(dk_number_parse(dk_span_of(text), &result), DK_PARSED, DK_PARSED_COMMA);
    return result;
}

TEST(reads_and_prints)
{
    static const char *const cases[][3] = {
        {"0.30", "0.3", "0.3"},
        {" -012.50 ", "-12.5", "-12.5"},
        {"1e3", "1000", "1000"},
        {"-0x1F", "-31", "-31"},
        {"0b101", "5", "5"},
        {".5", "0.5", "0.5"},
        {"-0", "0", "0"},
        {"0,125", "0.125", "0.125"},
        {"2/6", "0.333333333333333", "1/3"},
        {"-2/3", "-0.666666666666667", "-2/3"},
        {"0.1/0.8", "0.125", "0.125"},
        {"1.5e-30", "1.5e-30", "1.5e-30"},
        {"1e300", "1e300", "1e300"},
        {"0.00012", "0.00012", "0.00012"},
        {"18446744073709551615.5", "18446744073709551615.5", "18446744073709551615.5"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        struct dk_number value = number(cases[i][0]);
        assert_string_equal(dk_number_text(&value).text, cases[i][1]);
        assert_string_equal(dk_number_exact_text(&value).text, cases[i][2]);
    }
}

TEST(never_takes_a_prefix_or_a_guess)
{
    static const char *const invalid[] = {"",        "-",   ".",   "1 2", "12abc", "0x", "1e",    "1..2",
                                          "1.000,5", "1/0", "--1", "nan", "inf",   "1,", "1/2/3", "0x1.8"};
    struct dk_number value;
    for (size_t i = 0; i < DK_COUNT(invalid); i++)
        assert_int_equal(dk_number_parse(dk_span_of(invalid[i]), &value), DK_PARSE_INVALID);
    assert_int_equal(dk_number_parse(dk_span_of("-1,000"), &value), DK_PARSE_AMBIGUOUS);
    assert_int_equal(dk_number_parse(dk_span_of("1e401"), &value), DK_PARSE_TOO_LONG);
    assert_int_equal(dk_number_parse(dk_span_of("1e-400/8"), &value), DK_PARSE_TOO_LONG);
    assert_int_equal(dk_number_parse(dk_span_of("0x4B3B4CA85A86C47A098A224000000000"), &value), DK_PARSE_TOO_LONG);
    assert_int_equal(dk_number_parse(dk_span_of("0x4B3B4CA85A86C47A098A223FFFFFFFFF"), &value), DK_PARSED);
    assert_int_equal(dk_number_parse(dk_span_of("1e-400/3"), &value), DK_PARSED);
    assert_int_equal(dk_number_parse(dk_span_of("1.00000000000000000000000000000000000001"), &value),
                     DK_PARSE_TOO_LONG);
}

TEST(divides_with_each_rounding)
{
    static const char *const cases[][5] = {
        {"0.3", "0.1", "3", "3", "3"},
        {"0.25", "0.1", "3", "2", "3"},
        {"-0.25", "0.1", "-3", "-3", "-2"},
        {"0.24", "-0.1", "-2", "-3", "-2"},
        {"1e-300", "1", "0", "0", "1"},
        {"1", "1/3", "3", "3", "3"},
        {"1844674407370955161.45", "0.1", "18446744073709551615", "18446744073709551614", "18446744073709551615"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        struct dk_number a = number(cases[i][0]), b = number(cases[i][1]), quotient;
        for (enum dk_rounding rounding = DK_ROUND_NEAREST; rounding <= DK_ROUND_UP; rounding++) {
            assert_true(dk_number_divide_whole(&a, &b, rounding, &quotient));
            assert_string_equal(dk_number_text(&quotient).text, cases[i][2 + rounding]);
        }
    }
}

/* Against the C compiler's own arithmetic, on fractions small enough for it. */
TEST(agrees_with_integer_arithmetic)
{
    uint64_t seed = 2;
    for (int round = 0; round < 20000; round++) {
        int64_t a = (int32_t)next_random(&seed), b = (int32_t)next_random(&seed) | 1, whole;
        int64_t c = 1 + (int64_t)(next_random(&seed) % 1000000), d = 1 + (int64_t)(next_random(&seed) % 1000000);
        struct dk_number x = dk_number_int(a), y = dk_number_int(b), result;
        x.divisor = (uint64_t)c;
        y.divisor = (uint64_t)d;
        assert_int_equal(dk_number_compare(&x, &y), (a * d > b * c) - (a * d < b * c));
        assert_true(dk_number_divide_whole(&x, &y, (a < 0) == (b < 0) ? DK_ROUND_DOWN : DK_ROUND_UP, &result));
        assert_true(dk_number_to_int(&result, &whole));
        assert_int_equal(whole, a * d / (b * c));
        struct dk_number sum = dk_number_int(a * d + b * c);
        sum.divisor = (uint64_t)(c * d);
        assert_true(dk_number_add(&x, &y, &result));
        assert_int_equal(dk_number_compare(&result, &sum), 0);
    }
}

TEST(doubles_cross_as_their_shortest_decimal)
{
    struct dk_number value;
    assert_true(dk_number_from_double(0.1 + 0.2, &value));
    assert_string_equal(dk_number_text(&value).text, "0.30000000000000004");
    assert_true(dk_number_from_float(0.1f, &value));
    assert_string_equal(dk_number_text(&value).text, "0.1");
    assert_false(dk_number_from_double(NAN, &value) || dk_number_from_double(INFINITY, &value));
    uint64_t seed = 3;
    for (int round = 0; round < 5000; round++) {
        uint64_t bits = next_random(&seed);
        if (!dk_number_from_double(dk_raw_to_double(bits), &value))
            continue;
        value = number(dk_number_text(&value).text);
        assert_int_equal(dk_raw_from_double(dk_number_to_double(&value)), bits);
    }
}

TEST(short_decimals_become_the_nearest_double)
{
    uint64_t seed = 4;
    for (int round = 0; round < 20000; round++) {
        struct dk_number value = {.low = next_random(&seed) >> (8 + round % 56),
                                  .exponent = (int32_t)(next_random(&seed) % 51) - 25,
                                  .negative = next_random(&seed) & 1};
        char text[48];
        snprintf(text, sizeof text, "%s%llue%d", value.negative ? "-" : "", (unsigned long long)value.low,
                 (int)value.exponent);
        assert_int_equal(dk_raw_from_double(dk_number_to_double(&value)), dk_raw_from_double(strtod(text, NULL)));
    }
}

TEST(formats_as_printf_does_but_exactly)
{
    static const char *const cases[][3] = {
        {"%.1f", "0.25", "0.3"},
        {"%+08.2f A", "-1.5", "-0001.50 A"},
        {"%-5d|", "42", "42   |"},
        {"0x%04X", "-2", "0xFFFE"},
        {"%#x", "255", "0xff"},
        {"%.3d %%", "7", "007 %"},
        {"%d", "2.5", "2.5"},
        {"0x%X", "2.5", "2.5"},
        {"%.2E", "12345", "1.23E+04"},
        {"%c", "65", "A"},
        {"%.0f", "-0.2", "0"},
        {"%lu", "18446744073709551615", "18446744073709551615"},
        {"%.1f", "9007199254740993", "9007199254740993.0"},
    };
    struct dk_format format;
    struct dk_buffer out = {0};
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        struct dk_number value = number(cases[i][1]);
        assert_null(dk_format_parse(cases[i][0], &format));
        dk_buffer_clear(&out);
        dk_format_number(&format, &value, 16, &out);
        assert_string_equal(out.data, cases[i][2]);
    }
    dk_buffer_free(&out);
    static const char *const refused[] = {"%n", "%*d", "%.*f", "%d%d", "plain", "%", "%1$d", "%999d", "%p", "%d %"};
    for (size_t i = 0; i < DK_COUNT(refused); i++)
        assert_non_null(dk_format_parse(refused[i], &format));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_and_prints),
                                       cmocka_unit_test(never_takes_a_prefix_or_a_guess),
                                       cmocka_unit_test(divides_with_each_rounding),
                                       cmocka_unit_test(agrees_with_integer_arithmetic),
                                       cmocka_unit_test(doubles_cross_as_their_shortest_decimal),
                                       cmocka_unit_test(short_decimals_become_the_nearest_double),
                                       cmocka_unit_test(formats_as_printf_does_but_exactly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
