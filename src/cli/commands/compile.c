#include "cli/cli.h"

#include <string.h>

static int run(struct cli *cli)
{
    const char *output = cli_flag(cli, "output");
    if (!output)
        return cli_usage(cli, "name the dictionary to write with -o");
    dk_error error;
    int status = cli_guard_input(cli, cli->arguments[0], output);
    if (status == EXIT_DONE)
        status = cli_open_dict(cli);
    if (status == EXIT_DONE && dk_dict_save(cli->dict, strcmp(output, "-") ? output : "/dev/stdout", &error) != DK_OK)
        status = cli_fail(&error);
    return status;
}

const struct cli_command compile_command = {
    .name = "compile",
    .usage = "FILE -o OUT.dkd",
    .summary = "compile a description and its imports into one dictionary",
    .details = "Every command takes the dictionary in place of the description. It holds all languages.\n"
               "After an error, an existing OUT.dkd is untouched.",
    .example = "drivekit compile inverter.xml -I common -o inverter.dkd",
    .groups = DK_FOR_FILE,
    .least = 1,
    .most = 1,
    .flags = {{"output", 'o', "OUT.dkd", "the dictionary to write"}},
    .run = run,
};
