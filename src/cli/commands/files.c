#include "protocol/files.h"
#include "base/file.h"
#include "base/json.h"
#include "cli/cli.h"
#include "cli/progress.h"

#include <unistd.h>

static const struct {
    const char *word, *arguments;
    int least, most;
} actions[] = {
    [DK_FILES_LIST] = {"ls", "no name", 1, 1},
    [DK_FILES_GET] = {"get", "NAME [LOCAL]", 2, 3},
    [DK_FILES_PUT] = {"put", "NAME [LOCAL]", 2, 3},
    [DK_FILES_REMOVE] = {"rm", "one NAME", 2, 2},
};

static void watch(const struct dk_files_job *job)
{
    struct dk_files_progress now = dk_files_progress(job);
    char label[40];
    if (!now.doing)
        return;
    snprintf(label, sizeof label, "%s %s", now.doing, job->drive_name);
    progress_show(job->context, label, now.moved, now.total, "bytes");
}

static int print_list(const struct dk_buffer *entries, bool as_json)
{
    struct dk_buffer out = {0};
    struct dk_json json = {.out = &out, .break_depth = 1};
    if (as_json)
        dk_json_open(&json, NULL, '[');
    for (size_t at = 0; at < entries->size; at += sizeof(struct dk_files_entry)) {
        struct dk_files_entry entry;
        memcpy(&entry, entries->data + at, sizeof entry);
        if (as_json) {
            dk_json_open(&json, NULL, '{');
            dk_json_text(&json, "name", entry.name);
            dk_json_int(&json, "size", (int64_t)entry.size);
            dk_json_close(&json, '}');
        } else {
            size_t length = strlen(entry.name);
            dk_buffer_printable(&out, entry.name, length);
            dk_buffer_printf(&out, " %*zu\n", (int)(20 - length), entry.size);
        }
    }
    if (as_json)
        dk_json_close(&json, ']');
    int result = cli_output(NULL, &out);
    dk_buffer_free(&out);
    return result;
}

static int perform(struct cli *cli, struct dk_files_job *job, const char *local)
{
    const char *description = cli_flag(cli, "file");
    if (!description && cli->bus_name && dk_same_text(cli->bus_name, "sim"))
        return cli_usage(cli, "--bus sim needs --file FILE, a description of the drive to simulate");
    int result = description ? cli_open_file(cli, description, &cli->dict) : EXIT_DONE;
    if (result == EXIT_DONE)
        result = cli_open_bus(cli);
    if (result != EXIT_DONE)
        return result;

    struct progress progress;
    progress_start(&progress, cli);
    job->context = &progress;
    job->node = dk_bus_node(cli->bus, cli->options);
    job->timeout = (uint32_t)dk_option_number(cli->options, DK_OPTION_TIMEOUT, 0);
    job->replace = job->close_open = dk_option_on(cli->options, DK_OPTION_FORCE);
    dk_status status = dk_files_run(cli->bus, job, watch);
    job->context = NULL;
    progress_clear(&progress);
    if (job->lost)
        dk_files_rescue(job, &job->error);
    if (status != DK_OK)
        result = cli_fail(&job->error);
    else if (job->action == DK_FILES_LIST)
        result = print_list(&job->entries, cli_flag(cli, "json"));
    else if (job->action == DK_FILES_GET)
        result = cli_output(local, &job->content);
    return result;
}

static int run(struct cli *cli)
{
    size_t action = 0;
    while (action < DK_COUNT(actions) && strcmp(cli->arguments[0], actions[action].word) != 0)
        action++;
    if (action == DK_COUNT(actions))
        return cli_usage(cli, "\"%s\" is not ls, get, put or rm", cli->arguments[0]);
    if (cli->count < actions[action].least || cli->count > actions[action].most)
        return cli_usage(cli, "%s takes %s", actions[action].word, actions[action].arguments);
    if (action != DK_FILES_LIST && cli_flag(cli, "json"))
        return cli_usage(cli, "--json is for ls");

    struct dk_files_job job = {.action = (enum dk_files_action)action};
    struct dk_buffer content = {0};
    const char *local = cli->arguments[cli->count - 1];
    if (action != DK_FILES_LIST)
        job.name = action == DK_FILES_PUT && cli->count == 2 ? dk_file_name(local) : cli->arguments[1];
    dk_error error;
    dk_status status = dk_files_check(&job, &error);
    if (status == DK_OK && action == DK_FILES_PUT)
        status = dk_file_read(strcmp(local, "-") == 0 ? "/dev/stdin" : local, &content, &error);
    job.bytes = (const uint8_t *)dk_buffer_string(&content);
    job.size = content.size;
    int result = status == DK_OK ? perform(cli, &job, local) : cli_fail(&error);
    dk_files_release(&job);
    dk_buffer_free(&content);
    return result;
}

const struct cli_command files_command = {
    .name = "files",
    .usage = "ls|get|put|rm [NAME [LOCAL]] --bus BUS",
    .summary = "list, fetch, store and remove the files of an Infranor drive",
    .details = "NAME is the 8.3 name on the drive. LOCAL is the file here: NAME by default, and - for standard input\n"
               "or output. put verifies by reading back, and replaces a file only with --force.",
    .example = "drivekit files ls --bus serial:/dev/ttyUSB0\n"
               "drivekit files get DRIVEPAR.TXT axis5.txt --bus socketcan:can0 --node 5",
    .groups = DK_FOR_BUS,
    .least = 1,
    .most = 3,
    .flags = {{"json", 0, NULL, "print the list as JSON"},
              {"file", 0, "FILE", "the description of the drive that --bus sim simulates"}},
    .run = run,
};
