/* The files service: a drive's files, one job to a node at a time. */
#include "protocol/files.h"

#include "base/clock.h"
#include "server/server.h"

#include <stdlib.h>

/* In ms. docs/server-drives.md lists them. */
enum { TICK = 50, PROGRESS_INTERVAL = 1000, LONGEST_WAIT = 60000, WINDING_UP = 2000 };
enum { QUIET_SIZE = 50 }; /* bytes up to which no progress is told */

struct errand {
    struct errand *next;
    struct dk_call *call;
    struct dk_files_job job;
    struct dk_buffer bytes;
    bool started;
    uint64_t since; /* when it came, started or last told its progress */
};

struct files {
    struct dk_server *server;
    struct errand *errands; /* in the order of their coming */
    uv_timer_t timer;
};

static struct files *files_of(const struct dk_server *server)
{
    return server->services[DK_SERVICE_FILES];
}

/* ---- Ending ---- */

static void put_result(struct dk_json *json, const struct dk_files_job *job)
{
    if (job->action == DK_FILES_LIST) {
        dk_json_open(json, "result", '[');
        for (size_t at = 0; at < job->entries.size; at += sizeof(struct dk_files_entry)) {
            struct dk_files_entry entry;
            memcpy(&entry, job->entries.data + at, sizeof entry);
            dk_json_open(json, NULL, '{');
            dk_json_text(json, "name", entry.name);
            dk_json_int(json, "size", (int64_t)entry.size);
            dk_json_close(json, '}');
        }
        dk_json_close(json, ']');
        return;
    }
    dk_json_open(json, "result", '{');
    dk_json_text(json, "name", job->drive_name);
    if (job->action != DK_FILES_REMOVE)
        dk_json_int(json, "size", (int64_t)(job->action == DK_FILES_GET ? job->content.size : job->size));
    if (job->action == DK_FILES_GET) {
        dk_json_hex(json, "data", job->content.data, job->content.size);
    }
    dk_json_close(json, '}');
}

static void answer(struct errand *errand)
{
    struct errand **place = &files_of(errand->call->server)->errands;
    while (*place && *place != errand)
        place = &(*place)->next;
    if (*place)
        *place = errand->next;
    if (errand->job.error.code == DK_OK) {
        put_result(dk_call_begin(errand->call), &errand->job);
        dk_call_end(errand->call);
    } else {
        dk_call_fail(errand->call, &errand->job.error);
    }
    dk_files_release(&errand->job);
    dk_buffer_free(&errand->bytes);
    free(errand);
}

/* The job's remedies are those of the command line. */
static void name_parameter(dk_error *error, const char *flag, const char *parameter)
{
    const char *at = strstr(error->message, flag);
    if (!at)
        return;
    dk_error before = *error;
    size_t start = (size_t)(at - error->message);
    error->message[start] = '\0';
    dk_error_append(error, "%s%s", parameter, before.message + start + strlen(flag));
}

static void on_tick(uv_timer_t *timer);

static void on_done(struct dk_files_job *job)
{
    struct errand *errand = job->context;
    struct dk_server *server = errand->call->server;
    name_parameter(&job->error, "--force replaces", "\"replace\" replaces");
    name_parameter(&job->error, "--force closes", "\"close_open\" closes");
    if (job->lost) {
        dk_files_rescue(job, &job->error);
        dk_error_append(&job->error, " (in the server's working directory)");
    }
    /* Its client may not be there to hear it. */
    if (job->error.code != DK_OK && job->error.outcome != DK_NOT_WRITTEN)
        dk_server_log(server, "node %u: %s", job->node, job->error.message);
    dk_server_unreserve(server, job->node, errand);
    answer(errand);
    if (!server->stopping)
        uv_timer_start(&files_of(server)->timer, on_tick, 0, TICK);
}

/* ---- Running ---- */

static void tell_progress(struct errand *errand, uint64_t now)
{
    struct dk_files_progress progress = dk_files_progress(&errand->job);
    struct dk_client *client = errand->call->client;
    if (!client->callbacks || !progress.doing || progress.total <= QUIET_SIZE ||
        now - errand->since < PROGRESS_INTERVAL)
        return;
    struct dk_buffer out = {0};
    struct dk_json json;
    errand->since = now;
    dk_notice_begin(&json, &out, "progress");
    dk_json_int(&json, "node", errand->job.node);
    dk_json_int(&json, "total", (int64_t)progress.total);
    dk_json_int(&json, "remaining", progress.moved < progress.total ? (int64_t)(progress.total - progress.moved) : 0);
    dk_json_text(&json, "file", errand->job.drive_name);
    dk_json_text(&json, "doing", progress.doing);
    dk_notice_end(&json);
    if (!out.failed)
        dk_client_send(client, out.data, out.size);
    dk_buffer_free(&out);
}

/* DK_OK also for one that has to wait. */
static dk_status try_start(struct errand *errand, uint64_t now)
{
    struct dk_server *server = errand->call->server;
    struct dk_files_job *job = &errand->job;
    dk_error *error = &job->error;
    if (errand->call->client->gone)
        return dk_fail(error, DK_ERROR_INTERRUPTED, "its client has gone");
    if (dk_server_need_bus(server, error) != DK_OK || dk_bus_check_node(server->bus, job->node, error) != DK_OK)
        return error->code;
    if (!dk_server_reserve(server, job->node, errand))
        return now - errand->since < LONGEST_WAIT
                   ? DK_OK
                   : dk_fail(error, DK_ERROR_TIMEOUT, "others have been using the files of node %u for %d s; try again",
                             job->node, LONGEST_WAIT / 1000);
    if (dk_files_start(server->bus, job, error) != DK_OK) {
        dk_server_unreserve(server, job->node, errand);
        return error->code;
    }
    errand->started = true;
    errand->since = now;
    return DK_OK;
}

