/* Seeded properties of the pipeline, for every wire type and many factors. The witness is the bus: the bytes that
 * arrive there are judged by 128-bit and long double arithmetic that shares nothing with the library's. */
#include "base/raw.h"
#include "support/recording_bus.h"

#include <math.h>

__extension__ typedef __int128 wide;

enum { ROUNDS = 120, MOST_CASES = 0x800 };

static const struct factor {
    const char *text;
    int64_t numerator, denominator;
} factors[] = {
    {"1", 1, 1},
    {"-1", -1, 1},
    {"0.1", 1, 10},
    {"-0.1", -1, 10},
    {"0.3", 3, 10},
    {"0.001", 1, 1000},
    {"2.5", 5, 2},
    {"1000", 1000, 1},
    {"-7", -7, 1},
    {"1/3", 1, 3},
    {"-2/3", -2, 3},
    {"360/65536", 45, 8192},
    {"100/16383", 100, 16383},
    {"-1000/7", -1000, 7},
    {"1e-6", 1, 1000000},
    {"0.987654321", 987654321, 1000000000},
};

/* The variable free_N has no limits; held_N has them, in thousandths of its unit. Both are at index 0x2000 + N. */
static struct example {
    uint32_t wire;
    const struct factor *factor;
    wide least, greatest; /* raw */
    wide low, high;
} examples[MOST_CASES];

static size_t example_count;
static dk_bus *bus;
static dk_dict *dict;
static dk_drive *drive;
static dk_value *value;

static bool is_real(const struct example *example)
{
    return dkd_wire_kind(example->wire) == DKD_KIND_REAL;
}

static wide magnitude(wide number)
{
    return number < 0 ? -number : number;
}

struct decimal {
    char text[64];
};

static struct decimal thousandths(wide number)
{
    char digits[64];
    size_t count = 0, size = 0;
    for (wide rest = magnitude(number); rest || count < 4; rest /= 10)
        digits[count++] = (char)('0' + rest % 10);
    struct decimal decimal = {0};
    if (number < 0)
        decimal.text[size++] = '-';
    while (count) {
        if (count == 3)
            decimal.text[size++] = '.';
        decimal.text[size++] = digits[--count];
    }
    return decimal;
}

static wide random_between(uint64_t *seed, wide least, wide greatest)
{
    wide random = (wide)(next_random(seed) >> 1) << 64 | next_random(seed);
    return least + random % (greatest - least + 1);
}

static wide in_thousandths(const struct example *example, wide raw)
{
    return raw * example->factor->numerator * 1000 / example->factor->denominator;
}

/* Limits that mostly fall between two raw steps, and have at least one step between them. */
static void choose_limits(struct example *example, uint64_t *seed)
{
    wide third = (example->greatest - example->least) / 3;
    wide a = in_thousandths(example, random_between(seed, example->least, example->least + third));
    wide b = in_thousandths(example, random_between(seed, example->greatest - third, example->greatest));
    wide step = magnitude(in_thousandths(example, 1));
    example->low = (a < b ? a : b) - random_between(seed, 1, step + 1);
    example->high = (a < b ? b : a) + random_between(seed, 1, step + 1);
}

static void add_example(uint32_t wire, const struct factor *factor, uint64_t *seed, struct dk_buffer *items,
                        struct dk_buffer *variables)
{
    size_t n = example_count++;
    struct example *example = &examples[n];
    unsigned bits = wire == DKD_BOOLEAN ? 1 : dkd_wire_kind(wire) == DKD_KIND_REAL ? 20 : 8 * dkd_wire_size(wire);
    *example = (struct example){.wire = wire, .factor = factor};
    example->least = dkd_wire_kind(wire) == DKD_KIND_UNSIGNED ? 0 : -((wide)1 << (bits - 1));
    example->greatest = example->least + ((wide)1 << bits) - 1;
    choose_limits(example, seed);

    dk_buffer_printf(items,
                     "<parameterItem uniqueID='p%zu' access='RW'><accessPath>%zu,0</accessPath><datatype>%s</datatype>"
                     "</parameterItem>\n",
                     n, 0x2000 + n, dkd_wire_name(wire));
    dk_buffer_printf(variables,
                     "<var name='free_%zu' varTemplate='t'><uses ref='p%zu'/><scalingFactor>%s</scalingFactor></var>\n"
                     "<var name='held_%zu' varTemplate='t'><uses ref='p%zu'/><limits><minval val='%s'/>"
                     "<maxval val='%s'/></limits><scalingFactor>%s</scalingFactor></var>\n",
                     n, n, factor->text, n, n, thousandths(example->low).text, thousandths(example->high).text,
                     factor->text);
}

