#include "cli/values.h"
#include "runtime/access.h"

typedef dk_status write_fn(dk_drive *drive, const char *name, unsigned flags, const dk_value *value, dk_error *error);

/* Hands one NAME=VALUE to dk_drive_check or dk_drive_write. */
static dk_status apply(struct cli *cli, write_fn *step, const char *assignment, dk_error *error)
{
    struct dk_buffer name = {0};
    dk_value value = {0};
    dk_status status = values_split(assignment, &name, &value, error);
    if (status == DK_OK)
        status = step(cli->drive, dk_buffer_string(&name), cli_flag(cli, "raw") ? DK_RAW : 0, &value, error);
    dk_value_release(&value);
    dk_buffer_free(&name);
    return status;
}

static int check_all(struct cli *cli)
{
    int result = EXIT_DONE;
    for (int i = 1; i < cli->count; i++) {
        dk_error error;
        if (apply(cli, dk_drive_check, cli->arguments[i], &error) != DK_OK)
            result = cli_fail(&error);
    }
    if (result != EXIT_DONE && cli->count > 2)
        cli_note("nothing was written");
    return result;
}

static void note_rounding(struct dk_access *access)
{
    const struct dk_number *request = dk_value_number(&access->request), *sent = dk_value_number(&access->sent);
    if (!dk_access_was_rounded(access))
        return;
    const char *unit = dk_value_unit(&access->sent);
    cli_note("%s: %s was rounded to %s%s%s", access->view.name, dk_number_text(request).text, dk_number_text(sent).text,
             *unit ? " " : "", unit);
}

static void note_group(const struct cli *cli, const char *heading, int first, int end)
{
    struct dk_buffer names = {0};
    for (int i = first; i < end; i++)
        dk_buffer_printf(&names, "%s%.80s", i > first ? ", " : "", cli->arguments[i]);
    if (first < end)
        cli_note("%s: %s", heading, dk_buffer_string(&names));
    dk_buffer_free(&names);
}

static void note_outcome(const struct cli *cli, int failed, dk_outcome outcome)
{
    note_group(cli, "written", 1, failed + (outcome == DK_WRITTEN));
    note_group(cli, "perhaps written", failed, failed + (outcome == DK_MAYBE_WRITTEN));
    note_group(cli, "not written", failed + (outcome != DK_NOT_WRITTEN), cli->count);
}

static int run(struct cli *cli)
{
    int result = values_check_assignments(cli);
    if (result == EXIT_DONE)
        result = cli_open_drive(cli);
    if (result == EXIT_DONE)
        result = check_all(cli);

    for (int i = 1; result == EXIT_DONE && i < cli->count; i++) {
        dk_error error;
        if (apply(cli, dk_drive_write, cli->arguments[i], &error) == DK_OK) {
            note_rounding(dk_drive_latest(cli->drive));
            continue;
        }
        result = cli_fail(&error);
        if (cli->count > 2)
            note_outcome(cli, i, error.outcome);
    }
    return result;
}

const struct cli_command write_command = {
    .name = "write",
    .usage = "FILE NAME=VALUE... --bus BUS",
    .summary = "write variables to a drive, within their limits",
    .details = "VALUE is a number in the variable's units, a label, labels of bits joined by |, text or hex bytes.\n"
               "All values are checked first, as far as that needs no method. They are then written in order, and\n"
               "the first failure stops the rest.",
    .example = "drivekit write inverter.xml speed_setpoint=1500 control_mode=vector --bus sim\n"
               "drivekit write inverter.xml 0x2100,1:u16=0x1F --bus socketcan:can0 --node 5",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 2,
    .most = CLI_ANY,
    .flags = {{"raw", 0, NULL, "bypass scale, limits and methods"}},
    .run = run,
};