static void on_tick(uv_timer_t *timer)
{
    struct files *files = timer->data;
    uint64_t now = uv_now(timer->loop);
    for (struct errand *errand = files->errands, *next; errand; errand = next) {
        next = errand->next;
        if (errand->started)
            tell_progress(errand, now);
        else if (try_start(errand, now) != DK_OK)
            answer(errand);
    }
    if (!files->errands)
        uv_timer_stop(timer);
}

/* ---- Methods ---- */

static dk_status take_parameters(struct errand *errand, dk_error *error)
{
    const struct dk_call *call = errand->call;
    struct dk_files_job *job = &errand->job;
    dk_client_join(call->client);
    if (dk_server_need_bus(call->server, error) != DK_OK || dk_call_node(call, &job->node, error) != DK_OK ||
        dk_call_timeout(call, &job->timeout, error) != DK_OK ||
        dk_call_text(call, "name", &job->name, error) != DK_OK ||
        dk_call_flag(call, "replace", &job->replace, error) != DK_OK ||
        dk_call_flag(call, "close_open", &job->close_open, error) != DK_OK ||
        dk_call_bytes(call, "data", &errand->bytes, error) != DK_OK)
        return error->code;
    job->bytes = (const uint8_t *)dk_buffer_string(&errand->bytes);
    job->size = errand->bytes.size;
    return dk_files_check(job, error);
}

static void begin(struct dk_call *call, enum dk_files_action action)
{
    struct files *files = files_of(call->server);
    struct errand *errand = calloc(1, sizeof *errand), **place = &files->errands;
    if (!errand) {
        dk_error error;
        dk_error_set(&error, DK_ERROR_MEMORY, "out of memory");
        dk_call_fail(call, &error);
        return;
    }
    errand->call = call;
    errand->since = uv_now(&call->server->loop);
    errand->job = (struct dk_files_job){.action = action, .done = on_done, .context = errand};
    if (take_parameters(errand, &errand->job.error) != DK_OK) {
        answer(errand);
        return;
    }
    while (*place)
        place = &(*place)->next;
    *place = errand;
    uv_timer_start(&files->timer, on_tick, 0, TICK);
}

static void list(struct dk_call *call)
{
    begin(call, DK_FILES_LIST);
}

static void get(struct dk_call *call)
{
    begin(call, DK_FILES_GET);
}

static void put(struct dk_call *call)
{
    begin(call, DK_FILES_PUT);
}

static void remove_file(struct dk_call *call)
{
    begin(call, DK_FILES_REMOVE);
}

/* ---- The service ---- */

static dk_status open_service(struct dk_server *server, dk_error *error)
{
    struct files *files = calloc(1, sizeof *files);
    if (!files || uv_timer_init(&server->loop, &files->timer) != 0) {
        free(files);
        return dk_fail_memory(error);
    }
    files->server = server;
    files->timer.data = files;
    server->services[DK_SERVICE_FILES] = files;
    return DK_OK;
}

/* A put or a removal that has begun goes on, since stopping it could leave the drive without the file. */
static void client_gone(struct dk_client *client)
{
    for (struct errand *errand = files_of(client->server)->errands, *next; errand; errand = next) {
        next = errand->next;
        if (errand->call->client != client)
            continue;
        if (!errand->started) {
            dk_error_set(&errand->job.error, DK_ERROR_INTERRUPTED, "its client has gone");
            answer(errand);
        } else if (errand->job.action == DK_FILES_GET) {
            dk_files_cancel(&errand->job);
        }
    }
}

static struct errand *first_started(const struct dk_server *server)
{
    struct errand *errand = files_of(server)->errands;
    while (errand && !errand->started)
        errand = errand->next;
    return errand;
}

/* The last chance to close a file and remove half a one, which is worth holding up the loop for. */
static void bus_closing(struct dk_server *server)
{
    int64_t end = dk_clock_now() + (int64_t)WINDING_UP * 1000;
    for (struct errand *errand = files_of(server)->errands, *next; errand; errand = next) {
        next = errand->next;
        if (errand->started)
            dk_files_cancel(&errand->job);
    }
    while (first_started(server) && dk_clock_now() < end)
        dk_bus_wait(server->bus, end, NULL);
    for (struct errand *errand; (errand = first_started(server));)
        dk_bus_cancel(server->bus, &errand->job.transfer);
}

static void stop(struct dk_server *server)
{
    if (files_of(server))
        uv_close((uv_handle_t *)&files_of(server)->timer, NULL);
}

static void free_service(struct dk_server *server)
{
    free(files_of(server));
}

/* To get a file is to write its name and open it, which keeps others from their files meanwhile. */
static const struct dk_rpc_method methods[] = {
    {"files_list", "node timeout", 0, list},
    {"file_get", "name! node close_open timeout", DK_METHOD_WRITES, get},
    {"file_put", "name! data! node replace close_open timeout", DK_METHOD_WRITES, put},
    {"file_remove", "name! node close_open timeout", DK_METHOD_WRITES, remove_file},
    {0},
};

const struct dk_service dk_files_service = {
    .methods = methods,
    .open = open_service,
    .client_gone = client_gone,
    .bus_closing = bus_closing,
    .stop = stop,
    .free = free_service,
};
