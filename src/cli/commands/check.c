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

static int list_rules(const struct cli *cli)
{
    uint8_t severities[DK_RULE_COUNT];
    dk_error error;
    if (dk_rule_severities(cli->options, severities, &error) != DK_OK)
        return cli_fail(&error);
    struct dk_buffer out = {0};
    struct dk_json json = {.out = &out, .break_depth = 1};
    bool as_json = cli_flag(cli, "json");
    if (as_json)
        dk_json_open(&json, NULL, '[');
    for (enum dk_rule rule = 0; rule < DK_RULE_COUNT; rule++) {
        const char *severity = dk_severity_name(severities[rule]);
        if (!as_json) {
            dk_buffer_printf(&out, "%-24s %-8s %s\n", dk_rules[rule].name, severity, dk_rules[rule].explanation);
            continue;
        }
        dk_json_open(&json, NULL, '{');
        dk_json_text(&json, "rule", dk_rules[rule].name);
        dk_json_text(&json, "severity", severity);
        dk_json_text(&json, "explanation", dk_rules[rule].explanation);
        dk_json_close(&json, '}');
    }
    if (as_json)
        dk_json_close(&json, ']');
    int status = cli_output(NULL, &out);
    dk_buffer_free(&out);
    return status;
}

static int run(struct cli *cli)
{
    uint8_t severities[DK_RULE_COUNT];
    dk_error error;
    if (cli_flag(cli, "json") && cli_flag(cli, "sarif"))
        return cli_usage(cli, "give either --json or --sarif");
    if (cli_flag(cli, "list-rules"))
        return list_rules(cli);
    if (!cli->count)
        return cli_usage(cli, "name the files to check");
    if (dk_rule_severities(cli->options, severities, &error) != DK_OK)
        return cli_fail(&error);

    enum findings_style style = cli_flag(cli, "json")    ? FINDINGS_JSON
                                : cli_flag(cli, "sarif") ? FINDINGS_SARIF
                                                         : FINDINGS_TEXT;
    bool json = style != FINDINGS_TEXT;
    struct findings findings;
    findings_start(&findings, style, json ? stdout : stderr);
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
    .usage = "FILE... [--strict] [--json | --sarif]",
    .summary = "report what is wrong in descriptions, and where",
    .details =
        "An error means that no trustworthy dictionary can be made. A slip that has a safe reading is a warning.\n"
        "A clean file prints nothing.",
    .example = "drivekit check inverter.xml vendor.eds --strict\ndrivekit check vendor.eds -W no-zero-range -W "
               "error=standard-type",
    .groups = DK_FOR_FILE,
    .most = CLI_ANY,
    .flags = {{"strict", 0, NULL, "exit with 1 on warnings too"},
              {"all", 0, NULL, "show every finding, where many of one rule would fold into a count"},
              {"json", 0, NULL, "print the findings as JSON on standard output"},
              {"sarif", 0, NULL, "the same as SARIF 2.1.0, for code scanning"},
              {"list-rules", 0, NULL, "print each rule with its severity and meaning"}},
    .run = run,
};
