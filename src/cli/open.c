/* Opening the file, the bus and the drive that a command names. */
#include "cli/cli.h"

#include "api/library.h"
#include "cli/findings.h"

int cli_open_file(struct cli *cli, const char *path, dk_dict **dict)
{
    struct findings findings;
    dk_error error;
    findings_start(&findings, FINDINGS_ERRORS, stderr);
    dk_options_set_diagnostics(cli->options, findings_receive, &findings);
    dk_status status = dk_dict_open(path, cli->options, dict, &error);
    dk_options_set_diagnostics(cli->options, NULL, NULL);
    findings_end_file(&findings);
    findings_finish(&findings);
    if (status == DK_ERROR_DESCRIPTION && findings.errors) {
        cli_note("%s has %u error%s", path, findings.errors, findings.errors == 1 ? "" : "s");
        return EXIT_REFUSED;
    }
    if (status != DK_OK)
        return cli_fail(&error);
    if (findings.warnings)
        cli_note("%s has %u warning%s; `drivekit check` shows %s", path, findings.warnings,
                 findings.warnings == 1 ? "" : "s", findings.warnings == 1 ? "it" : "them");
    return EXIT_DONE;
}

int cli_open_library(struct cli *cli, struct dk_library **library)
{
    dk_error error;
    if (dk_library_open(cli->options, library, &error) != DK_OK)
        return cli_fail(&error);
    for (size_t i = 0; dk_library_problem(*library, i); i++)
        cli_note("not in the library: %s", dk_library_problem(*library, i));
    return EXIT_DONE;
}

static int open_match(struct cli *cli, const struct dk_library *library, const struct dk_node_identity *identity)
{
    struct dk_match match = dk_library_match(library, cli->bus, identity);
    struct dk_buffer words = {0};
    dk_match_describe(&match, identity, &words);
    /* A file that does not compile may be the overlay whose limits are meant to hold. */
    bool usable = match.fit > DK_FIT_NEWER && !match.rival && !dk_library_problem(library, 0);
    if (usable)
        cli_note("using %s", dk_buffer_string(&words));
    else if (match.fit > DK_FIT_NEWER)
        cli_note("auto will not choose for node %u while the library has %s: %s; name the file instead", identity->node,
                 match.rival ? "two candidates" : "a broken file", dk_buffer_string(&words));
    else if (identity->known[DK_ID_VENDOR] && identity->known[DK_ID_PRODUCT])
        cli_note("node %u (vendor 0x%X, product 0x%X) has %s; name a file, or add its folder to DRIVEKIT_PATH",
                 identity->node, (unsigned)identity->numbers[DK_ID_VENDOR], (unsigned)identity->numbers[DK_ID_PRODUCT],
                 dk_buffer_string(&words));
    else
        cli_note("node %u does not tell its vendor and product; name its description", identity->node);
    dk_buffer_free(&words);
    return usable ? cli_open_file(cli, match.path, &cli->dict) : EXIT_REFUSED;
}

static int open_automatically(struct cli *cli)
{
    struct dk_node_identity identity;
    struct dk_library *library = NULL;
    dk_error error;
    if (!(cli->command->groups & DK_FOR_BUS))
        return cli_usage(cli, "`auto` asks a drive who it is, and %s has no bus; `drivekit scan` names the file",
                         cli->command->name);
    int status = cli_open_bus(cli);
    if (status == EXIT_DONE &&
        dk_identify(cli->bus, dk_bus_node(cli->bus, cli->options),
                    (uint32_t)dk_option_number(cli->options, DK_OPTION_TIMEOUT, 0), &identity, &error) != DK_OK)
        status = cli_fail(&error);
    if (status == EXIT_DONE)
        status = cli_open_library(cli, &library);
    if (status == EXIT_DONE)
        status = open_match(cli, library, &identity);
    dk_library_close(library);
    return status;
}

int cli_open_dict(struct cli *cli)
{
    if (cli->dict)
        return EXIT_DONE;
    return strcmp(cli->arguments[0], "auto") ? cli_open_file(cli, cli->arguments[0], &cli->dict)
                                             : open_automatically(cli);
}

static int need_bus(const struct cli *cli)
{
    if (cli->bus_name)
        return EXIT_DONE;
    return cli_usage(cli, "name the bus with --bus or DRIVEKIT_BUS; `--bus sim` is a simulated drive");
}

int cli_open_bus(struct cli *cli)
{
    dk_error error;
    if (cli->bus)
        return EXIT_DONE;
    if (need_bus(cli) != EXIT_DONE)
        return EXIT_USAGE;
    cli_catch_interrupt(cli);
    return dk_bus_open(cli->bus_name, cli->dict, cli->options, &cli->bus, &error) == DK_OK ? EXIT_DONE
                                                                                           : cli_fail(&error);
}

int cli_open_drive(struct cli *cli)
{
    dk_error error;
    int status = need_bus(cli);
    if (status == EXIT_DONE)
        status = cli_open_dict(cli);
    if (status == EXIT_DONE)
        status = cli_open_bus(cli);
    if (status == EXIT_DONE && dk_drive_open(cli->dict, cli->bus, cli->options, &cli->drive, &error) != DK_OK)
        status = cli_fail(&error);
    return status;
}

static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
    if (interrupted) {
        signal(number, SIG_DFL);
        raise(number);
    }
    interrupted = 1;
}

volatile sig_atomic_t *cli_catch_interrupt(struct cli *cli)
{
    /* Without SA_RESTART, so that a wait ends at once. */
    struct sigaction action = {.sa_handler = on_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    dk_options_set_interrupt(cli->options, &interrupted);
    return &interrupted;
}
