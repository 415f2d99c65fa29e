#include "cli/findings.h"

/* False for a mistake in the options, which would be the same for every file. */
static bool check_file(struct cli *cli, const char *path, struct findings *findings)
{
    dk_dict *dict = NULL;
    dk_error error;
    unsigned errors = findings->errors;
    dk_status status = dk_dict_open(path, cli->options, &dict, &error);
    dk_dict_close(dict);
    if (status == DK_ERROR_USAGE) {
        cli_fail(&error);
        return false;
    }
    if (status != DK_OK && findings->errors == errors)
        findings_receive(findings, &(dk_diagnostic){.file = path,
                                                    .severity = "error",
                                                    .rule = dk_rules[DK_RULE_UNREADABLE_FILE].name,
                                                    .message = error.message});
    findings_end_file(findings);
    return true;
}

static const char *plural(unsigned count)
{
    return count == 1 ? "" : "s";
}

static int run(struct cli *cli)
{
    bool json = cli_flag(cli, "json");
    struct findings findings;
    findings_start(&findings, json ? FINDINGS_JSON : FINDINGS_TEXT, json ? stdout : stderr);
    findings.unfolded = cli_flag(cli, "all");
    dk_options_set_diagnostics(cli->options, findings_receive, &findings);
    unsigned clean = 0;
    for (int i = 0; i < cli->count; i++) {
        unsigned before = findings.errors + findings.warnings;
        if (!check_file(cli, cli->arguments[i], &findings)) {
            findings_finish(&findings);
            return EXIT_USAGE;
        }
        clean += findings.errors + findings.warnings == before;
    }
    if (!findings_finish(&findings))
        return cli_fail(&(dk_error){.code = DK_ERROR_MEMORY, .message = "out of memory"});
    if (!json && cli->count > 1)
        fprintf(stderr, "%d files checked, %u clean: ", cli->count, clean);
    if (!json && (cli->count > 1 || !clean))
        fprintf(stderr, "%u error%s, %u warning%s\n", findings.errors, plural(findings.errors), findings.warnings,
                plural(findings.warnings));
    return findings.errors || (findings.warnings && cli_flag(cli, "strict")) ? EXIT_REFUSED : EXIT_DONE;
}

const struct cli_command check_command = {
    .name = "check",
    .usage = "FILE... [--strict] [--json]",
    .summary = "Report what is wrong in descriptions, and where",
    .details =
        "An error means that no trustworthy dictionary can be made. A slip that has a safe reading is a warning.\n"
        "A clean file prints nothing.",
    .example = "drivekit check inverter.xml vendor.eds --strict",
    .groups = DK_FOR_FILE,
    .least = 1,
    .most = CLI_ANY,
    .flags = {{"strict", 0, NULL, "exit with 1 on warnings too"},
              {"all", 0, NULL, "show every finding, where many of one rule would fold into a count"},
              {"json", 0, NULL, "print the findings as JSON on standard output"}},
    .run = run,
};
