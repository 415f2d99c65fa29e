/* A node's worker: whose job is next, and what passes between its thread and the loop. Only one of the two acts on a
 * job at a time; `go` hands it to the thread, and `news` with `wake` hands it back. */
#include "base/clock.h"
#include "server/drives/drives.h"

#include <stdlib.h>

enum news { NO_NEWS, WANTS_TRANSFER, HAS_FINISHED };

/* Microseconds for which an identity is trusted on a line where a new drive does not announce itself. */
enum { UNANNOUNCED_TRUST = 5000000 };

struct dk_lane {
    struct dk_lane *next;
    const struct dk_client *client;
    struct dk_job *first, *last;
};

/* ---- The worker's thread ---- */

static void tell(struct dk_worker *worker, enum news news)
{
    atomic_store(&worker->news, news);
    uv_async_send(&worker->wake);
    uv_sem_wait(&worker->go);
}

void dk_worker_transfer(void *context, struct dk_transfer *transfer)
{
    struct dk_worker *worker = context;
    if (!worker->job) {
        dk_error_set(&transfer->error, DK_ERROR_INTERRUPTED, "the server is stopping");
        return;
    }
    worker->request = (struct dk_request){.transfer = *transfer, .context = worker};
    tell(worker, WANTS_TRANSFER);
    transfer->error = worker->request.transfer.error;
}

static void work(void *context)
{
    struct dk_worker *worker = context;
    uv_sem_wait(&worker->go);
    while (worker->job) {
        worker->job->error.code = dk_pipeline_run(&worker->pipeline, worker->job);
        tell(worker, HAS_FINISHED);
    }
    dk_pipeline_close(&worker->pipeline);
}

/* ---- Transfers ---- */

static void resume(struct dk_request *request)
{
    struct dk_worker *worker = request->context;
    const struct dk_transfer *transfer = &request->transfer;
    worker->has_written |= transfer->write && transfer->error.outcome != DK_NOT_WRITTEN;
    worker->timed_out |= transfer->error.code == DK_ERROR_TIMEOUT;
    uv_sem_post(&worker->go);
}

static dk_status check_request(const struct dk_worker *worker, const struct dk_transfer *transfer, dk_error *error)
{
    const struct dk_server *server = worker->server;
    if (worker->interrupt)
        return dk_fail(error, DK_ERROR_INTERRUPTED, "the server is stopping");
    if (transfer->write && server->settings->read_only)
        return dk_fail(error, DK_ERROR_ACCESS, "a method tried to write to %s, but the server is read-only",
                       dk_address_text(&transfer->address).text);
    /* But a method that has begun to write gets to its end. */
    if (worker->job->client && worker->job->client->gone && !worker->has_written)
        return dk_fail(error, DK_ERROR_INTERRUPTED, "its client has gone");
    if (transfer->address.kind == DKD_PATH_DATABASE)
        return DK_OK;
    if (server->protocol != worker->job_protocol)
        return dk_fail(error, DK_ERROR_LINK, "the server's bus has changed meanwhile; ask again");
    if (transfer->write && !server->settings->dict && worker->life != worker->job_life)
        return dk_fail(error, DK_ERROR_LINK, "not written, since node %u has restarted and may be another drive now",
                       worker->node);
    return DK_OK;
}

static void send_request(struct dk_request *request)
{
    struct dk_worker *worker = request->context;
    if (request->transfer.error.code == DK_OK &&
        check_request(worker, &request->transfer, &request->transfer.error) == DK_OK)
        dk_server_submit(worker->server, request);
    else
        uv_sem_post(&worker->go);
}

static void take_request(struct dk_worker *worker)
{
    const struct dk_job *job = worker->job;
    struct dk_request *request = &worker->request;
    request->transfer.error = (dk_error){0};
    request->transfer.done = NULL;
    request->transfer.context = NULL;
    if (job->timeout)
        request->transfer.timeout = job->timeout;
    request->client = job->client;
    request->checked = true;
    request->done = resume;
    /* The scheduler's own call of the guard could come to wait for this very worker. */
    if (job->raw && request->transfer.write)
        dk_drives_guard_by(worker->server, job->dict, request, send_request);
    else
        send_request(request);
}

/* ---- Turns ---- */

static bool is_known(const struct dk_worker *worker)
{
    return worker && worker->known && dk_clock_now() < worker->known_until;
}

static struct dk_lane **find_lane(struct dk_worker *worker, const struct dk_client *client)
{
    struct dk_lane **place = &worker->lanes;
    while (*place && (*place)->client != client)
        place = &(*place)->next;
    return place;
}

/* The first job of the first lane, which then goes last. */
static struct dk_job *take_turn(struct dk_worker *worker)
{
    struct dk_lane *lane = worker->lanes;
    struct dk_job *job = lane->first;
    worker->lanes = lane->next;
    lane->first = job->next;
    lane->next = NULL;
    if (lane->first)
        *find_lane(worker, lane->client) = lane;
    else
        free(lane);
    return job;
}

static void start_next(struct dk_worker *worker)
{
    if (worker->job || !worker->lanes)
        return;
    const struct dk_server *server = worker->server;
    worker->job = take_turn(worker);
    worker->renew = worker->job_life != worker->life || worker->job_protocol != server->protocol;
    worker->job_life = worker->life;
    worker->job_protocol = server->protocol;
    worker->identify = worker->job->need == DK_NEED_IDENTITY || (!server->settings->dict && !is_known(worker));
    worker->identified = worker->has_written = worker->timed_out = false;
    uv_sem_post(&worker->go);
}

static void fail_job(struct dk_job *job, const char *why)
{
    dk_error_set(&job->error, DK_ERROR_INTERRUPTED, "%s", why);
    job->done(job);
}

