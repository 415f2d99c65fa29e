#include "cli/values.h"
#include "runtime/access.h"

static int worse(int a, int b)
{
    return a > b ? a : b;
}

static int run(struct cli *cli)
{
    int result = cli_open_drive(cli);
    if (result != EXIT_DONE)
        return result;
    unsigned flags = cli_flag(cli, "raw") ? DK_RAW : 0;
    bool as_json = cli_flag(cli, "json");
    struct dk_buffer out = {0};
    struct json json = {.out = &out, .break_depth = 1};
    dk_value value = {0};

    if (as_json)
        json_open(&json, NULL, '[');
    for (int i = 1; i < cli->count; i++) {
        dk_error error;
        dk_status status = dk_drive_read(cli->drive, cli->arguments[i], flags, &value, &error);
        if (status != DK_OK)
            result = worse(result, cli_fail(&error));
        if (status == DK_ERROR_LINK || status == DK_ERROR_INTERRUPTED)
            break;
        if (status != DK_OK)
            continue;
        const char *name = dk_drive_latest(cli->drive)->view.name;
        if (as_json) {
            values_add_object(&json, name, &value);
            continue;
        }
        /* At once, since the next one may wait for a timeout. */
        values_add_text(&out, name, &value);
        dk_buffer_char(&out, '\n');
        result = worse(result, cli_output(NULL, &out));
        dk_buffer_clear(&out);
    }
    if (as_json) {
        json_close(&json, ']');
        result = worse(result, cli_output(NULL, &out));
    }
    dk_value_release(&value);
    dk_buffer_free(&out);
    return result;
}

const struct cli_command read_command = {
    .name = "read",
    .usage = "FILE NAME... --bus BUS",
    .summary = "read variables from a drive, in their units",
    .details = "NAME is a variable's name, its address (0x6041,0), or an address and a type (0x2000,1:u16).\n"
               "Where one fails, the others are still read.",
    .example = "drivekit read inverter.xml status current_limit --bus sim\n"
               "drivekit read inverter.xml 0x2000,2 --raw --json --bus socketcan:can0 --node 5",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 2,
    .most = CLI_ANY,
    .flags = {{"json", 0, NULL, "print JSON"}, {"raw", 0, NULL, "bypass scale and methods"}},
    .run = run,
};
