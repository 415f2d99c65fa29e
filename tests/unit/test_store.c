/* The simulator's store, on records that no one source format gives all of. */
#include "sim/store.h"
#include "support/unit.h"

#include <endian.h>

enum { RW = DKD_READABLE | DKD_WRITABLE, PRESET = RW | DKD_HAS_DEFAULT };

static struct dkd dkd;
static struct dk_store *store;

static uint32_t words[1024], word_count = 1;

/* A section lists where its records are among the words; each is a mask of the members present, then those. */
static void set_section(enum dkd_section section, const void *records, size_t record_size, uint32_t count)
{
    uint32_t list = word_count, members = record_size / 4;
    word_count += count;
    assert_true(word_count + count * (members + 1) <= DK_COUNT(words));
    for (uint32_t i = 0; i < count; i++) {
        words[list + i] = htole32(word_count);
        words[word_count++] = UINT32_MAX;
        for (uint32_t member = 0; member < members; member++)
            words[word_count++] = htole32(((const uint32_t *)records)[i * members + member]);
    }
    dkd.sections[section] = (struct dkd_span){(const uint8_t *)&words[list], 4 * count};
    dkd.sections[DKD_WORDS] = (struct dkd_span){(const uint8_t *)words, sizeof words};
}

/* Item n has path n. */
static void open_store(struct dkd_item *items, struct dkd_path *paths, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        items[i].first_path = i + 1;
        items[i].path_count = 1;
    }
    set_section(DKD_ITEMS, items, sizeof *items, count);
    set_section(DKD_PATHS, paths, sizeof *paths, count);
    store = dk_store_new(&dkd, 5);
    assert_non_null(store);
}

static int close_store(void **state)
{
    (void)state;
    dk_store_free(store);
    dkd = (struct dkd){0};
    word_count = 1;
    return 0;
}

#define OBJECT(index)                                                                                                  \
    {                                                                                                                  \
        .kind = DKD_PATH_OBJECT, .number = { index }                                                                   \
    }
#define BITS(byte, bit)                                                                                                \
    {                                                                                                                  \
        .kind = DKD_PATH_BITS, .number = { byte, bit }                                                                 \
    }

static void assert_holds(uint32_t index, const char *hex)
{
    const uint8_t *bytes;
    size_t size;
    struct dk_buffer text = {0};
    assert_int_equal(dk_store_read(store, &(struct dkd_path)OBJECT(index), &bytes, &size), DK_STORE_DONE);
    dk_buffer_hex(&text, bytes, size);
    assert_string_equal(dk_buffer_string(&text), hex);
    dk_buffer_free(&text);
}

static enum dk_store_result put(uint32_t index, uint8_t byte)
{
    return dk_store_write(store, &(struct dkd_path)OBJECT(index), &byte, 1);
}

TEST(members_live_in_their_parents)
{
    struct dkd_item items[] = {
        {.wire = DKD_UNSIGNED16, .flags = PRESET, .initial = {0xFFFF}},
        {.wire = DKD_UNSIGNED8, .flags = PRESET, .initial = {2}, .bits = 4, .parent = 1},
        {.wire = DKD_BOOLEAN, .flags = RW, .parent = 1},
        {.wire = DKD_OCTET_STRING, .flags = RW | DKD_BIG_ENDIAN, .bits = 40},
        {.wire = DKD_UNSIGNED16, .flags = PRESET, .initial = {0x1234}, .parent = 4},
        {.wire = DKD_BOOLEAN, .flags = PRESET, .initial = {1}, .parent = 5},
        {.wire = DKD_UNSIGNED8, .flags = RW | DKD_HAS_VALUE, .value = {0x10}},
        {.wire = DKD_BOOLEAN, .flags = PRESET, .initial = {1}, .parent = 7},
        {.wire = DKD_UNSIGNED8, .flags = RW | DKD_HAS_VALUE, .value = {0xFF}, .parent = 7},
    };
    struct dkd_path paths[] = {OBJECT(1),  BITS(0, 6), BITS(0, 0), OBJECT(2), BITS(1, 0),
                               BITS(0, 0), OBJECT(3),  BITS(0, 0), BITS(9, 0)};
    open_store(items, paths, DK_COUNT(items));
    assert_holds(1, "BFFC");
    assert_holds(2, "0012350000");
    assert_holds(3, "10");
}

TEST(items_at_one_address_share_a_value)
{
    struct dkd_item items[] = {
        {.wire = DKD_UNSIGNED8, .flags = DKD_READABLE},
        {.wire = DKD_UNSIGNED8, .flags = DKD_WRITABLE | DKD_HAS_DEFAULT, .initial = {7}},
        {.wire = DKD_UNSIGNED8, .flags = RW | DKD_DISABLED},
    };
    struct dkd_path paths[] = {OBJECT(1), OBJECT(1), OBJECT(2)};
    open_store(items, paths, DK_COUNT(items));
    assert_holds(1, "07");
    assert_int_equal(put(1, 8), DK_STORE_DONE);
    assert_holds(1, "08");
    assert_int_equal(put(2, 8), DK_STORE_ABSENT);
}

TEST(steps_enumerations_widths_and_the_node_limit_a_write)
{
    struct dkd_enum list = {.first_entry = 1, .entry_count = 2};
    struct dkd_entry entries[] = {{.magnitude = {3}, .negative = 1}, {.magnitude = {4}}};
    struct dkd_item items[] = {
        {.wire = DKD_UNSIGNED8, .flags = RW | DKD_HAS_MINIMUM | DKD_MINIMUM_ADDS_NODE, .minimum = {1}, .step = {4}},
        {.wire = DKD_INTEGER8, .flags = RW, .enumeration = 1},
        {.wire = DKD_UNSIGNED8, .flags = RW, .bits = 3},
    };
    struct dkd_path paths[] = {OBJECT(1), OBJECT(2), OBJECT(3)};
    set_section(DKD_ENUMS, &list, sizeof list, 1);
    set_section(DKD_ENTRIES, entries, sizeof *entries, DK_COUNT(entries));
    open_store(items, paths, DK_COUNT(items));
    assert_holds(1, "06");
    assert_int_equal(put(1, 2), DK_STORE_TOO_LOW);
    assert_int_equal(put(1, 8), DK_STORE_INVALID);
    assert_int_equal(put(1, 10), DK_STORE_DONE);
    assert_holds(2, "FD");
    assert_int_equal(put(2, 3), DK_STORE_INVALID);
    assert_int_equal(put(2, 4), DK_STORE_DONE);
    assert_int_equal(put(3, 8), DK_STORE_TOO_HIGH);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(members_live_in_their_parents, close_store),
        cmocka_unit_test_teardown(items_at_one_address_share_a_value, close_store),
        cmocka_unit_test_teardown(steps_enumerations_widths_and_the_node_limit_a_write, close_store),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