void dk_worker_drop(struct dk_worker *worker, const struct dk_client *client)
{
    struct dk_lane **place = find_lane(worker, client), *lane = *place;
    if (!lane)
        return;
    *place = lane->next;
    for (struct dk_job *job = lane->first, *next; job; job = next) {
        next = job->next;
        fail_job(job, "its client has gone");
    }
    free(lane);
}

void dk_worker_forget(struct dk_worker *worker)
{
    worker->life++;
    worker->known = false;
}

/* ---- Life ---- */

static void free_worker(uv_handle_t *handle)
{
    struct dk_worker *worker = handle->data;
    uv_sem_destroy(&worker->go);
    free(worker);
}

static void end_thread(struct dk_worker *worker)
{
    dk_drives_of(worker->server)->workers[worker->node] = NULL;
    uv_sem_post(&worker->go);
    uv_thread_join(&worker->thread);
    uv_close((uv_handle_t *)&worker->wake, free_worker);
}

static void learn(struct dk_worker *worker)
{
    const struct dk_pipeline *pipeline = &worker->pipeline;
    if (worker->identify) {
        bool announces = worker->job_protocol && worker->job_protocol->medium == DK_MEDIUM_CAN;
        worker->known =
            worker->identified && worker->life == worker->job_life && (pipeline->dict || pipeline->undescribed);
        worker->known_dict = pipeline->dict;
        worker->known_until = announces ? DK_NEVER : dk_clock_now() + UNANNOUNCED_TRUST;
    }
    /* While it is silent, it may be replaced. */
    if (worker->timed_out)
        worker->known = false;
}

static void take_news(uv_async_t *handle)
{
    struct dk_worker *worker = handle->data;
    int news = atomic_exchange(&worker->news, NO_NEWS);
    if (news == WANTS_TRANSFER)
        take_request(worker);
    if (news != HAS_FINISHED)
        return;
    struct dk_job *job = worker->job;
    learn(worker);
    worker->job = NULL;
    if (worker->interrupt)
        end_thread(worker);
    else
        start_next(worker);
    job->done(job);
}

void dk_worker_stop(struct dk_worker *worker)
{
    worker->interrupt = 1;
    while (worker->lanes)
        fail_job(take_turn(worker), "the server is stopping");
    if (!worker->job)
        end_thread(worker);
}

static struct dk_worker *make_worker(struct dk_server *server, unsigned node)
{
    struct dk_worker *worker = calloc(1, sizeof *worker);
    if (!worker || uv_sem_init(&worker->go, 0) != 0) {
        free(worker);
        return NULL;
    }
    worker->server = server;
    worker->node = node;
    worker->pipeline.worker = worker;
    worker->wake.data = worker;
    if (uv_async_init(&server->loop, &worker->wake, take_news) != 0) {
        free_worker((uv_handle_t *)&worker->wake);
        return NULL;
    }
    if (uv_thread_create(&worker->thread, work, worker) != 0) {
        uv_close((uv_handle_t *)&worker->wake, free_worker);
        return NULL;
    }
    return worker;
}

/* ---- Jobs ---- */

static dk_status enqueue(struct dk_job *job)
{
    struct dk_server *server = job->server;
    struct dk_worker **worker = &dk_drives_of(server)->workers[job->node];
    if (!*worker)
        *worker = make_worker(server, job->node);
    if (!*worker)
        return dk_fail(&job->error, DK_ERROR_MEMORY, "the server cannot start a thread for node %u", job->node);
    struct dk_lane **place = find_lane(*worker, job->client);
    if (!*place)
        *place = calloc(1, sizeof **place);
    struct dk_lane *lane = *place;
    if (!lane)
        return dk_fail_memory(&job->error);
    job->next = NULL;
    lane->client = job->client;
    *(lane->first ? &lane->last->next : &lane->first) = job;
    lane->last = job;
    start_next(*worker);
    return DK_OK;
}

/* With a description in hand, only a transfer needs the bus, and db: variables do without it. */
static dk_status admit(struct dk_job *job)
{
    struct dk_server *server = job->server;
    if (server->stopping)
        return dk_fail(&job->error, DK_ERROR_INTERRUPTED, "the server is stopping");
    if (job->client)
        dk_client_join(job->client);
    bool needs_bus = !server->settings->dict || job->need == DK_NEED_IDENTITY;
    dk_status status = dk_server_need_bus(server, needs_bus ? &job->error : &(dk_error){0});
    if (status != DK_OK && needs_bus)
        return status;
    if (server->protocol)
        return dk_protocol_check_node(server->protocol, job->node, &job->error);
    return job->node < DK_NODES ? DK_OK : dk_fail(&job->error, DK_ERROR_USAGE, "there is no node %u", job->node);
}

void dk_job_submit(struct dk_job *job)
{
    job->error = (dk_error){0};
    job->undescribed = false;
    job->dict = job->server->settings->dict;
    /* Browsing the server's own description does not start the peripheral. */
    dk_status status = job->dict && job->need == DK_NEED_DESCRIPTION ? DK_OK : admit(job);
    if (status == DK_OK && !job->dict && job->need == DK_NEED_DESCRIPTION) {
        const struct dk_worker *worker = dk_drives_of(job->server)->workers[job->node];
        if (is_known(worker))
            job->dict = worker->known_dict;
    }
    if (status == DK_OK && job->dict && job->need == DK_NEED_DESCRIPTION)
        job->error.code = job->work ? job->work(job) : DK_OK;
    else if (status == DK_OK && enqueue(job) == DK_OK)
        return;
    job->done(job);
}
