/* A client's connection: lines in, bytes out, and the limits on both. */
#include "base/clock.h"
#include "server/core.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    READ_SIZE = 16 << 10,
    LONGEST_GREETING = 4 << 10, /* a line before the token */
    PAUSE_UNSENT = 64 << 10,    /* with so much unsent, its requests wait */
    KEPT_MEMORY = 128 << 10,
    DEAF_TIME = 5000000 /* microseconds for which it may take none of its output */
};

struct dk_connection {
    uv_poll_t poll;
    int descriptor, events;
    struct dk_buffer in, out;
    size_t taken, searched, sent; /* of `in`, `in` and `out` */
    size_t longest;               /* message in `out` since that was last empty */
    size_t bulk;                  /* bytes of long lines since nothing was last pending */
    unsigned holds;
    int64_t opened, stuck; /* `stuck`: since when its output has not moved, or 0 */
    bool half_closed;      /* it has said that it sends no more */
    bool drained;          /* and all of that has been read */
    bool closing, broken;  /* it ends after its output; at once */
    bool after_cr;         /* the last line ended in CR */
    bool released;         /* the descriptor is closed */
};

static size_t unsent(const struct dk_connection *connection)
{
    return connection->out.size - connection->sent;
}

static void tell_why(const struct dk_client *client, const char *why)
{
    if (client->number)
        dk_server_log(client->server, "dropped client %u: %s", client->number, why);
    else
        dk_server_log(client->server, "dropped a connection: %s", why);
}

static void cut_off(struct dk_client *client, const char *why)
{
    if (!client->connection->broken)
        tell_why(client, why);
    client->connection->broken = true;
}

void dk_client_close(struct dk_client *client, const char *why)
{
    if (why && !client->connection->closing && !client->gone)
        tell_why(client, why);
    client->connection->closing = true;
}

void dk_client_hold(struct dk_client *client)
{
    client->connection->holds++;
}

void dk_client_release(struct dk_client *client)
{
    if (!--client->connection->holds)
        client->connection->bulk = 0;
}

/* ---- Numbers ---- */

unsigned dk_clients_joined(const struct dk_server *server)
{
    unsigned count = 0;
    for (const struct dk_client *client = server->clients; client; client = client->next)
        count += client->number != 0;
    return count;
}

void dk_client_join(struct dk_client *client)
{
    if (client->number || client->gone)
        return;
    bool used[DK_SERVER_MOST_CLIENTS + 1] = {false};
    for (const struct dk_client *other = client->server->clients; other; other = other->next)
        used[other->number] = true;
    client->number = 1;
    while (client->number < DK_SERVER_MOST_CLIENTS && used[client->number])
        client->number++;
    dk_server_need_bus(client->server, NULL);
}

void dk_client_leave(struct dk_client *client)
{
    client->number = 0;
    client->callbacks = false;
    dk_scheduler_forget(client);
}

/* ---- Output ---- */

static void drop_front(struct dk_buffer *buffer, size_t size)
{
    if (size == buffer->size && buffer->capacity > KEPT_MEMORY) {
        dk_buffer_free(buffer);
    } else if (size) {
        memmove(buffer->data, buffer->data + size, buffer->size - size);
        dk_buffer_truncate(buffer, buffer->size - size);
    }
}

void dk_client_send(struct dk_client *client, const char *bytes, size_t size)
{
    struct dk_connection *connection = client->connection;
    if (client->gone || connection->broken)
        return;
    if (!unsent(connection) || size > connection->longest)
        connection->longest = size;
    if (unsent(connection) + size > DK_SERVER_MOST_UNSENT + connection->longest) {
        cut_off(client, "it does not read what it is sent");
        return;
    }
    dk_buffer_add(&connection->out, bytes, size);
    if (connection->out.failed)
        cut_off(client, "out of memory");
}

/* Closes the connection, and tells the client why where its dialect can. */
static void dismiss(struct dk_client *client, const char *why)
{
    struct dk_buffer out = {0};
    if (client->dialect->farewell && !client->connection->closing)
        client->dialect->farewell(&out, why);
    if (out.size && !out.failed)
        dk_client_send(client, out.data, out.size);
    dk_buffer_free(&out);
    dk_client_close(client, why);
}

