/* A raw write on its way to the judge: the node's description and, where that matters, the value that it replaces. */
#include "server/drives/drives.h"

#include <stdlib.h>

struct trial {
    struct dk_job job; /* only its server and its dictionary count once that is known */
    struct dk_request *write;
    void (*verdict)(struct dk_request *request);
    struct dk_request read;
    struct dk_buffer present;
};

/* Returns whether a refusal depends on what the drive holds. */
static bool judge(const struct dk_server *server, const dk_dict *dict, struct dk_transfer *write,
                  const struct dk_buffer *present)
{
    struct dk_viewpoint from = dk_drives_viewpoint(server, dict, write->node);
    bool depends = false;
    dk_error error;
    write->error.code = DK_OK;
    bool typed =
        write->address.kind == DKD_PATH_OBJECT && server->protocol && server->protocol->medium != DK_MEDIUM_CAN;
    if (dk_drives_judge(&from, dict, write, typed, present, &depends, &error) == DK_OK)
        return false;
    write->error = error;
    dk_error_append(&write->error, "; the server holds raw writes to the description unless it runs with --unlimited");
    return depends;
}

static struct trial *new_trial(struct dk_server *server, struct dk_request *request,
                               void (*verdict)(struct dk_request *request))
{
    struct trial *trial = calloc(1, sizeof *trial);
    if (!trial) {
        dk_error_set(&request->transfer.error, DK_ERROR_MEMORY, "out of memory");
        verdict(request);
        return NULL;
    }
    trial->job.server = server;
    trial->write = request;
    trial->verdict = verdict;
    return trial;
}

static void end_trial(struct trial *trial)
{
    trial->verdict(trial->write);
    dk_buffer_free(&trial->present);
    free(trial);
}

/* If the value cannot be read, the first refusal stands. */
static void on_present(struct dk_request *read)
{
    struct trial *trial = read->context;
    if (read->transfer.error.code == DK_OK)
        judge(trial->job.server, trial->job.dict, &trial->write->transfer, &trial->present);
    end_trial(trial);
}

void dk_drives_guard_by(struct dk_server *server, const dk_dict *dict, struct dk_request *request,
                        void (*verdict)(struct dk_request *request))
{
    const struct dk_transfer *write = &request->transfer;
    if (server->settings->unlimited || !dict || !judge(server, dict, &request->transfer, NULL)) {
        verdict(request);
        return;
    }
    struct trial *trial = new_trial(server, request, verdict);
    if (!trial)
        return;
    trial->job.dict = dict;
    trial->read = (struct dk_request){
        .transfer = {.node = write->node,
                     .address = write->address,
                     .wire = write->wire,
                     .timeout = write->timeout,
                     .length = write->length,
                     .word_order = write->word_order,
                     .reply = &trial->present},
        .client = request->client,
        .checked = true, /* or it would queue behind the write */
        .done = on_present,
        .context = trial,
    };
    dk_server_submit(server, &trial->read);
}

static void on_described(struct dk_job *job)
{
    struct trial *trial = (struct trial *)job;
    dk_error *error = &trial->write->transfer.error;
    if (job->error.code == DK_OK || job->undescribed) {
        dk_drives_guard_by(job->server, job->dict, trial->write, trial->verdict);
        free(trial);
        return;
    }
    dk_error_set(error, job->error.code, "not written, since its limits are not known: %s", job->error.message);
    end_trial(trial);
}

void dk_drives_guard(struct dk_server *server, struct dk_request *request, void (*verdict)(struct dk_request *request))
{
    const struct dk_transfer *write = &request->transfer;
    /* Neither the database nor a Modbus device can say who it is. */
    bool nameless = write->address.kind == DKD_PATH_DATABASE || write->address.kind == DKD_PATH_HOLDING ||
                    write->address.kind == DKD_PATH_INPUT;
    if (server->settings->dict || server->settings->unlimited || nameless) {
        dk_drives_guard_by(server, server->settings->dict, request, verdict);
        return;
    }
    struct trial *trial = new_trial(server, request, verdict);
    if (!trial)
        return;
    trial->job.client = request->client;
    trial->job.node = write->node;
    trial->job.timeout = write->timeout;
    trial->job.need = DK_NEED_DESCRIPTION;
    trial->job.done = on_described;
    dk_job_submit(&trial->job);
}
