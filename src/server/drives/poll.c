/* Subscriptions. One poll reads a variable for all who subscribe to it, as often as the most eager of them asks. */
#include "runtime/drive.h"
#include "server/drives/drives.h"
#include "view/find.h"

#include <stdio.h>
#include <stdlib.h>

/* docs/server-drives.md lists these. Times are in ms. */
enum {
    USUAL_INTERVAL = 100,
    SHORTEST_INTERVAL = 10,
    LONGEST_INTERVAL = 3600000,
    PATIENCE = 3000,          /* after which a read that has not ended counts as failing */
    MOST_SUBSCRIPTIONS = 1000 /* of one client */
};

struct subscriber {
    struct subscriber *next;
    struct dk_client *client;
    int64_t number;
    uint64_t interval;
    bool is_new; /* it has been told nothing yet */
};

struct dk_poll {
    struct dk_job job;
    struct dk_poll *next;
    struct subscriber *subscribers;
    struct dk_buffer name;
    bool raw;
    bool reading, closed;
    uint64_t started;
    uv_timer_t timer;

    /* The worker's while `reading`. */
    dk_value value;
    struct dk_buffer fresh;

    /* What the subscribers were last told: the JSON of a value, or a failure, or nothing yet. */
    struct dk_buffer told;
    dk_error failure;
};

/* What a client's own place in the service holds. */
struct account {
    size_t subscriptions;
};

/* ---- Telling ---- */

static void tell(const struct dk_poll *poll, const struct subscriber *subscriber)
{
    struct dk_buffer out = {0};
    struct dk_json json;
    dk_notice_begin(&json, &out, "changed");
    dk_json_int(&json, "subscription", subscriber->number);
    dk_json_int(&json, "node", poll->job.node);
    dk_json_text(&json, "name", poll->name.data);
    if (poll->failure.code == DK_OK) {
        dk_json_literal(&json, "result", poll->told.data);
        dk_json_literal(&json, "error", NULL);
    } else {
        dk_json_literal(&json, "result", NULL);
        dk_json_open(&json, "error", '{');
        dk_json_text(&json, "message", poll->failure.message);
        dk_json_error(&json, &poll->failure);
        dk_json_close(&json, '}');
    }
    dk_notice_end(&json);
    /* One who has missed a change must not go on trusting the value before it. */
    if (out.failed)
        dk_client_close(subscriber->client, "out of memory");
    else
        dk_client_send(subscriber->client, out.data, out.size);
    dk_buffer_free(&out);
}

static void tell_all(const struct dk_poll *poll, bool is_news)
{
    for (struct subscriber *each = poll->subscribers; each; each = each->next) {
        if (is_news || each->is_new)
            tell(poll, each);
        each->is_new = false;
    }
}

static void note_failure(struct dk_poll *poll, const dk_error *error)
{
    bool is_news = poll->failure.code != error->code;
    poll->failure = *error;
    tell_all(poll, is_news);
}

static void note_value(struct dk_poll *poll)
{
    bool is_news = poll->failure.code != DK_OK || strcmp(dk_buffer_string(&poll->told), poll->fresh.data) != 0;
    struct dk_buffer before = poll->told;
    poll->told = poll->fresh;
    poll->fresh = before;
    poll->failure.code = DK_OK;
    tell_all(poll, is_news);
}

/* ---- A poll's life ---- */

static void free_poll(struct dk_poll *poll)
{
    dk_value_release(&poll->value);
    dk_buffer_free(&poll->name);
    dk_buffer_free(&poll->fresh);
    dk_buffer_free(&poll->told);
    free(poll);
}

static void on_closed(uv_handle_t *handle)
{
    struct dk_poll *poll = handle->data;
    poll->closed = true;
    if (!poll->reading)
        free_poll(poll);
}

/* Ends the client's subscription of this number, or for 0 all of them, and each poll that is left with none. */
static bool end_subscriptions(struct dk_client *client, int64_t number)
{
    struct account *account = client->services[DK_SERVICE_DRIVES];
    bool found = false;
    for (struct dk_poll **place = &dk_drives_of(client->server)->polls, *poll; account && (poll = *place);) {
        for (struct subscriber **at = &poll->subscribers, *each; (each = *at);) {
            if (each->client != client || (number && each->number != number)) {
                at = &each->next;
                continue;
            }
            *at = each->next;
            free(each);
            account->subscriptions--;
            found = true;
        }
        if (poll->subscribers) {
            place = &poll->next;
        } else {
            *place = poll->next;
            uv_close((uv_handle_t *)&poll->timer, on_closed);
        }
    }
    return found;
}

