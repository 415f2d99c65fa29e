/* The SDO client against literal frames, on a fake clock. */
#include "support/sdo_case.h"

#include <stdio.h>

TEST(worked_frames)
{
    start_read(0x6041, DKD_UNSIGNED16);
    exchange("605#4041600000000000", "585#4B41600037020000");
    assert_read("\x37\x02");
    start_write(0x6040, "\x0F\x00", 2);
    exchange("605#2B4060000F000000", "585#6040600000000000");
    assert_ended(DK_OK, DK_WRITTEN);
    start_read(0x1008, DKD_VISIBLE_STRING);
    exchange("605#4008100000000000", "585#4108100009000000");
    exchange("605#6000000000000000", "585#0031323334353637");
    exchange("605#7000000000000000", "585#1B38390000000000");
    assert_read("123456789");
    start_read(0x3000, DKD_UNSIGNED8);
    exchange("605#4000300000000000", "585#8000300000000206");
    assert_ended(DK_ERROR_REFUSED, DK_NOT_WRITTEN);
    start_write(0x3000, "\x01", 1);
    exchange(FENCE, FENCE_ANSWER);
    exchange("605#2F00300001000000", "585#8000300000000206");
    assert_ended(DK_ERROR_REFUSED, DK_NOT_WRITTEN);
    assert_int_equal(transfer.error.drive_code, 0x06020000);
    assert_string_equal(transfer.error.message, "node 5 refused: the object does not exist (SDO abort 0x06020000)");
    assert_sent(&wire, "");
}

TEST(writes_of_every_shape)
{
    start_write(0x2000, "abc", 3);
    exchange("605#2700200061626300", "585#60002000");
    start_write(0x2000, "abcd", 4);
    exchange("605#2300200061626364", "585#6000200000000000");
    start_write(0x2000, NULL, 0);
    exchange("605#2100200000000000", "585#6000200000000000");
    exchange("605#0F00000000000000", "585#2000000000000000");
    assert_ended(DK_OK, DK_WRITTEN);
    start_write(0x2000, "12345678901234", 14);
    exchange("605#210020000E000000", "585#6000200000000000");
    exchange("605#0031323334353637", "585#2000000000000000");
    exchange("605#1138393031323334", "585#3000000000000000");
    assert_ended(DK_OK, DK_WRITTEN);
    assert_sent(&wire, "");
}

TEST(only_true_padding_is_dropped)
{
    static const struct {
        uint32_t type;
        const char *answer, *value;
    } cases[] = {
        {DKD_UNSIGNED16, "585#420020003412AAAA", "3412"}, {DKD_UNSIGNED32, "585#4200200078563412", "78563412"},
        {DKD_UNSIGNED8, "585#4F00200007AAAAAA", "07"},    {DKD_UNSIGNED8, "585#4F00200007", "07"},
        {DKD_UNSIGNED8, "585#4300200087000000", "87"},    {DKD_INTEGER16, "585#4300200083FFFFFF", "83FF"},
        {DKD_INTEGER16, "585#4300200083FF0000", "83FF"},  {DKD_OCTET_STRING, "585#4700200001000000", "010000"},
        {DKD_INTEGER16, "585#430020008300FFFF", NULL},    {DKD_INTEGER16, "585#4300200083FFFF00", NULL},
        {DKD_UNSIGNED16, "585#4300200083FFFFFF", NULL},   {DKD_UNSIGNED16, "585#4300200000000001", NULL},
        {DKD_UNSIGNED8, "585#4B00200000010000", NULL},    {DKD_UNSIGNED32, "585#4B00200034120000", NULL},
        {DKD_UNSIGNED64, "585#4200200078563412", NULL},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        start_read(0x2000, cases[i].type);
        exchange(READ_2000, cases[i].answer);
        assert_ended(cases[i].value ? DK_OK : DK_ERROR_PROTOCOL, DK_NOT_WRITTEN);
        struct dk_buffer hex = {0};
        dk_buffer_hex(&hex, reply.data, reply.size);
        assert_string_equal(dk_buffer_string(&hex), cases[i].value ? cases[i].value : "");
        dk_buffer_free(&hex);
    }
    assert_contains(transfer.error.message, "node 5 sent 4 bytes, but unsigned64 has 8");
}

