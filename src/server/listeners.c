/* The sockets that clients connect to, and who may. */
#include "base/file.h"
#include "link/net.h"
#include "server/core.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { SHORTEST_TOKEN = 16, LONGEST_TOKEN = 512 };

struct listener {
    struct dk_server *server;
    const struct dk_dialect *dialect; /* NULL unless it is open */
    uv_poll_t poll;
    int descriptor;
    bool wants_token;
    bool starved;     /* the last connection could not be accepted */
    const char *path; /* of a Unix socket */
    char address[300];
};

struct dk_listeners {
    struct listener rpc, gateway;
};

static dk_status read_token(struct dk_server *server, const char *path, dk_error *error)
{
    struct dk_buffer content = {0};
    dk_status status = dk_file_read(path, &content, error);
    struct dk_span token = dk_span_of(content.data);
    token = dk_span_trim(dk_span_without_mark(token));
    bool plain = token.size >= SHORTEST_TOKEN && token.size <= LONGEST_TOKEN;
    for (size_t i = 0; i < token.size; i++)
        plain = plain && token.data[i] > ' ' && token.data[i] <= '~';
    struct stat facts;
    if (status == DK_OK && !plain)
        status = dk_fail(error, DK_ERROR_USAGE, "%s must hold one word of %d to %d ASCII characters", path,
                         SHORTEST_TOKEN, LONGEST_TOKEN);
    if (status == DK_OK && stat(path, &facts) == 0 && facts.st_mode & (S_IROTH | S_IWOTH))
        status = dk_fail(error, DK_ERROR_USAGE, "every user may read or change the token; run `chmod 600 %s`", path);
    dk_buffer_add(&server->token, token.data, token.size);
    dk_buffer_free(&content);
    return status == DK_OK && server->token.failed ? dk_fail_memory(error) : status;
}

union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

static bool is_loopback(const union address *address)
{
    if (address->any.sa_family == AF_INET)
        return ntohl(address->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
    return address->any.sa_family == AF_INET6 && IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
}

static bool names_outside(const char *host)
{
    struct addrinfo *found;
    union address first = {.v6 = {0}};
    if (getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found) != 0)
        return false;
    if (found->ai_addrlen <= sizeof first)
        memcpy(&first, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return !is_loopback(&first);
}

static bool is_bound_outside(int descriptor)
{
    union address own = {.v6 = {0}};
    return getsockname(descriptor, &own.any, &(socklen_t){sizeof own}) != 0 || !is_loopback(&own);
}

static dk_status demand_token(const struct dk_endpoint *endpoint, dk_error *error)
{
    return dk_fail(error, DK_ERROR_USAGE, "other machines can reach %s, so it needs --token-file FILE", endpoint->host);
}

static dk_status open_tcp(struct listener *listener, struct dk_span place, dk_error *error)
{
    struct dk_endpoint endpoint;
    uint64_t port;
    bool bare = dk_parse_unsigned(place, UINT16_MAX, &port);
    dk_status status =
        dk_endpoint_parse(bare ? dk_span_of("127.0.0.1") : place, bare ? place.data : NULL, &endpoint, error);
    listener->wants_token = listener->server->token.size > 0;
    if (status == DK_OK && !listener->wants_token && names_outside(endpoint.host))
        return demand_token(&endpoint, error);
    if (status == DK_OK)
        status = dk_net_listen(&endpoint, &listener->descriptor, error);
    if (status != DK_OK)
        return status;
    /* A name may have further addresses. */
    if (!listener->wants_token && is_bound_outside(listener->descriptor))
        return demand_token(&endpoint, error);
    bool v6 = strchr(endpoint.host, ':');
    snprintf(listener->address, sizeof listener->address, "tcp:%s%s%s:%s", v6 ? "[" : "", endpoint.host, v6 ? "]" : "",
             endpoint.port);
    return DK_OK;
}

/* Removes a socket that a killed server left behind, and nothing else. */
static dk_status clear_path(const struct sockaddr_un *address, dk_error *error)
{
    const char *path = address->sun_path;
    struct stat facts;
    if (lstat(path, &facts) != 0)
        return DK_OK;
    if (!S_ISSOCK(facts.st_mode))
        return dk_fail(error, DK_ERROR_USAGE, "%s exists and is no socket; choose another path", path);
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    int cause = probe < 0 || connect(probe, (const struct sockaddr *)address, sizeof *address) != 0 ? errno : 0;
    if (probe >= 0)
        close(probe);
    if (!cause || cause == EAGAIN)
        return dk_fail(error, DK_ERROR_LINK, "another server is listening on %s", path);
    if (cause != ECONNREFUSED)
        return dk_fail(error, DK_ERROR_LINK, "cannot take over the socket %s: %s", path, strerror(cause));
    unlink(path);
    return DK_OK;
}

static dk_status open_unix(struct listener *listener, const char *path, dk_error *error)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (!*path || strlen(path) >= sizeof address.sun_path)
        return dk_fail(error, DK_ERROR_USAGE, "the path of a socket has 1 to %zu bytes, unlike '%.200s'",
                       sizeof address.sun_path - 1, path);
    memcpy(address.sun_path, path, strlen(path) + 1);
    dk_status status = clear_path(&address, error);
    if (status != DK_OK)
        return status;
    /* Linux gives the new file the socket's own mode, so there is no moment at which others may connect. */
    listener->descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener->descriptor >= 0)
        fchmod(listener->descriptor, S_IRUSR | S_IWUSR);
    if (listener->descriptor < 0 || bind(listener->descriptor, (struct sockaddr *)&address, sizeof address) != 0)
        return dk_fail(error, DK_ERROR_LINK, "cannot listen on %s: %s", path, strerror(errno));
    listener->path = path;
    if (chmod(path, S_IRUSR | S_IWUSR) != 0)
        return dk_fail(error, DK_ERROR_LINK, "cannot keep others out of %s: %s", path, strerror(errno));
    snprintf(listener->address, sizeof listener->address, "unix:%s", path);
    return DK_OK;
}

