#include "base/buffer.h"
#include "link/slcan_text.h"
#include "support/unit.h"

/* The frames in `input`, written out again, when it arrives in pieces of `step` characters. */
static void assert_frames(const char *input, const char *expected)
{
    size_t size = strlen(input);
    for (size_t step = 1; step <= size; step++) {
        struct dk_slcan_reader reader = {0};
        struct dk_buffer found = {0};
        for (size_t at = 0; at < size; at += step) {
            struct dk_span text = {input + at, size - at < step ? size - at : step};
            struct dk_frame frame;
            char line[DK_SLCAN_LINE];
            while (text.size)
                if (dk_slcan_read(&reader, &text, 0, &frame) == DK_SLCAN_FRAME)
                    dk_buffer_add(&found, line, dk_slcan_write(&frame, line));
        }
        assert_string_equal(dk_buffer_string(&found), expected);
        dk_buffer_free(&found);
    }
}

TEST(a_frame_is_written_as_specified)
{
    char line[DK_SLCAN_LINE] = "";
    dk_slcan_write(&(struct dk_frame){.id = 0x605, .data = (uint8_t[8]){0x40, 0x41, 0x60}, .size = 8}, line);
    assert_string_equal(line, "t60584041600000000000\r");
}

TEST(frames_survive_any_split)
{
    const char *frames = "t58584B41600037020000\rt0800\rT1FFFFFFF2ABCD\rr7051\rR000000018\r";
    assert_frames(frames, frames);
}

TEST(adapters_differ)
{
    assert_frames("t7051ab\r\nt705105\nz\r\r\a\at70517F\r", "t7051AB\rt705105\rt70517F\r");
    assert_frames("t705105EA5F\rT0000000180102030405060708EA5F\r", "t705105\rT0000000180102030405060708\r");
    assert_frames("r70520000\r", "r7052\r");
}

TEST(junk_is_skipped_and_damage_is_dropped)
{
    assert_frames("V1013\r\xFF\x01t705105\rCANable Error Register: 0t705104\rt5858t70517F\r",
                  "t705105\rt705104\rt70517F\r");
    assert_frames("t58584B416000370200\rt7051\rt70510\rt7051050\rt7051G5\rt8001AA\rT200000000\rt70\rt\r"
                  "t7059010203040506070809\rd7051AA\rT0000000180102030405060708EA5F000000\r",
                  "");
}

TEST(a_frame_dates_from_its_first_character)
{
    struct dk_slcan_reader reader = {0};
    struct dk_frame frame;
    struct dk_span before = dk_span_of("t705"), after = dk_span_of("105\rt705104\r");
    assert_int_equal(dk_slcan_read(&reader, &before, 1, &frame), DK_SLCAN_NOTHING);
    for (uint64_t sent = 1; sent <= 2; sent++) {
        assert_int_equal(dk_slcan_read(&reader, &after, 2, &frame), DK_SLCAN_FRAME);
        assert_int_equal(frame.sent_before, sent);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_is_written_as_specified),
        cmocka_unit_test(frames_survive_any_split),
        cmocka_unit_test(adapters_differ),
        cmocka_unit_test(junk_is_skipped_and_damage_is_dropped),
        cmocka_unit_test(a_frame_dates_from_its_first_character),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
