/* Reads the variables round after round, on a fixed grid of times, through silences, restarts and lost links. */
#include "cli/watch/watch.h"

#include "base/clock.h"
#include "protocol/canopen/nmt.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

/* Microseconds. The first bounds the wait after a signal that came just before it. */
enum { LONGEST_WAIT = 100000, REOPEN_EVERY = 250000 };
enum { SLOW_ROUNDS = 3 /* in a row; fewer are a hiccup */ };

struct reader {
    struct watch *watch;
    struct cli *cli;
    struct dk_access access;
    struct dk_listener listener;
    struct watch_round round; /* the one under way, or the next */
    size_t *order;            /* of reading */
    dk_error link_error;      /* DK_OK while the link holds */
    int64_t reopen_at;
    unsigned slow_rounds;
    bool told_slow;
};

static void tell(struct watch *watch, const struct watch_round *round, const char *event, const char *detail)
{
    dk_buffer_clear(&watch->news);
    dk_buffer_printf(&watch->news, "%s %s%s%s", watch_stamp(&round->time).text, event, *detail ? ": " : "", detail);
    if (!watch->table)
        cli_note("%s", dk_buffer_string(&watch->news));
}

/* ---- The link ---- */

/* What a node sends as it starts: CANopen's boot-up, or DeviceNet's duplicate MAC ID check request. */
static void hear(void *context, const struct dk_frame *frame)
{
    enum { GROUP_2 = 0x400, DUPLICATE_CHECK = 7, CHECK_SIZE = 7, RESPONSE = 0x80 };
    struct reader *reader = context;
    const char *protocol = dk_bus_protocol(reader->cli->bus);
    unsigned node = reader->watch->node;
    if (frame->extended || frame->remote)
        return;
    if (frame->id == DK_HEARTBEAT_ID + node && !strcmp(protocol, "canopen"))
        reader->round.restarted |= frame->size == 1 && frame->data[0] == DK_NMT_BOOTING;
    if (frame->id == (GROUP_2 | node << 3 | DUPLICATE_CHECK) && !strcmp(protocol, "devicenet"))
        reader->round.restarted |= frame->size == CHECK_SIZE && !(frame->data[0] & RESPONSE);
}

static void start_listening(struct reader *reader)
{
    reader->listener = (struct dk_listener){.receiver = {hear, reader}};
    dk_bus_listen(reader->cli->bus, &reader->listener);
}

static void stop_listening(struct reader *reader)
{
    if (reader->cli->bus)
        dk_bus_unlisten(reader->cli->bus, &reader->listener);
}

/* At once: an adapter that is plugged in again gets its old name only if nobody holds that open. */
static void drop_link(struct reader *reader, const dk_error *error)
{
    struct cli *cli = reader->cli;
    reader->link_error = *error;
    stop_listening(reader);
    dk_drive_close(cli->drive);
    dk_bus_close(cli->bus);
    cli->drive = NULL;
    cli->bus = NULL;
}

