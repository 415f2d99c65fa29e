#include "cli/watch/watch.h"

#include "cli/values.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#define DEFAULT_RATE 5.0

/* `number` stays as it is without the flag. */
static int read_decimal(const struct cli *cli, const char *name, double least, double most, double *number)
{
    const char *text = cli_flag(cli, name);
    struct dk_number exact;
    if (!text)
        return EXIT_DONE;
    enum dk_parse parsed = dk_number_parse(dk_span_of(text), &exact);
    if (parsed != DK_PARSED && parsed != DK_PARSED_COMMA)
        return cli_usage(cli, "--%s: '%s' %s", name, text, dk_parse_problem(parsed));
    *number = dk_number_to_double(&exact);
    if (*number < least || *number > most)
        return cli_usage(cli, "--%s takes a number from %.10g to %.10g, not '%s'", name, least, most, text);
    return EXIT_DONE;
}

static int read_flags(struct watch *watch)
{
    static const char *const rivals[][2] = {{"rate", "interval"}, {"csv", "json"}, {"append", "overwrite"}};
    const struct cli *cli = watch->cli;
    for (size_t i = 0; i < DK_COUNT(rivals); i++)
        if (cli_flag(cli, rivals[i][0]) && cli_flag(cli, rivals[i][1]))
            return cli_usage(cli, "give --%s or --%s, not both", rivals[i][0], rivals[i][1]);
    if ((cli_flag(cli, "append") || cli_flag(cli, "overwrite")) && !cli_flag(cli, "output"))
        return cli_usage(cli, "--append and --overwrite need -o FILE");
    double rate = DEFAULT_RATE, interval = 0, duration = 0;
    if (read_decimal(cli, "rate", 0.0001, 10000, &rate) || read_decimal(cli, "interval", 0.1, 86400000, &interval) ||
        read_decimal(cli, "duration", 0.001, 1e9, &duration) || values_flag(cli, "count", 1, INT64_MAX, &watch->most))
        return EXIT_USAGE;
    watch->period = interval > 0 ? interval * 1000 : 1e6 / rate;
    watch->duration = (int64_t)(duration * 1e6 + 0.5);
    watch->flags = cli_flag(cli, "raw") ? DK_RAW : 0;
    return cli_guard_input(cli, cli->arguments[0], cli_flag(cli, "output"));
}

static bool wants_table(const struct cli *cli)
{
    const char *kind = getenv("TERM");
    bool traced = cli->options->trace && isatty(STDERR_FILENO);
    return isatty(STDOUT_FILENO) && !(kind && !strcmp(kind, "dumb")) && !traced && !cli_flag(cli, "output") &&
           !cli_flag(cli, "csv") && !cli_flag(cli, "json");
}

static int conclude(const struct watch *watch)
{
    bool needs_drive = false;
    for (size_t i = 0; i < watch->count; i++)
        needs_drive |= !watch->variables[i].local;
    if (watch->skipped)
        cli_note("%" PRIu64 " of %" PRIu64 " rounds were skipped for lack of time", watch->skipped,
                 watch->skipped + watch->rounds);
    if (watch->ever_read || !needs_drive)
        return EXIT_DONE;
    const char *cause = watch->round.gap ? watch->round.cause.message : dk_buffer_string(&watch->variables[0].reason);
    cli_note("nothing was read from node %u%s%s", watch->node, *cause ? ": " : "", cause);
    return EXIT_BUS;
}

static int run(struct cli *cli)
{
    struct watch watch = {.cli = cli};
    int result = read_flags(&watch);
    if (result == EXIT_DONE)
        result = cli_open_drive(cli);
    if (result != EXIT_DONE)
        return result;
    watch.stop = cli_catch_interrupt(cli);
    watch.node = dk_drive_node(cli->drive);
    result = watch_choose(&watch);
    if (result == EXIT_DONE)
        result = wants_table(cli) ? watch_table_open(&watch) : watch_log_open(&watch);
    if (result == EXIT_DONE)
        result = watch_run(&watch);
    watch_table_close(&watch);
    if (watch_log_close(&watch) != EXIT_DONE)
        result = EXIT_REFUSED;
    if (result == EXIT_DONE)
        result = conclude(&watch);
    watch_free_variables(&watch);
    dk_buffer_free(&watch.news);
    return result;
}

const struct cli_command watch_command = {
    .name = "watch",
    .usage = "FILE [NAME...] --bus BUS",
    .summary = "show live values in a table, or log them as CSV or JSON lines",
    .details =
        "NAME is as for `read`, or a pattern with * or ?. Without one, the DYNAMIC and ALARM variables are read.\n"
        "A terminal gets a table (q quits, arrows scroll); a pipe or a file gets CSV.\n"
        "It carries on through a silence, a restart or a lost link, and marks the gap.",
    .example = "drivekit watch inverter.xml --bus sim\n"
               "drivekit watch inverter.xml status '*current*' --rate 50 --duration 10 -o run.csv --bus socketcan:can0",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 1,
    .most = CLI_ANY,
    .flags = {{"rate", 0, "HZ", "rounds a second (default 5)"},
              {"interval", 0, "MS", "or the time from one round's start to the next"},
              {"count", 0, "N", "stop after N rounds"},
              {"duration", 0, "S", "stop after S seconds"},
              {"output", 'o', "FILE", "log to FILE, which must be new or empty"},
              {"append", 0, NULL, "add to FILE, if it has the same columns"},
              {"overwrite", 0, NULL, "replace FILE"},
              {"csv", 0, NULL, "print CSV, even on a terminal"},
              {"json", 0, NULL, "print a line of JSON for each round"},
              {"raw", 0, NULL, "bypass scale and methods"}},
    .run = run,
};
