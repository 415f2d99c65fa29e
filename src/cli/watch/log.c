/* Rounds as CSV or JSON lines. Each goes out in one write, so that a reader sees it at once and whole. */
#include "cli/watch/watch.h"

#include "cli/values.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct watch_log {
    const char *path; /* NULL for standard output */
    int descriptor;
    bool json;
    struct dk_buffer row, cell, safe;
};

struct watch_stamp watch_stamp(const struct timespec *time)
{
    struct watch_stamp stamp;
    struct tm date = {0};
    gmtime_r(&time->tv_sec, &date);
    size_t size = strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%S", &date);
    snprintf(stamp.text + size, sizeof stamp.text - size, ".%03dZ", (int)(time->tv_nsec / 1000000));
    return stamp;
}

const char *watch_gap_name(enum watch_gap gap)
{
    return gap == WATCH_NO_ANSWER ? "no answer" : gap == WATCH_LINK_LOST ? "link lost" : NULL;
}

static void add_remark(struct dk_buffer *status, const char *remark)
{
    if (remark)
        dk_buffer_printf(status, "%s%s", status->size ? "; " : "", remark);
}

static const char *status_of(const struct watch *watch)
{
    struct dk_buffer *status = &watch->log->cell;
    dk_buffer_clear(status);
    add_remark(status, watch->round.restarted ? "restart" : NULL);
    add_remark(status, watch_gap_name(watch->round.gap));
    for (size_t i = 0; i < watch->count; i++) {
        if (!watch->variables[i].own_fault)
            continue;
        add_remark(status, watch->variables[i].name);
        dk_buffer_printf(status, ": %s", dk_buffer_string(&watch->variables[i].reason));
    }
    watch->log->row.failed |= status->failed;
    return status->size ? status->data : "ok";
}

/* ---- CSV ---- */

/* A comma, then the text. Semicolons are quoted too, since spreadsheets in many locales split at them. */
static void add_text(struct watch_log *log, const char *text)
{
    dk_buffer_clear(&log->safe);
    dk_buffer_printable(&log->safe, text, strlen(text));
    const char *safe = dk_buffer_string(&log->safe);
    struct dk_span trimmed = dk_span_trim(dk_span_of(safe));
    bool quoted = strpbrk(safe, ",;\"");
    dk_buffer_text(&log->row, quoted ? ",\"" : ",");
    if (trimmed.size && strchr("=+-@", trimmed.data[0]))
        dk_buffer_char(&log->row, '\'');
    for (; *safe; safe++)
        dk_buffer_add(&log->row, *safe == '"' ? "\"\"" : safe, *safe == '"' ? 2 : 1);
    if (quoted)
        dk_buffer_char(&log->row, '"');
    log->row.failed |= log->safe.failed;
}

static void add_heading(struct watch_log *log, const char *name, const char *unit)
{
    dk_buffer_clear(&log->cell);
    dk_buffer_text(&log->cell, name);
    if (unit && *unit)
        dk_buffer_printf(&log->cell, " [%s]", unit);
    else if (!strcmp(name, "time") || !strcmp(name, "status"))
        dk_buffer_text(&log->cell, " [-]");
    add_text(log, dk_buffer_string(&log->cell));
    log->row.failed |= log->cell.failed;
}

static void add_header(const struct watch *watch)
{
    struct watch_log *log = watch->log;
    dk_buffer_text(&log->row, "time,elapsed [s]");
    for (size_t i = 0; i < watch->count; i++) {
        const struct watch_variable *variable = &watch->variables[i];
        add_heading(log, variable->name, variable->unit);
        if (variable->unit_varies)
            add_heading(log, variable->name, "unit");
    }
    dk_buffer_text(&log->row, ",status\n");
}

static void add_csv(struct watch *watch)
{
    struct watch_log *log = watch->log;
    dk_buffer_printf(&log->row, "%s,%s", watch_stamp(&watch->round.time).text,
                     values_seconds(watch->round.elapsed).text);
    for (size_t i = 0; i < watch->count; i++) {
        dk_value *value = &watch->variables[i].value;
        if (dk_value_number(value))
            dk_buffer_printf(&log->row, ",%s", dk_number_text(&value->number).text);
        else
            add_text(log, value->kind == DK_KIND_NONE ? "" : dk_value_string(value));
        if (watch->variables[i].unit_varies)
            add_text(log, dk_value_unit(value));
    }
    add_text(log, status_of(watch));
    dk_buffer_char(&log->row, '\n');
}

/* ---- JSON ---- */

static void add_members(struct dk_json *json, const struct watch *watch, const char *key,
                        const struct dk_buffer *(*member_of)(const struct watch_variable *))
{
    dk_json_open(json, key, '{');
    for (size_t i = 0; i < watch->count; i++) {
        const struct dk_buffer *member = member_of(&watch->variables[i]);
        if (member->size)
            dk_json_text(json, watch->variables[i].name, member->data);
    }
    dk_json_close(json, '}');
}

static const struct dk_buffer *unit_of(const struct watch_variable *variable)
{
    return &variable->value.unit;
}

static const struct dk_buffer *label_of(const struct watch_variable *variable)
{
    return &variable->value.label;
}

static const struct dk_buffer *reason_of(const struct watch_variable *variable)
{
    return &variable->reason;
}