TEST(unsized_and_empty_segments)
{
    start_read(0x2000, DKD_VISIBLE_STRING);
    exchange(READ_2000, "585#4000200000000000");
    exchange("605#6000000000000000", "585#0031323334353637");
    exchange("605#7000000000000000", "585#1F00000000000000");
    assert_read("1234567");
    start_read(0x2000, DKD_DOMAIN);
    exchange(READ_2000, "585#4100200000000000");
    exchange("605#6000000000000000", "585#0F00000000000000");
    assert_read("");
}

TEST(segmented_numbers_must_have_their_width)
{
    start_read(0x2000, DKD_UNSIGNED32);
    exchange(READ_2000, "585#4100200008000000");
    assert_ended(DK_ERROR_PROTOCOL, DK_NOT_WRITTEN);
    assert_sent(&wire, "605#8000200010000706");
    static const char *const segments[] = {"585#0101000000000000", "585#0B01000000000000"};
    for (size_t i = 0; i < DK_COUNT(segments); i++) {
        start_read(0x2000, DKD_UNSIGNED32);
        exchange(READ_2000, "585#4000200000000000");
        exchange("605#6000000000000000", segments[i]);
        assert_ended(DK_ERROR_PROTOCOL, DK_NOT_WRITTEN);
        wire_take(&wire);
    }
}

TEST(broken_segments_are_aborted)
{
    static const char *const cases[][2] = {
        {"585#1031323334353637", "605#8000200000000305"}, /* toggle */
        {"585#0131323334353637", "605#8000200010000706"}, /* ends early */
        {"585#0E00000000000000", "605#8000200001000405"}, /* empty, yet not the last */
        {"585#E000000000000000", "605#8000200001000405"},
    };
    for (size_t i = 0; i < DK_COUNT(cases); i++) {
        start_read(0x2000, DKD_DOMAIN);
        if (i)
            exchange(FENCE, FENCE_ANSWER);
        exchange(READ_2000, "585#4100200009000000");
        exchange("605#6000000000000000", cases[i][0]);
        assert_ended(DK_ERROR_PROTOCOL, DK_NOT_WRITTEN);
        assert_sent(&wire, cases[i][1]);
    }
}

TEST(endless_values_meet_the_limit)
{
    start_read(0x2000, DKD_DOMAIN);
    exchange(READ_2000, "585#41002000FFFFFFFF");
    assert_contains(transfer.error.message, "limit of 16 MiB");
    assert_sent(&wire, "605#8000200005000405");

    start_read(0x2000, DKD_DOMAIN);
    exchange(READ_2000, "585#4000200000000000");
    /* As if all but the last bytes had come. */
    assert_true(dk_buffer_reserve(&reply, DK_TRANSFER_LIMIT));
    reply.size = DK_TRANSFER_LIMIT - 7;
    exchange("605#6000000000000000", "585#0031323334353637");
    exchange("605#7000000000000000", "585#1031323334353637");
    assert_contains(transfer.error.message, "limit of 16 MiB");
}

TEST(a_write_that_times_out_is_aborted_and_not_repeated)
{
    start_write(0x2000, "\x01", 1);
    assert_sent(&wire, "605#2F00200001000000");
    wire_pass(&wire, 999);
    assert_false(transfer.finished);
    wire_pass(&wire, 1);
    assert_ended(DK_ERROR_TIMEOUT, DK_MAYBE_WRITTEN);
    wire_pass(&wire, 60000);
    assert_sent(&wire, "605#8000200000000405");
}

TEST(other_frames_are_no_answer_and_do_not_extend_the_timeout)
{
    start_read(0x2000, DKD_UNSIGNED16);
    assert_sent(&wire, READ_2000);
    wire_pass(&wire, 900);
    wire_feed(&wire, "586#4B00200001000000 585#4B00200101000000 585#4B01200001000000 00000585#4B00200001000000 585#R "
                     "585# 585#4B00200001 585#6000200000000000 585#0031323334353637 585#8001200000000206 705#00 "
                     "605#4000200000000000");
    assert_false(transfer.finished);
    wire_pass(&wire, 100);
    assert_ended(DK_ERROR_TIMEOUT, DK_NOT_WRITTEN);
    assert_contains(transfer.error.message, "did not fit the request");
}