static int set_up(void **state __attribute__((unused)))
{
    struct dk_buffer items = {0}, variables = {0};
    uint64_t seed = 2;
    for (uint32_t wire = 0; wire <= DKD_BITSTRING64; wire++)
        for (size_t i = 0; dk_wire_is_number(wire) && i < DK_COUNT(factors); i++)
            add_example(wire, &factors[i], &seed, &items, &variables);
    assert_int_equal(example_count, 25 * DK_COUNT(factors));
    bus = open_recording_bus();
    dict = compile_parts(items.data, variables.data, "");
    dk_buffer_free(&items);
    dk_buffer_free(&variables);
    value = dk_value_new();
    return dk_drive_open(dict, bus, NULL, &drive, NULL);
}

static int tear_down(void **state __attribute__((unused)))
{
    dk_value_free(value);
    dk_drive_close(drive);
    dk_bus_close(bus);
    dk_dict_close(dict);
    return 0;
}

static long double real_in(const struct cell *cell)
{
    float single;
    double twice;
    memcpy(&single, cell->bytes, sizeof single);
    memcpy(&twice, cell->bytes, sizeof twice);
    return cell->size == sizeof single ? single : twice;
}

static wide integer_in(const struct example *example, const struct cell *cell)
{
    wide raw = 0;
    for (size_t i = cell->size; i > 0; i--)
        raw = raw * 256 + cell->bytes[i - 1];
    return example->least < 0 && raw > example->greatest ? raw + 2 * example->least : raw;
}

/* The ends of the range first, then numbers of every length. */
static struct cell random_cell(const struct example *example, int round, uint64_t *seed)
{
    struct cell cell = {.size = dkd_wire_size(example->wire)};
    do {
        uint64_t bits = next_random(seed);
        if (!is_real(example)) {
            wide raw = random_between(seed, example->least, example->greatest) / ((wide)1 << (round % 2 * bits % 64));
            bits = (uint64_t)(round == 0 ? example->least : round == 1 ? example->greatest : raw);
        } else if (round < 2) {
            uint64_t greatest = cell.size == 4 ? 0x7F7FFFFF : 0x7FEFFFFFFFFFFFFF;
            bits = round ? greatest : 1;
        }
        for (size_t i = 0; i < cell.size; i++)
            cell.bytes[i] = (uint8_t)(bits >> 8 * i);
    } while (is_real(example) && !isfinite(real_in(&cell)));
    return cell;
}

static void assert_writes(size_t n, const char *name, const struct cell *expected)
{
    dk_error error;
    struct cell *cell = cell_at(0x2000 + n);
    *cell = (struct cell){0};
    if (dk_drive_write(drive, name, 0, value, &error) != DK_OK)
        fail_msg("%s x %s: %s", dkd_wire_name(examples[n].wire), examples[n].factor->text, error.message);
    if (cell->size != expected->size || memcmp(cell->bytes, expected->bytes, cell->size) != 0)
        fail_msg("%s x %s: %s came back as another raw value", dkd_wire_name(examples[n].wire),
                 examples[n].factor->text, dk_value_string(value));
}

TEST(writing_what_was_read_gives_the_same_raw_value)
{
    uint64_t seed = 3;
    for (size_t n = 0; n < example_count; n++) {
        char name[32], exact[128], shown[128];
        snprintf(name, sizeof name, "free_%zu", n);
        for (int round = 0; round < ROUNDS; round++) {
            struct cell cell = random_cell(&examples[n], round, &seed);
            *cell_at(0x2000 + n) = cell;
            unsigned transfers = record.reads + record.writes;
            assert_int_equal(dk_drive_read(drive, name, 0, value, NULL), DK_OK);
            snprintf(exact, sizeof exact, "%s", dk_value_string(value));
            snprintf(shown, sizeof shown, "%s", dk_value_text(value));

            assert_writes(n, name, &cell);
            dk_value_set_text(value, exact, NULL);
            assert_writes(n, name, &cell);
            assert_int_equal(record.reads + record.writes, transfers + 3);
            /* The text for people rounds a value whose decimals never end, and several float64 may share it. */
            if (examples[n].wire == DKD_FLOAT64 && strchr(exact, '/'))
                continue;
            dk_value_set_text(value, shown, NULL);
            assert_writes(n, name, &cell);
        }
    }
}

/* Near each limit, near each end of the wire's range, and anywhere within twice that range. */
static wide random_request(const struct example *example, int round, uint64_t *seed)
{
    wide step = magnitude(in_thousandths(example, 1)) + 1;
    wide ends[] = {example->low, example->high, in_thousandths(example, example->least),
                   in_thousandths(example, example->greatest)};
    wide reach = 2 * (magnitude(ends[2]) + magnitude(ends[3])) + step;
    if (round < 4)
        return ends[round];
    if (round % 5 < 4)
        return ends[round % 5] + random_between(seed, -2 * step, 2 * step);
    return random_between(seed, -reach, reach);
}