void dk_drives_unsubscribe_all(struct dk_client *client)
{
    end_subscriptions(client, 0);
    free(client->services[DK_SERVICE_DRIVES]);
    client->services[DK_SERVICE_DRIVES] = NULL;
}

/* ---- Polling ---- */

static dk_status read_value(struct dk_job *job)
{
    struct dk_poll *poll = (struct dk_poll *)job;
    struct dk_json json = {.out = &poll->fresh, .depth = 1};
    dk_status status =
        dk_drive_read(job->pipeline->drive, poll->name.data, poll->raw ? DK_RAW : 0, &poll->value, &job->error);
    if (status != DK_OK)
        return status;
    dk_buffer_clear(&poll->fresh);
    dk_json_open(&json, NULL, '{');
    dk_drives_put_value(&json, poll->name.data, &poll->value);
    dk_json_close(&json, '}');
    return poll->fresh.failed ? dk_fail_memory(&job->error) : DK_OK;
}

/* Behind many other reads of a dead node, this one's own timeout could be minutes away. */
static void on_overdue(uv_timer_t *timer)
{
    struct dk_poll *poll = timer->data;
    dk_error error;
    dk_error_set(&error, DK_ERROR_TIMEOUT, "%.200s: no fresh value for %d s; node %u is silent or has too much to do",
                 poll->name.data, PATIENCE / 1000, poll->job.node);
    if (poll->failure.code == DK_OK)
        note_failure(poll, &error);
}

static void on_due(uv_timer_t *timer)
{
    struct dk_poll *poll = timer->data;
    /* A client that has removed itself no longer keeps the peripheral running. */
    for (struct subscriber *each = poll->subscribers; each;) {
        if (each->client->number) {
            each = each->next;
        } else {
            end_subscriptions(each->client, 0);
            each = poll->subscribers;
        }
    }
    if (!poll->subscribers)
        return;
    poll->reading = true;
    poll->started = uv_now(timer->loop);
    uv_timer_start(timer, on_overdue, PATIENCE, 0);
    dk_job_submit(&poll->job);
}

static void plan(struct dk_poll *poll)
{
    uint64_t interval = LONGEST_INTERVAL, passed = uv_now(poll->timer.loop) - poll->started;
    for (const struct subscriber *each = poll->subscribers; each; each = each->next)
        interval = each->interval < interval ? each->interval : interval;
    uv_timer_start(&poll->timer, on_due, passed < interval ? interval - passed : 1, 0);
}

static void on_read(struct dk_job *job)
{
    struct dk_poll *poll = (struct dk_poll *)job;
    poll->reading = false;
    if (!poll->subscribers) {
        if (poll->closed)
            free_poll(poll);
        return;
    }
    if (job->error.code == DK_OK)
        note_value(poll);
    else
        note_failure(poll, &job->error);
    plan(poll);
}

/* ---- Subscribing ---- */

static struct dk_poll *find_poll(const struct dk_call_job *wish, const char *name)
{
    struct dk_server *server = wish->job.server;
    struct dk_drives *drives = dk_drives_of(server);
    struct dk_poll *poll = drives->polls;
    while (poll && (poll->job.node != wish->job.node || poll->raw != wish->raw || strcmp(poll->name.data, name) != 0))
        poll = poll->next;
    if (poll)
        return poll;
    poll = calloc(1, sizeof *poll);
    if (!poll)
        return NULL;
    dk_buffer_text(&poll->name, name);
    if (poll->name.failed || uv_timer_init(&server->loop, &poll->timer) != 0) {
        free_poll(poll);
        return NULL;
    }
    poll->job = (struct dk_job){
        .server = server, .node = wish->job.node, .need = DK_NEED_DRIVE, .work = read_value, .done = on_read};
    poll->raw = wish->raw;
    poll->timer.data = poll;
    poll->next = drives->polls;
    drives->polls = poll;
    return poll;
}

