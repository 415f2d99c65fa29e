/* The short ways that make the compiler fast, against the long ways that they stand for. */
#include "support/unit.h"

#include "base/arena.h"
#include "base/buffer.h"
#include "base/memory.h"
#include "base/raw.h"

#include <ctype.h>

TEST(same_bytes_sees_each_byte_and_no_other)
{
    for (size_t size = 0; size <= 40; size++) {
        char a[42], b[42];
        memset(a, 'x', sizeof a);
        for (size_t changed = 0; changed < sizeof b; changed++) {
            memcpy(b, a, sizeof b);
            b[changed] = 'y';
            assert_int_equal(dk_same_bytes(a + 1, b + 1, size), changed < 1 || changed > size);
        }
    }
}

TEST(only_ascii_letters_have_two_cases)
{
    for (int a = 1; a < 256; a++) {
        assert_int_equal(dk_is_letter((char)a), isalpha(a) != 0);
        for (int b = 1; b < 256; b++)
            assert_int_equal(dk_same_text((char[]){(char)a, 0}, (char[]){(char)b, 0}), tolower(a) == tolower(b));
    }
}

TEST(a_wire_type_holds_the_numbers_of_its_range)
{
    for (uint32_t wire = 0; wire <= DKD_BITSTRING64 + 1; wire++) {
        uint64_t minimum, maximum;
        dk_raw_range(wire, 0, &minimum, &maximum);
        for (unsigned bit = 0; bit < 64; bit++) {
            const uint64_t power = (uint64_t)1 << bit, numbers[] = {power - 1, power, power - 1 + power};
            for (size_t i = 0; i < DK_COUNT(numbers); i++)
                assert_int_equal(dk_raw_holds(wire, numbers[i]), dk_wire_is_integer(wire) && numbers[i] <= maximum);
        }
    }
}

TEST(pieces_of_an_arena_are_zero_and_apart)
{
    struct dk_arena arena = {0};
    uint64_t seed = 1;
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 24; i++) {
            size_t size = 1 + next_random(&seed) % (i % 8 == 7 ? 2 * DK_HUGE_PAGE : DK_HUGE_PAGE / 16);
            char *piece = dk_arena_take(&arena, size);
            assert_non_null(piece);
            assert_int_equal((uintptr_t)piece % DK_ARENA_ALIGNMENT, 0);
            assert_null(memchr(piece, 1, size));
            memset(piece, 1, size);
        }
        dk_arena_reset(&arena);
    }
    dk_arena_free(&arena);
}

TEST(a_large_buffer_has_its_room_and_still_grows)
{
    for (size_t size = DK_HUGE_PAGE - 1; size <= DK_HUGE_PAGE + 1; size++) {
        struct dk_buffer buffer = {0};
        assert_true(dk_buffer_reserve_large(&buffer, size));
        assert_true(buffer.capacity > size);
        assert_string_equal(buffer.data, "");
        dk_buffer_text(&buffer, "kept");
        assert_true(dk_buffer_reserve_large(&buffer, 3 * size));
        assert_true(buffer.capacity > 4 + 3 * size);
        assert_string_equal(buffer.data, "kept");
        dk_buffer_free(&buffer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(same_bytes_sees_each_byte_and_no_other),
                                       cmocka_unit_test(only_ascii_letters_have_two_cases),
                                       cmocka_unit_test(a_wire_type_holds_the_numbers_of_its_range),
                                       cmocka_unit_test(pieces_of_an_arena_are_zero_and_apart),
                                       cmocka_unit_test(a_large_buffer_has_its_room_and_still_grows)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
