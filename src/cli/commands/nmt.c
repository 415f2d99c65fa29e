#include "protocol/canopen/nmt.h"
#include "base/clock.h"
#include "cli/values.h"

struct watch {
    struct cli *cli;
    int64_t began;
    uint64_t left;
    int result;
};

static void add_emergency(struct dk_json *json, const struct dk_nmt_event *event, const char *meaning)
{
    struct dk_buffer vendor = {0};
    dk_json_int(json, "code", event->code);
    dk_json_text(json, "text", meaning ? meaning : dk_emcy_text(event->code));
    dk_json_int(json, "register", event->error_register);
    dk_json_open(json, "register_bits", '[');
    for (unsigned bit = 0; bit < 8; bit++)
        if (event->error_register >> bit & 1)
            dk_json_text(json, NULL, dk_emcy_register_name(bit));
    dk_json_close(json, ']');
    dk_buffer_hex(&vendor, event->vendor, event->vendor_size);
    dk_json_text(json, "vendor", dk_buffer_string(&vendor));
    json->out->failed |= vendor.failed;
    dk_buffer_free(&vendor);
}

static void add_json(struct dk_buffer *out, const struct dk_nmt_event *event, const char *time, const char *meaning)
{
    static const char *const kinds[] = {[DK_NMT_BOOT_UP] = "boot-up",
                                        [DK_NMT_STATE] = "state",
                                        [DK_NMT_LOST] = "lost",
                                        [DK_NMT_EMERGENCY] = "emergency"};
    struct dk_json json = {.out = out};
    dk_json_open(&json, NULL, '{');
    if (time) {
        dk_json_text(&json, "event", kinds[event->kind]);
        dk_json_literal(&json, "time", time);
    }
    dk_json_int(&json, "node", event->node);
    if (event->kind == DK_NMT_STATE) {
        dk_json_text(&json, "state", dk_nmt_state_name(event->state));
        dk_json_int(&json, "code", event->state);
    } else if (event->kind == DK_NMT_LOST) {
        dk_json_int(&json, "silence_ms", event->silence);
    } else if (event->kind == DK_NMT_EMERGENCY) {
        add_emergency(&json, event, meaning);
    }
    dk_json_close(&json, '}');
}

/* `time` is NULL for the answer to a question. */
static int print_event(const struct cli *cli, const struct dk_nmt_event *event, const char *time)
{
    struct dk_buffer out = {0}, label = {0};
    const char *meaning = values_fault_label(cli, event->code, &label);
    if (cli_flag(cli, "json")) {
        add_json(&out, event, time, meaning);
    } else {
        char text[400];
        dk_nmt_event_text(event, meaning, text, sizeof text);
        if (time)
            dk_buffer_printf(&out, "%s ", time);
        dk_buffer_printable(&out, text, strlen(text));
        dk_buffer_char(&out, '\n');
    }
    int result = cli_output(NULL, &out);
    fflush(stdout);
    dk_buffer_free(&out);
    dk_buffer_free(&label);
    return result;
}

static void report(void *context, const struct dk_nmt_event *event)
{
    struct watch *watch = context;
    if (!watch->left || watch->result != EXIT_DONE)
        return;
    watch->left--;
    watch->result = print_event(watch->cli, event, values_seconds(dk_clock_now() - watch->began).text);
}

static int monitor_nodes(struct cli *cli, uint64_t count)
{
    dk_error error;
    struct watch watch = {cli, dk_clock_now(), count, EXIT_DONE};
    struct dk_nmt_monitor monitor = {
        .node = (unsigned)dk_option_number(cli->options, DK_OPTION_NODE, DK_NMT_ALL),
        .lost_after = (uint32_t)dk_option_number(cli->options, DK_OPTION_TIMEOUT, 0),
        .report = report,
        .context = &watch,
    };
    const volatile sig_atomic_t *interrupted = cli_catch_interrupt(cli);
    dk_nmt_monitor_start(cli->bus, &monitor);
    while (watch.left && watch.result == EXIT_DONE && !*interrupted)
        if (dk_bus_wait(cli->bus, DK_NEVER, &error) != DK_OK)
            watch.result = cli_fail(&error);
    dk_nmt_monitor_stop(&monitor);
    return watch.result;
}