static void flush(struct dk_connection *connection)
{
    if (!unsent(connection) || connection->broken)
        return;
    ssize_t count =
        send(connection->descriptor, connection->out.data + connection->sent, unsent(connection), MSG_NOSIGNAL);
    connection->broken = count < 0 && errno != EAGAIN && errno != EINTR;
    connection->sent += count > 0 ? (size_t)count : 0;
    if (!unsent(connection))
        connection->stuck = 0;
    else if (count > 0 || !connection->stuck)
        connection->stuck = dk_clock_now();
    if (connection->sent >= unsent(connection)) {
        drop_front(&connection->out, connection->sent);
        connection->sent = 0;
    }
}

/* ---- Input ---- */

static bool takes_lines(const struct dk_client *client)
{
    const struct dk_connection *connection = client->connection;
    return !connection->closing && !connection->broken && !client->server->stopping &&
           unsent(connection) < PAUSE_UNSENT && connection->bulk < DK_SERVER_LONGEST_LINE &&
           connection->holds < (client->dialect->in_turn ? 1 : DK_SERVER_MOST_PENDING);
}

static const char *find_line_end(const struct dk_client *client)
{
    const struct dk_connection *connection = client->connection;
    const char *at = connection->in.data + connection->searched, *end = connection->in.data + connection->in.size;
    if (!client->dialect->cr_ends_line)
        return memchr(at, '\n', (size_t)(end - at));
    while (at < end && *at != '\n' && *at != '\r')
        at++;
    return at < end ? at : NULL;
}

/* A last line without its end is never run: it may be the front of a longer number. */
static bool take_lines(struct dk_client *client)
{
    struct dk_connection *connection = client->connection;
    struct dk_buffer *in = &connection->in;
    bool took = false;
    while (connection->searched < in->size && takes_lines(client)) {
        const char *end = find_line_end(client);
        connection->searched = end ? (size_t)(end - in->data) + 1 : in->size;
        struct dk_span line = {in->data + connection->taken, connection->searched - connection->taken - (end != NULL)};
        if (line.size > (client->trusted ? DK_SERVER_LONGEST_LINE : LONGEST_GREETING)) {
            dismiss(client, client->trusted ? "a line may have 4 MiB at most"
                                            : "a line before the token may have 4 KiB at most");
        } else if (end) {
            connection->taken = connection->searched;
            line.size -= line.size && line.data[line.size - 1] == '\r';
            if (line.size || *end == '\r' || !connection->after_cr)
                client->dialect->line(client, line);
            connection->after_cr = *end == '\r';
            connection->bulk += connection->holds && line.size > READ_SIZE ? line.size : 0;
            took = true;
        }
    }
    if (connection->searched == in->size) {
        drop_front(in, connection->taken);
        connection->searched = in->size;
        connection->taken = 0;
    }
    return took;
}

static void receive(struct dk_client *client)
{
    struct dk_connection *connection = client->connection;
    char bytes[READ_SIZE];
    ssize_t count = recv(connection->descriptor, bytes, sizeof bytes, 0);
    if (count > 0)
        dk_buffer_add(&connection->in, bytes, (size_t)count);
    connection->drained = count == 0;
    connection->broken |= count < 0 && errno != EAGAIN && errno != EINTR;
    if (connection->in.failed)
        cut_off(client, "out of memory");
}

static void on_event(uv_poll_t *handle, int result, int events)
{
    struct dk_client *client = handle->data;
    struct dk_connection *connection = client->connection;
    connection->broken |= result < 0;
    if (events & UV_READABLE)
        receive(client);
    if (events & UV_WRITABLE)
        flush(connection);
    /* One that only stops sending, as in a shell's pipe, still gets its answers. */
    if (events & UV_DISCONNECT || connection->drained) {
        struct pollfd probe = {.fd = connection->descriptor};
        connection->half_closed = true;
        connection->broken |= poll(&probe, 1, 0) > 0;
    }
}

/* ---- Life ---- */

static void on_closed(uv_handle_t *handle)
{
    struct dk_client *client = handle->data;
    client->connection->released = true;
}

static void end(struct dk_client *client)
{
    struct dk_connection *connection = client->connection;
    client->gone = true;
    uv_close((uv_handle_t *)&connection->poll, on_closed);
    close(connection->descriptor);
    dk_buffer_free(&connection->in);
    dk_buffer_free(&connection->out);
    if (client->dialect->gone)
        client->dialect->gone(client);
    for (size_t i = DK_SERVICES; i-- > 0;)
        if (dk_services[i]->client_gone)
            dk_services[i]->client_gone(client);
    dk_client_leave(client);
}