static void on_connection(uv_poll_t *handle, int result, int events)
{
    struct listener *listener = handle->data;
    (void)result;
    (void)events;
    int descriptor = dk_net_accept(listener->descriptor);
    if (descriptor >= 0) {
        listener->starved = false;
        dk_client_open(listener->server, descriptor, listener->dialect, !listener->wants_token);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        if (!listener->starved)
            dk_server_log(listener->server, "new clients must wait: %s", strerror(errno));
        /* The connection stays in the queue, and would wake the loop without end. */
        listener->starved = true;
        uv_poll_stop(handle);
    }
}

static void resume(struct listener *listener)
{
    if (listener->dialect && listener->starved)
        uv_poll_start(&listener->poll, UV_READABLE, on_connection);
}

void dk_listeners_each_second(struct dk_server *server)
{
    resume(&server->listeners->rpc);
    resume(&server->listeners->gateway);
}

static void release(struct listener *listener)
{
    if (listener->path)
        unlink(listener->path);
    if (listener->descriptor >= 0)
        close(listener->descriptor);
}

static dk_status open_listener(struct dk_server *server, struct listener *listener, const char *name,
                               const struct dk_dialect *dialect, dk_error *error)
{
    if (!name)
        return DK_OK;
    *listener = (struct listener){.server = server, .descriptor = -1};
    struct dk_span place = dk_span_of(name);
    dk_status status = dk_span_starts(place, "tcp:")
                           ? open_tcp(listener, dk_span_from(place, strlen("tcp:")), error)
                           : open_unix(listener, name + (dk_span_starts(place, "unix:") ? strlen("unix:") : 0), error);
    if (status == DK_OK && (listen(listener->descriptor, SOMAXCONN) != 0 ||
                            uv_poll_init(&server->loop, &listener->poll, listener->descriptor) != 0))
        status = dk_fail(error, DK_ERROR_LINK, "cannot listen on %s: %s", name, strerror(errno));
    if (status != DK_OK) {
        release(listener);
        return status;
    }
    listener->dialect = dialect;
    listener->poll.data = listener;
    uv_poll_start(&listener->poll, UV_READABLE, on_connection);
    return DK_OK;
}

dk_status dk_listeners_open(struct dk_server *server, dk_error *error)
{
    const struct dk_serve *settings = server->settings;
    server->listeners = calloc(1, sizeof *server->listeners);
    if (!server->listeners)
        return dk_fail_memory(error);
    dk_status status = settings->token_file ? read_token(server, settings->token_file, error) : DK_OK;
    if (status == DK_OK)
        status = open_listener(server, &server->listeners->rpc, settings->listen, &dk_rpc_dialect, error);
    if (status == DK_OK)
        status = open_listener(server, &server->listeners->gateway, settings->gateway, &dk_gateway_dialect, error);
    return status;
}

void dk_listeners_announce(const struct dk_server *server)
{
    if (server->listeners->rpc.dialect)
        server->settings->ready("listen", server->listeners->rpc.address);
    if (server->listeners->gateway.dialect)
        server->settings->ready("gateway", server->listeners->gateway.address);
}

static void close_listener(struct listener *listener)
{
    if (!listener->dialect)
        return;
    listener->dialect = NULL;
    uv_close((uv_handle_t *)&listener->poll, NULL);
    release(listener);
}

void dk_listeners_close(struct dk_server *server)
{
    if (!server->listeners)
        return;
    close_listener(&server->listeners->rpc);
    close_listener(&server->listeners->gateway);
}

bool dk_client_authenticate(struct dk_client *client, struct dk_span token)
{
    /* Its time tells nothing of how much was right. */
    const struct dk_buffer *wanted = &client->server->token;
    unsigned difference = token.size != wanted->size;
    for (size_t i = 0; i < wanted->size; i++)
        difference |= (unsigned char)(wanted->data[i] ^ (i < token.size ? token.data[i] : 0));
    client->trusted = client->trusted || !difference;
    return client->trusted;
}
