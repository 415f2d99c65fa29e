/* The NMT monitor, on a clock that the test drives. */
#include "protocol/canopen/nmt.h"
#include "support/unit.h"
#include "support/wire.h"

static struct wire wire;
static struct dk_nmt_monitor monitor;
static char heard[1024];

static void keep(void *context, const struct dk_nmt_event *event)
{
    (void)context;
    size_t size = strlen(heard);
    dk_nmt_event_text(event, NULL, heard + size, sizeof heard - size);
}

static void expect(const char *frames, int64_t milliseconds, const char *text)
{
    heard[0] = '\0';
    if (*frames)
        wire_feed(&wire, frames);
    wire_pass(&wire, milliseconds);
    assert_string_equal(heard, text);
}

static int begin(void **state)
{
    (void)state;
    wire_open(&wire, &dk_canopen, NULL);
    monitor = (struct dk_nmt_monitor){.report = keep};
    dk_nmt_monitor_start(wire.bus, &monitor);
    return 0;
}

static int end(void **state)
{
    (void)state;
    assert_sent(&wire, "");
    dk_nmt_monitor_stop(&monitor);
    dk_bus_free(wire.bus);
    return 0;
}

TEST(a_loss_is_told_once_by_the_period_heard)
{
    expect("705#00", 5000, "node 5 boot-up");
    expect("705#7F", 500, "node 5 pre-operational");
    expect("705#7F", 500, "");
    expect("705#05", 1099, "node 5 operational");
    expect("", 1, "node 5 lost: no heartbeat for 1100 ms");
    expect("", 9000, "");
    expect("705#05", 0, "node 5 operational");
}

TEST(guarding_answers_are_no_heartbeats)
{
    expect("705#R 705#04", 100, "node 5 stopped");
    expect("705#R 705#84", 100, "");
    expect("705#R 705#04", 9000, "");
}

TEST(emergencies_and_what_only_looks_like_them)
{
    expect("085#1023030000000000", 0, "node 5 emergency 0x2310: overcurrent; register 0x03 (generic, current)");
    expect("0FF#0000000100000000", 0, "node 127 emergency 0x0000: error cleared; register 0x00; vendor 0100000000");
    expect("085#3481FF", 0,
           "node 5 emergency 0x8134: communication; register 0xFF (generic, current, voltage, temperature, "
           "communication, profile, reserved, vendor)");
    expect("080#102303 085#1023 085#R 00000085#1023030000000000 705#0505 700#05", 0, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_loss_is_told_once_by_the_period_heard, begin, end),
        cmocka_unit_test_setup_teardown(guarding_answers_are_no_heartbeats, begin, end),
        cmocka_unit_test_setup_teardown(emergencies_and_what_only_looks_like_them, begin, end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
