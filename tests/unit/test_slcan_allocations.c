/* The whole way of a scaled transfer, from the public call to a pseudo-terminal, allocates nothing after the first. */
#include "support/allocations.h"
#include "support/unit.h"

#include <drivekit.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#ifdef COUNTS_ALLOCATIONS
/* Node 1 has 125 at 0x2000,1 and 30 at 0x6041,0, and takes a write to 0x6042,0. */
static void *answer(void *context)
{
    static const char *const replies[][2] = {{"t601840002001", "t58184B0020017D000000\r"},
                                             {"t601840416000", "t58184B4160001E000000\r"},
                                             {"t60182B426000", "t58186042600000000000\r"}};
    int port = *(int *)context;
    char line[64];
    for (size_t size = 0; size < sizeof line && read(port, line + size, 1) == 1;) {
        if (line[size++] != '\r')
            continue;
        for (size_t i = 0; i < sizeof replies / sizeof *replies; i++)
            if (size > 13 && !memcmp(line, replies[i][0], 13) && write(port, replies[i][1], 22) != 22)
                return NULL;
        size = 0;
    }
    return NULL;
}

static void transfer(dk_drive *drive, dk_value *value)
{
    double number;
    assert_int_equal(dk_drive_read_double(drive, "rated_current", &number, NULL), DK_OK);
    assert_true(number == 12.5);
    assert_int_equal(dk_drive_read(drive, "rated_current", 0, value, NULL), DK_OK);
    assert_string_equal(dk_value_string(value), "12.5");
    assert_int_equal(dk_drive_read(drive, "0x6041,0", 0, value, NULL), DK_OK);
    assert_string_equal(dk_value_raw(value), "30");
    assert_int_equal(dk_drive_write_double(drive, "speed_setpoint", 100, NULL), DK_OK);
}

TEST(transfers_over_slcan_allocate_only_at_first)
{
    int port = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(port >= 0 && grantpt(port) == 0 && unlockpt(port) == 0);
    char name[64];
    snprintf(name, sizeof name, "slcan:%s", ptsname(port));
    dk_options *options = dk_options_new();
    dk_value *value = dk_value_new();
    dk_dict *dict;
    dk_bus *bus;
    dk_drive *drive;
    assert_int_equal(dk_options_set(options, "timeout", "30000", NULL), DK_OK);
    assert_int_equal(dk_dict_open("docs/examples/inverter.xml", NULL, &dict, NULL), DK_OK);
    assert_int_equal(dk_bus_open(name, dict, options, &bus, NULL), DK_OK);
    assert_int_equal(dk_drive_open(dict, bus, options, &drive, NULL), DK_OK);
    pthread_t node;
    assert_int_equal(pthread_create(&node, NULL, answer, &port), 0);

    for (int round = 0; round < 50; round++) {
        allocations = 0;
        transfer(drive, value);
        assert_int_equal(allocations > 0, round == 0);
    }

    dk_drive_close(drive);
    dk_bus_close(bus);
    pthread_join(node, NULL);
    close(port);
    dk_dict_close(dict);
    dk_value_free(value);
    dk_options_free(options);
}
#else
TEST(transfers_over_slcan_allocate_only_at_first)
{
    skip();
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(transfers_over_slcan_allocate_only_at_first)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
