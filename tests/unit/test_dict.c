#include "support/unit.h"

#include "api/dict.h"
#include "base/file.h"
#include "compiler/compile.h"
#include "dict/layout.h"

#include <stdlib.h>
#include <unistd.h>

static struct dk_buffer compile_complete(void)
{
    struct dk_buffer bytes = {0};
    assert_int_equal(dk_compile("tests/fixtures/complete/complete.xml", NULL, NULL, NULL, &bytes, NULL), DK_OK);
    return bytes;
}

TEST(finds_by_name_and_address)
{
    struct dk_buffer bytes = compile_complete();
    struct dkd dkd;
    assert_int_equal(dkd_open(&dkd, bytes.data, bytes.size), DKD_OK);
    uint32_t ramp = dkd_find_name(&dkd, "ramp"), cursor = 0;
    struct dkd_path holding = {.kind = DKD_PATH_HOLDING, .number = {19}};
    assert_int_not_equal(ramp, 0);
    assert_int_equal(dkd_find_object(&dkd, 0x2000, 1), ramp);
    assert_int_equal(dkd_find_address(&dkd, &holding, &cursor), ramp);
    assert_int_equal(dkd_find_address(&dkd, &holding, &cursor), 0);
    assert_int_equal(dkd_find_name(&dkd, "ram") | dkd_find_name(&dkd, "") | dkd_find_object(&dkd, 0x2000, 0), 0);

    struct dkd_variable variable;
    assert_true(dkd_variable(&dkd, ramp, &variable));
    static const char *const german[] = {"de", "DE", "de-CH", "de_AT.UTF-8"}, *const other[] = {NULL, "fr", "d", "den"};
    for (size_t i = 0; i < 4; i++) {
        assert_contains(dkd_text(&dkd, variable.label, german[i]), "Rampenzeit");
        assert_string_equal(dkd_text(&dkd, variable.label, other[i]), "Ramp time");
    }
    dk_buffer_free(&bytes);
}

TEST(refuses_every_cut_and_every_changed_byte)
{
    struct dk_buffer bytes = compile_complete();
    struct dkd dkd;
    for (size_t at = 1; at < bytes.size; at++) {
        assert_int_equal(dkd_open(&dkd, bytes.data, at), DKD_CUT);
        bytes.data[at] ^= 0x10;
        assert_int_not_equal(dkd_open(&dkd, bytes.data, bytes.size), DKD_OK);
        bytes.data[at] ^= 0x10;
    }
    dk_buffer_free(&bytes);
}

static void assert_inside(const char *text, const struct dk_buffer *bytes)
{
    assert_true(!text || (text > bytes->data && text + strlen(text) < bytes->data + bytes->size));
}

TEST(stays_inside_whatever_the_bytes_hold)
{
    struct dk_buffer good = compile_complete(), bytes = {0};
    uint64_t seed = 1;
    unsigned opened = 0;
    for (int round = 0; round < 3000; round++) {
        dk_buffer_clear(&bytes);
        dk_buffer_add(&bytes, good.data, good.size);
        for (int change = 0; change < 8; change++)
            bytes.data[DKD_HEADER_SIZE + next_random(&seed) % (bytes.size - DKD_HEADER_SIZE)] =
                (char)next_random(&seed);
        uint32_t checksum = dkd_hash(bytes.data + DKD_LENGTH_AT, bytes.size - DKD_LENGTH_AT);
        for (int i = 0; i < 4; i++)
            bytes.data[DKD_CHECKSUM_AT + i] = (char)(checksum >> 8 * i);
        struct dkd dkd;
        opened += dkd_open(&dkd, bytes.data, bytes.size) == DKD_OK;
        for (uint32_t number = 0; number <= dkd_count(&dkd, DKD_VARIABLES) + 1; number++) {
            struct dkd_variable variable;
            struct dkd_item item;
            dkd_variable(&dkd, number, &variable);
            dkd_item(&dkd, variable.item, &item);
            assert_inside(dkd_string(&dkd, variable.name), &bytes);
            assert_inside(dkd_text(&dkd, variable.label, "de"), &bytes);
            assert_true(item.path_count <= dkd_count(&dkd, DKD_PATHS));
            assert_true(!item.parent || item.parent < variable.item);
        }
        assert_true(dkd_find_object(&dkd, 0x2000, 1) <= dkd_count(&dkd, DKD_VARIABLES));
    }
    assert_true(opened > 1000);
    dk_buffer_free(&good);
    dk_buffer_free(&bytes);
}

TEST(an_open_dictionary_outlives_changes_to_its_file)
{
    struct dk_buffer bytes = compile_complete();
    char path[] = "/tmp/drivekit-dict-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, bytes.data, bytes.size), bytes.size);
    dk_dict *dict;
    dk_status status = dk_dict_open(path, NULL, &dict, NULL);
    unlink(path);
    assert_int_equal(status, DK_OK);

    assert_int_equal(pwrite(file, "changed", 7, (off_t)bytes.size / 2), 7);
    assert_memory_equal(dict->bytes, bytes.data, bytes.size);
    assert_int_equal(ftruncate(file, 0), 0);
    assert_int_not_equal(dkd_find_name(&dict->dkd, "ramp"), 0);
    close(file);
    dk_dict_close(dict);
    dk_buffer_free(&bytes);
}

TEST(saves_nothing_that_is_too_large_to_open)
{
    struct dk_buffer bytes = compile_complete();
    dk_dict large = {.bytes = bytes.data, .size = DK_FILE_LIMIT + 1};
    dk_error error;
    assert_int_equal(dk_dict_save(&large, "/dev/null", &error), DK_ERROR_LIMIT);
    assert_contains(error.message, "256 MiB");
    dk_buffer_free(&bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(finds_by_name_and_address),
                                       cmocka_unit_test(refuses_every_cut_and_every_changed_byte),
                                       cmocka_unit_test(stays_inside_whatever_the_bytes_hold),
                                       cmocka_unit_test(an_open_dictionary_outlives_changes_to_its_file),
                                       cmocka_unit_test(saves_nothing_that_is_too_large_to_open)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