/* A simulator's pseudo-terminal leaves its number to the next window that opens, which must not get our frames. */
static bool names_a_window(const char *bus_name)
{
    const char *path = strstr(bus_name, ":/dev/pts/");
    char port[64];
    struct termios modes;
    if (!path)
        return false;
    snprintf(port, sizeof port, "%.*s", (int)strcspn(path + 1, "@"), path + 1);
    int descriptor = open(port, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool cooked = tcgetattr(descriptor, &modes) == 0 && modes.c_oflag & OPOST;
    close(descriptor);
    return cooked;
}

static void reopen_link(struct reader *reader)
{
    struct cli *cli = reader->cli;
    dk_error error;
    if (dk_clock_now() < reader->reopen_at || names_a_window(cli->bus_name))
        return;
    if (dk_bus_open(cli->bus_name, cli->dict, cli->options, &cli->bus, &error) == DK_OK &&
        dk_drive_open(cli->dict, cli->bus, cli->options, &cli->drive, &error) == DK_OK) {
        reader->link_error.code = DK_OK;
        start_listening(reader);
    } else {
        drop_link(reader, &error);
    }
    reader->reopen_at = dk_clock_now() + REOPEN_EVERY;
}

/* One turn of the event loop: the table, a wait that ends by `until`, and the bus. */
static dk_status turn(struct reader *reader, int64_t until, dk_error *error)
{
    dk_bus *bus = reader->cli->bus;
    int64_t table_due = reader->watch->table ? watch_table_serve(reader->watch) : DK_NEVER;
    int64_t bus_due = bus ? dk_bus_deadline(bus) : DK_NEVER;
    int64_t due = table_due < bus_due ? table_due : bus_due;
    int64_t wait = (due < until ? due : until) - dk_clock_now();
    if (wait > 0 && !*reader->watch->stop)
        ppoll(&(struct pollfd){.fd = bus ? dk_bus_descriptor(bus) : -1, .events = POLLIN}, 1,
              &(struct timespec){.tv_nsec = (long)(wait < LONGEST_WAIT ? wait : LONGEST_WAIT) * 1000}, NULL);
    return bus ? dk_bus_process(bus, error) : DK_OK;
}

static void idle(struct reader *reader, int64_t until)
{
    do {
        dk_error error;
        if (turn(reader, until, &error) != DK_OK) {
            drop_link(reader, &error);
            /* Even if it is back in time: a boot-up may have gone unheard. */
            reader->round.gap = WATCH_LINK_LOST;
            reader->round.cause = error;
        }
    } while (!*reader->watch->stop && dk_clock_now() < until);
}

/* ---- One round ---- */

/* As dk_drive_read, but the table lives on while it waits. */
static dk_status read_value(struct reader *reader, struct watch_variable *variable, dk_error *error)
{
    struct dk_access *access = &reader->access;
    dk_status status = dk_access_open(access, reader->cli->drive, variable->name, reader->watch->flags, false, error);
    if (status == DK_OK)
        status = dk_access_begin_read(access, error);
    while (status == DK_OK && access->pending) {
        dk_bus_submit(reader->cli->bus, &access->transfer);
        while (!access->transfer.finished) {
            if (*reader->watch->stop)
                dk_bus_cancel(reader->cli->bus, &access->transfer);
            else
                turn(reader, DK_NEVER, NULL);
        }
        status = dk_access_advance(access, error);
    }
    return status == DK_OK ? dk_access_finish_read(access, &variable->value, error) : status;
}

static void leave_empty(struct watch_variable *variable, const char *reason, bool own_fault)
{
    size_t named = strlen(variable->name);
    if (!strncmp(reason, variable->name, named) && !strncmp(reason + named, ": ", 2))
        reason += named + 2;
    dk_value_clear(&variable->value);
    dk_buffer_clear(&variable->reason);
    dk_buffer_text(&variable->reason, reason);
    variable->own_fault = own_fault;
}

/* Returns what kept the rest of the round from being read. */
static enum watch_gap read_variable(struct reader *reader, struct watch_variable *variable)
{
    dk_error error;
    reader->watch->asked = dk_clock_now();
    dk_status status = read_value(reader, variable, &error);
    reader->watch->asked = 0;
    if (status == DK_OK) {
        dk_buffer_clear(&variable->reason);
        variable->own_fault = false;
        reader->watch->ever_read |= !variable->local;
        return WATCH_NO_GAP;
    }
    if (status != DK_ERROR_LINK && status != DK_ERROR_TIMEOUT) {
        if (status != DK_ERROR_INTERRUPTED)
            leave_empty(variable, error.message, true);
        return WATCH_NO_GAP;
    }
    if (status == DK_ERROR_LINK)
        drop_link(reader, &error);
    reader->round.cause = error;
    reader->round.gap = status == DK_ERROR_LINK ? WATCH_LINK_LOST : WATCH_NO_ANSWER;
    return reader->round.gap;
}

static void reset_order(struct reader *reader)
{
    for (size_t i = 0; i < reader->watch->count; i++)
        reader->order[i] = i;
}

static void read_round(struct reader *reader)
{
    struct watch *watch = reader->watch;
    size_t *order = reader->order, done = 0;
    enum watch_gap gap = WATCH_NO_GAP;
    if (!reader->cli->bus) {
        gap = reader->round.gap = WATCH_LINK_LOST;
        reader->round.cause = reader->link_error;
    }
    while (!gap && done < watch->count && !*watch->stop) {
        gap = read_variable(reader, &watch->variables[order[done]]);
        done += !gap;
    }
    for (size_t i = done; gap && i < watch->count; i++)
        leave_empty(&watch->variables[order[i]], watch_gap_name(gap), false);
    if (gap != WATCH_NO_ANSWER) {
        reset_order(reader);
        return;
    }
    /* It goes last from now on, so that one which the drive never answers does not starve the others. */
    size_t silent = order[done];
    memmove(order + done, order + done + 1, (watch->count - done - 1) * sizeof *order);
    order[watch->count - 1] = silent;
}

static void tell_changes(struct reader *reader, int64_t took)
{
    struct watch *watch = reader->watch;
    const struct watch_round *round = &reader->round;
    if (round->gap != watch->round.gap)
        tell(watch, round, round->gap ? watch_gap_name(round->gap) : "the drive answers again",
             round->gap ? round->cause.message : "");
    if (round->restarted)
        tell(watch, round, "the drive has restarted", "");
    reader->slow_rounds = !round->gap && (double)took > watch->period ? reader->slow_rounds + 1 : 0;
    if (reader->slow_rounds < SLOW_ROUNDS || reader->told_slow)
        return;
    char detail[160];
    snprintf(detail, sizeof detail, "a round takes %.1f ms, not %g; lower the rate or watch fewer variables",
             (double)took / 1000, watch->period / 1000);
    tell(watch, round, "the bus cannot keep up", detail);
    reader->told_slow = true;
}

/* ---- The grid ---- */

static int run_rounds(struct reader *reader)
{
    struct watch *watch = reader->watch;
    int64_t start = dk_clock_now(), began = start;
    for (uint64_t slot = 0;;) {
        clock_gettime(CLOCK_REALTIME, &reader->round.time);
        reader->round.elapsed = began - start;
        read_round(reader);
        if (*watch->stop)
            return EXIT_DONE;
        tell_changes(reader, dk_clock_now() - began);
        watch->round = reader->round;
        watch->rounds++;
        watch->skipped += watch->round.skipped;
        reader->round = (struct watch_round){0};
        if (watch->table)
            watch_table_round(watch);
        else if (watch_log_round(watch) != EXIT_DONE)
            return EXIT_REFUSED;
        if (watch->rounds == watch->most || *watch->stop)
            return EXIT_DONE;

        int64_t due = (int64_t)((double)++slot * watch->period + 0.5);
        idle(reader, start + (watch->duration && watch->duration < due ? watch->duration : due));
        if (*watch->stop || (watch->duration && dk_clock_now() - start >= watch->duration))
            return EXIT_DONE;
        if (!reader->cli->bus)
            reopen_link(reader);
        /* Rounds whose time has passed are left out, not made up for in a burst. */
        began = dk_clock_now();
        uint64_t current = (uint64_t)((double)(began - start) / watch->period);
        reader->round.skipped = current > slot ? current - slot : 0;
        slot += reader->round.skipped;
    }
}

int watch_run(struct watch *watch)
{
    struct reader reader = {.watch = watch, .cli = watch->cli, .order = calloc(watch->count, sizeof(size_t))};
    if (!reader.order) {
        cli_note("out of memory");
        return EXIT_REFUSED;
    }
    reset_order(&reader);
    start_listening(&reader);
    int result = run_rounds(&reader);
    stop_listening(&reader);
    dk_access_release(&reader.access);
    free(reader.order);
    return result;
}
