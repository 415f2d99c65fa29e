#include "cli/progress.h"
#include "cli/restore_report.h"

static void show_progress(void *context, size_t done, size_t total)
{
    progress_show(context, "restore", done, total, "values");
}

static int restore_saved(struct cli *cli, struct dk_saved *saved)
{
    struct progress progress;
    struct dk_restore restore = {
        .drive = cli->drive,
        .saved = saved,
        .also = cli_flag(cli, "also"),
        .exclude = cli_flag(cli, "exclude"),
        .dry_run = cli_flag(cli, "dry-run") != NULL,
        .store = cli_flag(cli, "store") != NULL,
        .progress = show_progress,
        .context = &progress,
    };
    dk_error error;
    progress_start(&progress, cli);
    dk_status status = dk_restore_plan(&restore, &error);
    bool planned = status == DK_OK;
    if (planned && !restore.dry_run)
        status = dk_restore_run(&restore, &error);
    progress_clear(&progress);
    int result = restore_report(cli, &restore, planned, status == DK_OK ? NULL : &error);
    dk_restore_free(&restore);
    return result;
}

static int run(struct cli *cli)
{
    int result = cli_open_drive(cli);
    if (result != EXIT_DONE)
        return result;
    struct dk_saved saved = {0};
    dk_error error;
    dk_status status =
        dk_saved_load(cli->arguments[1], dk_drive_parts(cli->drive)->dkd, dk_drive_node(cli->drive), &saved, &error);
    cli_note_lines(&saved.doubts);
    result = status == DK_OK ? restore_saved(cli, &saved) : cli_fail(&error);
    dk_saved_free(&saved);
    return result;
}

const struct cli_command restore_command = {
    .name = "restore",
    .usage = "FILE SAVED --bus BUS",
    .summary = "load saved settings into a drive",
    .details = "SAVED is a backup, another tool's DCF or a DRIVEPAR.TXT. The identity and every value are checked\n"
               "before the first write. Only settings that differ are written, never commands or setpoints, and\n"
               "each is read back. After a failure, run it again. PATTERNS are names, labels or addresses, with *\n"
               "and ?, joined by |. --force overrides the identity and nothing else.",
    .example = "drivekit restore drive.eds axis1.dcf --bus socketcan:can0 --node 5 --dry-run\n"
               "drivekit restore drive.eds axis1.dcf --bus socketcan:can0 --node 5 --store",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 2,
    .most = 2,
    .flags = {{"dry-run", 0, NULL, "print the plan and write nothing"},
              {"store", 0, NULL, "after complete success, save to the drive's non-volatile memory"},
              {"exclude", 0, "PATTERNS", "leave these as they are"},
              {"also", 0, "PATTERNS", "restore these, though they look like commands"},
              {"json", 0, NULL, "print the result as JSON"}},
    .once = ", with | between its patterns",
    .run = run,
};
