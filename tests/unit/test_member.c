#include "support/unit.h"

#include "view/member.h"

TEST(a_text_of_any_length_has_its_extent_at_once)
{
    struct dk_member member = {.depth = 2, .wire = DKD_VISIBLE_STRING, .width = UINT32_MAX - 7};
    member.steps[0] = (struct dk_member_step){.byte = 2, .big_endian = true};
    member.steps[1] = (struct dk_member_step){.byte = 10, .bit = 1};
    assert_int_equal(dk_member_extent(&member), UINT32_MAX / 8 + 13);
}

TEST(a_big_endian_number_ends_at_its_lowest_byte)
{
    struct dk_member member = {.depth = 1, .wire = DKD_UNSIGNED64, .width = 64};
    member.steps[0] = (struct dk_member_step){.byte = 2, .span = 8, .big_endian = true};
    assert_int_equal(dk_member_extent(&member), 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_text_of_any_length_has_its_extent_at_once),
        cmocka_unit_test(a_big_endian_number_ends_at_its_lowest_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