static bool serve(struct dk_client *client)
{
    struct dk_connection *connection = client->connection;
    if (!connection->stuck)
        flush(connection);
    bool worked = take_lines(client);
    bool all_taken = connection->searched == connection->in.size;
    bool finished = connection->closing || (connection->drained && all_taken && !connection->holds);
    if (connection->broken || (finished && !unsent(connection))) {
        end(client);
        return true;
    }
    /* Reading goes on while a request is under way, or each would cost two more system calls. */
    bool reads = all_taken && !connection->drained && !connection->closing;
    int events = (reads ? UV_READABLE : 0) | (connection->stuck ? UV_WRITABLE : 0) |
                 (connection->half_closed ? 0 : UV_DISCONNECT);
    if (events != connection->events)
        uv_poll_start(&connection->poll, events, on_event);
    connection->events = events;
    return worked || (unsent(connection) && !connection->stuck);
}

bool dk_clients_work(struct dk_server *server)
{
    bool worked = false;
    for (struct dk_client **place = &server->clients, *client; (client = *place);) {
        if (!client->gone)
            worked |= serve(client);
        if (!client->connection->released || client->connection->holds) {
            place = &client->next;
            continue;
        }
        *place = client->next;
        free(client->state);
        free(client->connection);
        free(client);
    }
    return worked;
}

void dk_clients_each_second(struct dk_server *server)
{
    int64_t now = dk_clock_now();
    for (struct dk_client *client = server->clients; client; client = client->next) {
        struct dk_connection *connection = client->connection;
        if (client->gone)
            continue;
        if (connection->stuck)
            flush(connection);
        if (connection->stuck && now - connection->stuck > DEAF_TIME)
            cut_off(client, "it does not read what it is sent");
        else if (!client->trusted && now - connection->opened > (int64_t)DK_SERVER_GREETING_TIME * 1000)
            dismiss(client, "no token came within 10 s");
    }
}

void dk_clients_drop(struct dk_server *server)
{
    for (struct dk_client *client = server->clients; client; client = client->next) {
        if (client->gone)
            continue;
        flush(client->connection);
        end(client);
    }
}

/* Connections that never give the token must not keep out those who have it, so the oldest of them makes way. */
static bool make_room(struct dk_server *server)
{
    size_t count = 0;
    struct dk_client *stranger = NULL;
    for (struct dk_client *other = server->clients; other; other = other->next) {
        count += !other->gone;
        if (!other->gone && !other->trusted)
            stranger = other;
    }
    if (count >= DK_SERVER_MOST_CLIENTS && stranger) {
        tell_why(stranger, "it gave no token, and its place is needed");
        end(stranger);
    }
    return count < DK_SERVER_MOST_CLIENTS || stranger;
}

static void turn_away(const struct dk_server *server, int descriptor, const struct dk_dialect *dialect, const char *why)
{
    struct dk_buffer out = {0};
    if (dialect->farewell)
        dialect->farewell(&out, why);
    if (out.size && !out.failed)
        send(descriptor, out.data, out.size, MSG_NOSIGNAL);
    dk_buffer_free(&out);
    close(descriptor);
    dk_server_log(server, "dropped a connection: %s", why);
}

void dk_client_open(struct dk_server *server, int descriptor, const struct dk_dialect *dialect, bool trusted)
{
    if (!make_room(server)) {
        turn_away(server, descriptor, dialect, "the server has no room for more than 250 clients");
        return;
    }
    struct dk_client *client = calloc(1, sizeof *client);
    struct dk_connection *connection = client ? calloc(1, sizeof *connection) : NULL;
    if (!connection || uv_poll_init(&server->loop, &connection->poll, descriptor) != 0) {
        turn_away(server, descriptor, dialect, "out of memory");
        free(connection);
        free(client);
        return;
    }
    *client = (struct dk_client){
        .server = server, .next = server->clients, .dialect = dialect, .trusted = trusted, .connection = connection};
    connection->descriptor = descriptor;
    connection->opened = dk_clock_now();
    connection->poll.data = client;
    server->clients = client;
}
