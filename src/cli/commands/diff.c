#include "api/dict.h"
#include "cli/changes.h"

static int run(struct cli *cli)
{
    dk_dict *second = NULL;
    int status = cli_open_dict(cli);
    if (status == EXIT_DONE)
        status = cli_open_file(cli, cli->arguments[1], &second);
    if (status != EXIT_DONE)
        return status;

    struct dk_viewpoint before = dk_viewpoint_of(&cli->dict->dkd, cli->options);
    struct dk_viewpoint after = dk_viewpoint_of(&second->dkd, cli->options);
    struct changes changes;
    dk_error error;
    changes_start(&changes, cli);
    if (dk_compare(&before, &after, changes_receive, &changes, &error) != DK_OK)
        status = cli_fail(&error);
    dk_dict_close(second);
    return changes_finish(&changes, status);
}

const struct cli_command diff_command = {
    .name = "diff",
    .usage = "OLD NEW [--breaking] [--json]",
    .summary = "compare two descriptions of any formats by meaning",
    .details = "Marks what would break a client written against OLD. Exits with 0 when nothing differs, else with 1.",
    .example = "drivekit diff servo-1.2.eds servo-1.3.xdd --breaking",
    .groups = DK_FOR_FILE,
    .least = 2,
    .most = 2,
    .flags = {{"breaking", 0, NULL, "exit with 1 only for differences that would break a client"},
              {"json", 0, NULL, "print the differences as JSON"}},
    .run = run,
};