static void time_out(uint32_t index)
{
    start_read(index, DKD_UNSIGNED8);
    wire_take(&wire);
    wire_pass(&wire, 1000);
    assert_ended(DK_ERROR_TIMEOUT, DK_NOT_WRITTEN);
    wire_take(&wire);
}

TEST(a_late_answer_for_the_same_object_is_fenced_off)
{
    time_out(0x2000);
    start_read(0x2000, DKD_UNSIGNED8);
    exchange(FENCE, "585#4F00200001000000");
    exchange("", "585#8000100000000206");
    exchange(READ_2000, "585#4F00200002000000");
    assert_read("\x02");
}

TEST(no_fence_is_needed_once_the_debt_is_settled)
{
    time_out(0x2000);
    wire_queue(&wire, "585#4F00200001000000");
    start_read(0x2000, DKD_UNSIGNED8);
    exchange(READ_2000, "585#4F00200002000000");
    assert_read("\x02");

    time_out(0x2000);
    start_read(0x2001, DKD_UNSIGNED8);
    exchange("605#4001200000000000", "585#4F01200003000000");
    start_read(0x2000, DKD_UNSIGNED8);
    exchange(READ_2000, "585#4F00200004000000");
    assert_read("\x04");
}

TEST(a_write_behind_a_silent_fence_is_not_sent)
{
    time_out(0x1000);
    start_write(0x1000, "\x01", 1);
    assert_sent(&wire, "605#4018100000000000");
    wire_pass(&wire, 1000);
    assert_ended(DK_ERROR_TIMEOUT, DK_NOT_WRITTEN);
    assert_sent(&wire, "605#8018100000000405");
}

TEST(frames_from_before_a_request_do_not_answer_it)
{
    wire_queue(&wire, "585#4100200001000000");
    start_read(0x2000, DKD_DOMAIN);
    exchange(READ_2000, "585#4100200001000000 585#0D55000000000000");
    exchange("605#6000000000000000", "585#0D31000000000000");
    assert_read("1");
}

TEST(a_rival_client_ends_the_transfer)
{
    start_write(0x2000, "\x01", 1);
    exchange("605#2F00200001000000", "605#2F00200002000000 585#6000200000000000");
    assert_ended(DK_ERROR_PROTOCOL, DK_MAYBE_WRITTEN);
    assert_contains(transfer.error.message, "another SDO client");
}

/* A node that answers in order, but late or never. Each answer holds the number of the request that it is for. */
TEST(seeded_delays_never_give_another_requests_answer)
{
    static const uint32_t indexes[] = {0x1000, 0x1018, 0x2000, 0x2000, 0x2001, 0x2002, 0x2003};
    enum { ROOM = 64 };
    char answers[ROOM][24];
    size_t first = 0, last = 0, answered = 0, late = 0;
    uint64_t seed = 24;
    unsigned requests = 0;
    for (int round = 0; round < 20000; round++) {
        start_read(indexes[next_random(&seed) % DK_COUNT(indexes)], DKD_UNSIGNED32);
        for (;;) {
            for (const char *at = wire_take(&wire); (at = strstr(at, "605#40")); at++) {
                requests++;
                if (next_random(&seed) % 10 && last - first < ROOM)
                    sprintf(answers[last++ % ROOM], "585#43%.6s%08X", at + 6, __builtin_bswap32(requests));
            }
            if (transfer.finished)
                break;
            if (first < last && next_random(&seed) % 4)
                wire_feed(&wire, answers[first++ % ROOM]);
            else
                wire_pass(&wire, 1000);
        }
        late += first < last;
        if (transfer.error.code != DK_OK)
            continue;
        const uint8_t *bytes = (const uint8_t *)reply.data;
        assert_int_equal(bytes[0] | bytes[1] << 8 | bytes[2] << 16, requests);
        answered++;
    }
    assert_true(answered > 5000 && late > 5000);
}

TEST(progress_of_segments)
{
    start_write(0x2000, "123456789", 9);
    exchange("605#2100200009000000", "585#6000200000000000");
    exchange("605#0031323334353637", "585#2000000000000000");
    assert_true(transfer.moved == 7 && transfer.total == 9);
    exchange("605#1B38390000000000", "585#3000000000000000");
    assert_int_equal(transfer.moved, 9);
    start_read(0x2000, DKD_DOMAIN);
    exchange(READ_2000, "585#4100200009000000");
    exchange("605#6000000000000000", "585#0031323334353637");
    assert_true(transfer.moved == 7 && transfer.total == 9);
}