static int show_state(struct cli *cli)
{
    dk_error error;
    struct dk_nmt_event event = {.kind = DK_NMT_STATE,
                                 .node = (unsigned)dk_option_number(cli->options, DK_OPTION_NODE, DK_DEFAULT_NODE)};
    if (dk_nmt_ask_state(cli->bus, cli->options, &event.state, &error) != DK_OK)
        return cli_fail(&error);
    return print_event(cli, &event, NULL);
}

/* Beside the NMT commands, whose numbers are bytes. */
enum { NO_ACTION = 0, STATE = 256, MONITOR = 257 };

static unsigned action_of(const char *word)
{
    for (unsigned command = 1; command < STATE; command++)
        if (dk_nmt_command_name(command) && dk_same_text(word, dk_nmt_command_name(command)))
            return command;
    return dk_same_text(word, "state") ? STATE : dk_same_text(word, "monitor") ? MONITOR : NO_ACTION;
}

static int check_usage(const struct cli *cli, unsigned action)
{
    bool all = cli_flag(cli, "all"), one = dk_option_text(cli->options, DK_OPTION_NODE);
    if (action == NO_ACTION)
        return cli_usage(cli, "'%s' is none of start, stop, preop, reset, reset-comm, state and monitor",
                         cli->arguments[0]);
    if (dk_option_text(cli->options, DK_OPTION_NODES) && !dk_same_text(cli->bus_name ? cli->bus_name : "", "sim"))
        return cli_usage(cli, "nmt takes one node by --node, or --all, but no list");
    if (all && one)
        return cli_usage(cli, "give --node or --all, not both");
    if (all && action == STATE)
        return cli_usage(cli, "state asks one node; `drivekit nmt monitor` shows all that send heartbeats");
    if (!all && !one && action < STATE)
        return cli_usage(cli, "name the node with --node N, or all nodes with --all");
    if (cli_flag(cli, "count") && action != MONITOR)
        return cli_usage(cli, "--count is for monitor");
    return EXIT_DONE;
}

static int run(struct cli *cli)
{
    /* Other commands take the file first, so it may stand on either side. */
    int word =
        cli->count == 2 && action_of(cli->arguments[0]) == NO_ACTION && action_of(cli->arguments[1]) != NO_ACTION;
    unsigned action = action_of(cli->arguments[word]);
    uint64_t count = UINT64_MAX;
    dk_error error;
    int result = check_usage(cli, action);
    if (result == EXIT_DONE)
        result = values_flag(cli, "count", 1, UINT32_MAX, &count);
    if (result == EXIT_DONE && cli->count == 2)
        result = cli_open_file(cli, cli->arguments[!word], &cli->dict);
    if (result == EXIT_DONE)
        result = cli_open_bus(cli);
    if (result != EXIT_DONE)
        return result;
    if (dk_nmt_check_bus(cli->bus, &error) != DK_OK)
        return cli_fail(&error);
    if (action == STATE)
        return show_state(cli);
    if (action == MONITOR)
        return monitor_nodes(cli, count);
    unsigned node = (unsigned)dk_option_number(cli->options, DK_OPTION_NODE, DK_NMT_ALL);
    return dk_nmt_send(cli->bus, (enum dk_nmt_command)action, node, &error) == DK_OK ? EXIT_DONE : cli_fail(&error);
}

const struct cli_command nmt_command = {
    .name = "nmt",
    .usage = "start|stop|preop|reset|reset-comm|state|monitor [FILE] --bus BUS",
    .summary = "start, stop and reset CANopen nodes, and watch their states and emergencies",
    .details = "The five commands need --node N or --all; no node confirms them. `state` asks one node.\n"
               "`monitor` sends nothing, and prints boot-ups, states, lost heartbeats and emergencies until Ctrl-C.\n"
               "FILE gives the texts of fault codes, and the drive for --bus sim.",
    .example = "drivekit nmt start --node 5 --bus socketcan:can0\n"
               "drivekit nmt state inverter.xml --bus sim\n"
               "drivekit nmt monitor --json --bus socketcan:can0",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 1,
    .most = 2,
    .flags = {{"all", 0, NULL, "command every node on the bus"},
              {"count", 0, "N", "monitor: end after N events"},
              {"json", 0, NULL, "print JSON, one object a line"}},
    .run = run,
};
