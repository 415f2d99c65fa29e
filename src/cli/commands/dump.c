#include "view/dump.h"
#include "api/dict.h"
#include "cli/cli.h"

static int run(struct cli *cli)
{
    int result = cli_open_dict(cli);
    if (result != EXIT_DONE)
        return result;
    struct dk_buffer out = {0};
    struct dk_json json = {.out = &out, .break_depth = 2};
    struct dk_dump dump = {
        .json = &json,
        .from = dk_viewpoint_of(&cli->dict->dkd, cli->options),
        .filtered = dk_option_text(cli->options, DK_OPTION_LEVEL) || dk_option_text(cli->options, DK_OPTION_SET),
    };
    dk_json_open(&json, NULL, '{');
    dk_dump_all(&dump);
    dk_json_close(&json, '}');
    result = cli_output(NULL, &out);
    dk_buffer_free(&out);
    return result;
}

const struct cli_command dump_command = {
    .name = "dump",
    .usage = "FILE [--json]",
    .summary = "print everything in a description as JSON",
    .details = "Limits and defaults are in each variable's units. Nothing is hidden unless --level or --set is given.",
    .example = "drivekit dump inverter.xml --json --lang de",
    .groups = DK_FOR_FILE,
    .least = 1,
    .most = 1,
    .flags = {{"json", 0, NULL, "print JSON, which is the only form"}},
    .run = run,
};
