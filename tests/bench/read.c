/* Reads from `drivekit sim`, which plays inputs.py's SCALED. Prints the seconds of this process's CPU time for a read,
 * then the number of allocations after the first two reads.
 *
 *   read FILE PORT READS VARIABLES    through the library, of 1 variable or 2 in turns
 *   read bare PORT READS              the floor: the same frames by write, poll and read, and nothing else */
#include "clock.h"
#include "support/allocations.h"

#include <drivekit.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

static bool report(double start, long reads)
{
    return printf("%.12f %lu\n", (seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start) / (double)reads, allocations) > 0;
}

static bool read_scaled(dk_drive *drive, long reads, long variables, dk_error *error)
{
    static const char *const names[] = {"current", "voltage"};
    static const double values[] = {12.5, 48};
    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID), value;
    for (long i = 0; i < reads; i++) {
        long which = variables == 2 ? i % 2 : 0;
        if (dk_drive_read_double(drive, names[which], &value, error) != DK_OK || value != values[which])
            return false;
        if (i < 2)
            allocations = 0;
    }
    return report(start, reads);
}

static bool use_library(const char *file, const char *port, long reads, long variables)
{
    char name[256];
    snprintf(name, sizeof name, "slcan:%s", port);
    dk_dict *dict = NULL;
    dk_bus *bus = NULL;
    dk_drive *drive = NULL;
    dk_error error = {.message = "a wrong value was read"};
    bool done = !dk_dict_open(file, NULL, &dict, &error) && !dk_bus_open(name, dict, NULL, &bus, &error) &&
                !dk_drive_open(dict, bus, NULL, &drive, &error) && read_scaled(drive, reads, variables, &error);
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    dk_drive_close(drive);
    dk_bus_close(bus);
    dk_dict_close(dict);
    return done;
}

static bool exchange(int port)
{
    static const char request[] = "t60184000200000000000\r";
    const ssize_t size = sizeof request - 1;
    char answer[256];
    if (write(port, request, (size_t)size) != size)
        return false;
    for (ssize_t left = size, count; left > 0; left -= count)
        if (poll(&(struct pollfd){.fd = port, .events = POLLIN}, 1, 1000) != 1 ||
            (count = read(port, answer, sizeof answer)) <= 0)
            return false;
    return true;
}

static bool use_bare_port(const char *path, long reads)
{
    int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    bool done = port >= 0 && tcflush(port, TCIFLUSH) == 0;
    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    for (long i = 0; i < reads && done; i++)
        done = exchange(port);
    if (port >= 0)
        close(port);
    return done && report(start, reads);
}

int main(int argc, char **argv)
{
    if (argc == 4 && !strcmp(argv[1], "bare"))
        return !use_bare_port(argv[2], strtol(argv[3], NULL, 10));
    if (argc == 5)
        return !use_library(argv[1], argv[2], strtol(argv[3], NULL, 10), strtol(argv[4], NULL, 10));
    return 2;
}