/* Puts the variable's one name into the job's value, so that all spellings share a poll. */
static dk_status resolve(struct dk_job *job)
{
    struct dk_call_job *wish = (struct dk_call_job *)job;
    struct dk_viewpoint from = dk_drives_viewpoint(job->server, job->dict, job->node);
    struct dk_found found;
    struct dk_view view;
    dk_status status = dk_find_target(&from, wish->name, DKD_READABLE, wish->raw, &found, &job->error);
    if (status != DK_OK)
        return status;
    bool described = dk_view_open(&from, found.variable, &view);
    if (!((described ? view.variable.flags : found.rights) & DKD_READABLE))
        return dk_fail(&job->error, DK_ERROR_ACCESS, "%.200s: it cannot be read", wish->name);
    if (described)
        return dk_value_set_text(&wish->value, view.name, &job->error);
    char name[100];
    snprintf(name, sizeof name, "%s:%s", dk_address_text(&found.address).text, dkd_wire_name(found.wire));
    return dk_value_set_text(&wish->value, name, &job->error);
}

static dk_status add_subscriber(struct dk_call_job *wish, struct dk_poll **found)
{
    struct dk_client *client = wish->job.client;
    dk_error *error = &wish->job.error;
    if (client->gone)
        return dk_fail(error, DK_ERROR_INTERRUPTED, "its client has gone");
    if (!client->services[DK_SERVICE_DRIVES])
        client->services[DK_SERVICE_DRIVES] = calloc(1, sizeof(struct account));
    struct account *account = client->services[DK_SERVICE_DRIVES];
    if (account && account->subscriptions == MOST_SUBSCRIPTIONS)
        return dk_fail(error, DK_ERROR_LIMIT, "a client may have %d subscriptions; end some first", MOST_SUBSCRIPTIONS);
    struct subscriber *subscriber = account ? calloc(1, sizeof *subscriber) : NULL;
    struct dk_poll *poll = subscriber ? find_poll(wish, dk_buffer_string(&wish->value.data)) : NULL;
    if (!poll) {
        free(subscriber);
        return dk_fail_memory(error);
    }
    *subscriber = (struct subscriber){poll->subscribers, client, ++dk_drives_of(client->server)->subscriptions,
                                      (uint64_t)wish->number, true};
    poll->subscribers = subscriber;
    account->subscriptions++;
    dk_json_open(&wish->json, NULL, '{');
    dk_json_int(&wish->json, "subscription", subscriber->number);
    dk_json_text(&wish->json, "name", poll->name.data);
    dk_json_close(&wish->json, '}');
    *found = poll;
    return DK_OK;
}

static void on_resolved(struct dk_job *job)
{
    struct dk_poll *poll = NULL;
    if (job->error.code == DK_OK)
        add_subscriber((struct dk_call_job *)job, &poll);
    /* Its first value is a fresh one, however slow the poll has been so far. */
    if (poll && !poll->reading)
        uv_timer_start(&poll->timer, on_due, 0, 0);
    dk_call_job_answer(job);
}

void dk_drives_subscribe(struct dk_call *call)
{
    dk_client_join(call->client);
    dk_server_need_bus(call->server, &(dk_error){0});
    struct dk_call_job *wish = dk_call_job_new(call, DK_NEED_DESCRIPTION, resolve);
    if (!wish)
        return;
    const json_t *interval = json_object_get(call->parameters, "interval");
    double milliseconds = interval ? json_number_value(interval) * 1000 : USUAL_INTERVAL;
    const struct dk_protocol *protocol = call->server->protocol;
    if (milliseconds < SHORTEST_INTERVAL || milliseconds > LONGEST_INTERVAL)
        dk_error_set(&wish->job.error, DK_ERROR_USAGE, "\"interval\" must be a number of seconds from 0.01 to 3600");
    else if (protocol)
        dk_protocol_check_node(protocol, wish->job.node, &wish->job.error);
    if (wish->job.error.code != DK_OK) {
        dk_call_job_answer(&wish->job);
        return;
    }
    wish->number = (int64_t)milliseconds;
    wish->job.done = on_resolved;
    dk_job_submit(&wish->job);
}

void dk_drives_unsubscribe(struct dk_call *call)
{
    int64_t number = 0;
    dk_error error;
    dk_status status = dk_call_integer(call, "subscription", 1, INT64_MAX, &number, &error);
    if (status == DK_OK && !end_subscriptions(call->client, number))
        status = dk_fail(&error, DK_ERROR_NAME, "this client has no subscription %lld", (long long)number);
    if (status == DK_OK)
        dk_call_succeed(call);
    else
        dk_call_fail(call, &error);
}