/* Whether the request may be written, and as which raw value: the nearest, half away from zero. */
static bool expect_integer(const struct example *example, wide request, wide *raw)
{
    wide top = request * example->factor->denominator, bottom = (wide)example->factor->numerator * 1000;
    *raw = (2 * magnitude(top) + magnitude(bottom)) / (2 * magnitude(bottom)) * ((top < 0) != (bottom < 0) ? -1 : 1);
    wide rounded = *raw * bottom;
    return request >= example->low && request <= example->high && *raw >= example->least && *raw <= example->greatest &&
           rounded >= example->low * example->factor->denominator &&
           rounded <= example->high * example->factor->denominator;
}

static bool is_beyond_the_wire(const struct example *example, wide request)
{
    wide sign = example->factor->numerator < 0 ? -1 : 1;
    wide top = sign * request * example->factor->denominator, bottom = sign * example->factor->numerator * 1000;
    return top < example->least * bottom || top > example->greatest * bottom;
}

static void judge_integer(const struct example *example, wide request, const struct cell *written)
{
    wide raw;
    bool allowed = expect_integer(example, request, &raw);
    /* Less than half a step past the wire's end is refused, unless it is that end as it prints. */
    if (written ? !allowed || integer_in(example, written) != raw : allowed && !is_beyond_the_wire(example, request))
        fail_msg("%s x %s, %s to %s: %s was %s", dkd_wire_name(example->wire), example->factor->text,
                 thousandths(example->low).text, thousandths(example->high).text, thousandths(request).text,
                 written ? "written wrongly" : "refused");
}

/* A real stands for its shortest decimal, which is within half a unit of its last place. */
static void judge_real(const struct example *example, wide request, const struct cell *written)
{
    assert_int_equal(written != NULL, request >= example->low && request <= example->high);
    if (!written)
        return;
    long double arrived = real_in(written) * example->factor->numerator * 1000 / example->factor->denominator;
    long double half = fabsl(arrived) * (written->size == 4 ? 0x1p-24L : 0x1p-53L);
    assert_true(arrived >= (long double)example->low - half && arrived <= (long double)example->high + half);
    assert_true(fabsl(arrived - (long double)request) <= 3 * half);
}

TEST(no_value_outside_the_limits_reaches_the_bus)
{
    uint64_t seed = 4;
    unsigned accepted = 0, refused = 0;
    for (size_t n = 0; n < example_count; n++) {
        const struct example *example = &examples[n];
        char name[32];
        snprintf(name, sizeof name, "held_%zu", n);
        for (int round = 0; round < ROUNDS; round++) {
            wide request = random_request(example, round, &seed);
            unsigned writes = record.writes;
            dk_value_set_text(value, thousandths(request).text, NULL);
            dk_status checked = dk_drive_check(drive, name, 0, value, NULL);
            dk_status status = dk_drive_write(drive, name, 0, value, NULL);
            assert_int_equal(checked, status);
            assert_int_equal(record.writes, writes + (status == DK_OK));
            ++*(status == DK_OK ? &accepted : &refused);
            /* A boolean that is not scaled takes no fraction. */
            if (status == DK_ERROR_VALUE && example->wire == DKD_BOOLEAN && example->factor == factors &&
                request % 1000)
                continue;
            assert_true(status == DK_OK || status == DK_ERROR_LIMIT);
            const struct cell *written = status == DK_OK ? cell_at(0x2000 + n) : NULL;
            (is_real(example) ? judge_real : judge_integer)(example, request, written);
        }
    }
    assert_true(accepted > example_count * ROUNDS / 8 && refused > example_count * ROUNDS / 8);
}

TEST(texts_and_bytes_come_back_as_they_were)
{
    static const char *const types[] = {"visibleString", "unicodeString", "octetString", "domain"};
    dk_dict *bare = compile_parts("", "", "");
    dk_drive *other;
    assert_int_equal(dk_drive_open(bare, bus, NULL, &other, NULL), DK_OK);
    uint64_t seed = 5;
    for (int round = 0; round < 4 * ROUNDS; round++) {
        int type = round % 4;
        struct cell cell = {.size = 2 + 2 * (next_random(&seed) % 15)};
        for (size_t i = 0; i < cell.size; i++)
            cell.bytes[i] = (uint8_t)(type < 2 ? 0x20 + next_random(&seed) % 0x5F : next_random(&seed));
        char name[32];
        snprintf(name, sizeof name, "0x2000,0:%s", types[type]);
        *cell_at(0x2000) = cell;
        assert_int_equal(dk_drive_read(other, name, 0, value, NULL), DK_OK);
        *cell_at(0x2000) = (struct cell){0};
        assert_int_equal(dk_drive_write_text(other, name, dk_value_string(value), NULL), DK_OK);
        assert_memory_equal(cell_at(0x2000), &cell, sizeof cell);
    }
    dk_drive_close(other);
    dk_dict_close(bare);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writing_what_was_read_gives_the_same_raw_value),
        cmocka_unit_test(no_value_outside_the_limits_reaches_the_bus),
        cmocka_unit_test(texts_and_bytes_come_back_as_they_were),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