static void add_json(struct watch *watch)
{
    struct dk_json json = {.out = &watch->log->row};
    dk_json_open(&json, NULL, '{');
    dk_json_text(&json, "time", watch_stamp(&watch->round.time).text);
    dk_json_literal(&json, "elapsed", values_seconds(watch->round.elapsed).text);
    dk_json_text(&json, "status", status_of(watch));
    dk_json_int(&json, "skipped", (int64_t)watch->round.skipped);
    dk_json_open(&json, "values", '{');
    for (size_t i = 0; i < watch->count; i++) {
        struct watch_variable *variable = &watch->variables[i];
        if (dk_value_number(&variable->value))
            dk_json_number(&json, variable->name, &variable->value.number);
        else
            dk_json_text(&json, variable->name,
                         variable->value.kind == DK_KIND_NONE ? NULL : dk_value_string(&variable->value));
    }
    dk_json_close(&json, '}');
    add_members(&json, watch, "units", unit_of);
    add_members(&json, watch, "labels", label_of);
    add_members(&json, watch, "errors", reason_of);
    dk_json_close(&json, '}');
}

/* ---- The file ---- */

static int fail_write(const struct watch_log *log, int cause)
{
    cli_note("cannot write to %s: %s", log->path ? log->path : "standard output", strerror(cause));
    return EXIT_REFUSED;
}

static int write_row(struct watch *watch)
{
    struct watch_log *log = watch->log;
    if (log->row.failed)
        return fail_write(log, ENOMEM);
    for (size_t done = 0; done < log->row.size;) {
        ssize_t written = write(log->descriptor, log->row.data + done, log->row.size - done);
        int cause = errno;
        if (written >= 0) {
            done += (size_t)written;
        } else if (cause == EPIPE || (cause == EINTR && *watch->stop)) {
            *watch->stop = 1;
            break;
        } else if (cause != EINTR) {
            /* Half a row could end in half a number. */
            off_t end = lseek(log->descriptor, 0, SEEK_CUR);
            if (done && end >= (off_t)done && ftruncate(log->descriptor, end - (off_t)done) != 0)
                cli_note("the last row is cut short");
            return fail_write(log, cause);
        }
    }
    dk_buffer_clear(&log->row);
    return EXIT_DONE;
}

/* `row` holds the header, which is dropped if the file has it. */
static int continue_file(struct watch_log *log, off_t size)
{
    const char *wanted = log->json ? "{\"time\": " : dk_buffer_string(&log->row);
    size_t length = strlen(wanted);
    char last = 0, *start = malloc(length + 1);
    int reading = open(log->path, O_RDONLY | O_CLOEXEC);
    bool same = start && reading >= 0 && pread(reading, start, length, 0) == (ssize_t)length &&
                !memcmp(start, wanted, length) && pread(reading, &last, 1, size - 1) == 1;
    free(start);
    if (reading >= 0)
        close(reading);
    if (!same) {
        cli_note("%s is not a log of the same form and columns, so nothing is added; name another file", log->path);
        return EXIT_REFUSED;
    }
    dk_buffer_clear(&log->row);
    if (last != '\n')
        dk_buffer_char(&log->row, '\n');
    return EXIT_DONE;
}

static int open_file(const struct cli *cli, struct watch_log *log)
{
    struct stat file;
    log->descriptor = open(log->path, O_WRONLY | O_CREAT | O_APPEND | O_NOCTTY | O_CLOEXEC, 0666);
    if (log->descriptor < 0 || fstat(log->descriptor, &file) != 0)
        return fail_write(log, errno);
    if (!S_ISREG(file.st_mode) || !file.st_size)
        return EXIT_DONE;
    if (cli_flag(cli, "append"))
        return continue_file(log, file.st_size);
    if (cli_flag(cli, "overwrite"))
        return ftruncate(log->descriptor, 0) == 0 ? EXIT_DONE : fail_write(log, errno);
    cli_note("%s exists; add --append or --overwrite, or name another file", log->path);
    return EXIT_REFUSED;
}

int watch_log_open(struct watch *watch)
{
    const char *path = cli_flag(watch->cli, "output");
    struct watch_log *log = watch->log = calloc(1, sizeof *log);
    if (!log) {
        cli_note("out of memory");
        return EXIT_REFUSED;
    }
    log->path = path && strcmp(path, "-") != 0 ? path : NULL;
    log->descriptor = STDOUT_FILENO;
    log->json = cli_flag(watch->cli, "json");
    if (!log->json)
        add_header(watch);
    /* The header goes out with the first row. */
    return log->path ? open_file(watch->cli, log) : EXIT_DONE;
}

int watch_log_round(struct watch *watch)
{
    if (watch->log->json)
        add_json(watch);
    else
        add_csv(watch);
    return write_row(watch);
}

int watch_log_close(struct watch *watch)
{
    struct watch_log *log = watch->log;
    if (!log)
        return EXIT_DONE;
    int result = log->path && log->descriptor >= 0 && close(log->descriptor) != 0 ? fail_write(log, errno) : EXIT_DONE;
    dk_buffer_free(&log->row);
    dk_buffer_free(&log->cell);
    dk_buffer_free(&log->safe);
    free(log);
    watch->log = NULL;
    return result;
}