TEST(a_doubled_segment_is_skipped)
{
    start_read(0x2000, DKD_DOMAIN);
    exchange(READ_2000, "585#4100200009000000");
    exchange("605#6000000000000000", "585#4100200009000000 585#0031323334353637");
    exchange("605#7000000000000000", "585#0031323334353637 585#1B38390000000000");
    assert_read("123456789");
}

TEST(once_a_node_doubles_its_answers_are_fenced_off)
{
    for (int i = 0; i < 3; i++) {
        start_write(0x2000, "\x01", 1);
        exchange("605#2F00200001000000", "585#6000200000000000");
        assert_ended(DK_OK, DK_WRITTEN);
    }
    wire_feed(&wire, "585#6000200000000000");
    start_write(0x2000, "\x02", 1);
    exchange(FENCE, "585#6000200000000000 " FENCE_ANSWER);
    exchange("605#2F00200002000000", FENCE_ANSWER " 585#8000200031000906");
    assert_ended(DK_ERROR_REFUSED, DK_NOT_WRITTEN);
    start_read(0x2001, DKD_UNSIGNED8);
    assert_sent(&wire, "605#4001200000000000");
}

TEST(the_same_request_waits_a_round_trip_for_a_copy)
{
    start_read(0x2000, DKD_UNSIGNED8);
    assert_sent(&wire, READ_2000);
    wire_pass(&wire, 2);
    wire_feed(&wire, "585#4F00200001000000");
    start_read(0x2000, DKD_UNSIGNED8);
    wire_pass(&wire, 1);
    exchange("", "585#4F00200001000000");
    wire_pass(&wire, 1);
    exchange(FENCE, FENCE_ANSWER);
    exchange(READ_2000, "585#4F00200002000000");
    assert_read("\x02");
}

TEST(a_doubled_refusal_does_not_deny_the_next_write)
{
    start_write(0x2000, "\x02", 1);
    exchange("605#2F00200002000000", "585#8000200031000906");
    start_write(0x2000, "\x01", 1);
    exchange(FENCE, "585#8000200031000906 " FENCE_ANSWER);
    exchange("605#2F00200001000000", "585#6000200000000000");
    assert_ended(DK_OK, DK_WRITTEN);
}

TEST(the_refusal_of_a_doubled_last_segment_proves_nothing)
{
    start_write(0x2000, "12345", 5);
    exchange("605#2100200005000000", "585#6000200000000000");
    exchange("605#0531323334350000", "585#8000200001000405");
    assert_ended(DK_ERROR_REFUSED, DK_MAYBE_WRITTEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_WIRE(worked_frames),
        ON_WIRE(writes_of_every_shape),
        ON_WIRE(only_true_padding_is_dropped),
        ON_WIRE(unsized_and_empty_segments),
        ON_WIRE(segmented_numbers_must_have_their_width),
        ON_WIRE(broken_segments_are_aborted),
        ON_WIRE(endless_values_meet_the_limit),
        ON_WIRE(a_write_that_times_out_is_aborted_and_not_repeated),
        ON_WIRE(other_frames_are_no_answer_and_do_not_extend_the_timeout),
        ON_WIRE(a_late_answer_for_the_same_object_is_fenced_off),
        ON_WIRE(no_fence_is_needed_once_the_debt_is_settled),
        ON_WIRE(a_write_behind_a_silent_fence_is_not_sent),
        ON_WIRE(frames_from_before_a_request_do_not_answer_it),
        ON_WIRE(a_rival_client_ends_the_transfer),
        ON_WIRE(progress_of_segments),
        ON_WIRE(a_doubled_segment_is_skipped),
        ON_WIRE(once_a_node_doubles_its_answers_are_fenced_off),
        ON_WIRE(the_same_request_waits_a_round_trip_for_a_copy),
        ON_WIRE(a_doubled_refusal_does_not_deny_the_next_write),
        ON_WIRE(the_refusal_of_a_doubled_last_segment_proves_nothing),
        ON_WIRE(seeded_delays_never_give_another_requests_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
