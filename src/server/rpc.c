/* JSON-RPC 2.0, one message a line: from a line to the method that it calls. */
#include "remote/json_line.h"
#include "server/core.h"

#include <stdlib.h>

static const struct dk_rpc_method *find_method(const char *name, struct dk_nearest *nearest)
{
    for (size_t i = 0; i < DK_SERVICES; i++)
        for (const struct dk_rpc_method *method = dk_services[i]->methods; method && method->name; method++) {
            if (strcmp(method->name, name) == 0)
                return method;
            if (nearest)
                dk_nearest_offer(nearest, method->name);
        }
    return NULL;
}

/* Puts them, whether given by name or by position, under their names. A null is the same as none. */
static dk_status take_parameters(struct dk_call *call, const struct dk_rpc_method *method, json_t *given,
                                 dk_error *error)
{
    call->parameters = json_object();
    if (!call->parameters)
        return dk_fail_memory(error);
    struct dk_span rest = dk_span_of(method->parameters), name, missing = {0};
    size_t position = 0;
    for (; rest.size; position++) {
        dk_span_split(&rest, ' ', &name);
        bool required = name.data[name.size - 1] == '!';
        name.size -= required;
        json_t *value =
            json_is_array(given) ? json_array_get(given, position) : json_object_getn(given, name.data, name.size);
        bool present = value && !json_is_null(value);
        if (present && json_object_setn_nocheck(call->parameters, name.data, name.size, value) != 0)
            return dk_fail_memory(error);
        if (!present && required && !missing.size)
            missing = name;
        json_object_deln(given, name.data, name.size);
    }
    if (json_array_size(given) > position)
        return dk_fail(error, DK_ERROR_USAGE, "%s takes %zu parameters", method->name, position);
    if (json_object_size(given))
        return dk_fail(error, DK_ERROR_USAGE, "%s has no parameter '%.80s'", method->name,
                       json_object_iter_key(json_object_iter(given)));
    if (missing.size)
        return dk_fail(error, DK_ERROR_USAGE, "%s needs the parameter '%.*s'", method->name, DK_SPAN_ARGS(missing));
    return DK_OK;
}

static void refuse(struct dk_client *client, json_t *id, struct dk_batch *batch, enum dk_rpc_code code, const char *why)
{
    struct dk_call *call = dk_call_new(client, id, batch);
    dk_error error;
    dk_error_set(&error, DK_ERROR_USAGE, "%s", why);
    if (call)
        dk_call_refuse(call, code, &error);
}

static void refuse_method(struct dk_call *call, const char *name)
{
    struct dk_nearest nearest = dk_nearest_start(dk_span_of(name));
    find_method(name, &nearest);
    dk_error error;
    dk_error_set(&error, DK_ERROR_USAGE, "there is no method '%.80s'", name);
    if (nearest.best)
        dk_error_append(&error, "; did you mean '%s'?", nearest.best);
    dk_call_refuse(call, DK_RPC_NO_METHOD, &error);
}

static void run(struct dk_call *call, const char *name, json_t *parameters)
{
    const struct dk_rpc_method *method = find_method(name, NULL);
    dk_error error;
    if (!call->client->trusted && strcmp(name, "authenticate") != 0) {
        dk_client_close(call->client, "it gave no token");
        dk_error_set(&error, DK_ERROR_ACCESS, "this server wants its token first; call authenticate");
        dk_call_fail(call, &error);
    } else if (!method) {
        refuse_method(call, name);
    } else if (method->flags & DK_METHOD_WRITES && call->server->settings->read_only) {
        dk_error_set(&error, DK_ERROR_ACCESS, "the server is read-only");
        dk_call_fail(call, &error);
    } else if (take_parameters(call, method, parameters, &error) != DK_OK) {
        dk_call_fail(call, &error);
    } else {
        method->run(call);
    }
}

static void take_request(struct dk_client *client, const json_t *request, struct dk_batch *batch)
{
    const char *version = json_string_value(json_object_get(request, "jsonrpc"));
    const char *name = json_string_value(json_object_get(request, "method"));
    json_t *id = json_object_get(request, "id"), *parameters = json_object_get(request, "params");
    bool good_id = json_is_string(id) || json_is_number(id) || json_is_null(id);
    if (!version || strcmp(version, "2.0") != 0 || !name || (id && !good_id) ||
        (parameters && !json_is_object(parameters) && !json_is_array(parameters))) {
        refuse(client, good_id ? id : json_null(), batch, DK_RPC_INVALID_REQUEST,
               "a request is {\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"NAME\", \"params\": {...}}");
        return;
    }
    struct dk_call *call = dk_call_new(client, id, batch);
    if (call)
        run(call, name, parameters);
}

static void take_batch(struct dk_client *client, const json_t *requests)
{
    size_t count = json_array_size(requests);
    if (!count || count > DK_SERVER_MOST_PENDING || !client->trusted) {
        refuse(client, json_null(), NULL, DK_RPC_INVALID_REQUEST,
               client->trusted ? "a batch has 1 to 256 requests" : "call authenticate first, by itself");
        return;
    }
    struct dk_batch *batch = calloc(1, sizeof *batch);
    if (!batch) {
        dk_client_close(client, "out of memory");
        return;
    }
    batch->open = 1;
    for (size_t i = 0; i < count; i++)
        take_request(client, json_array_get(requests, i), batch);
    dk_batch_step(client, batch);
}

static void take_line(struct dk_client *client, struct dk_span line)
{
    line = dk_span_trim(dk_span_without_mark(line));
    if (!line.size)
        return;
    json_error_t problem;
    json_t *message;
    if (dk_json_line_parse(line, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &message, &problem) == DK_ERROR_MEMORY) {
        dk_client_close(client, "out of memory");
        return;
    }
    /* A web page can make a browser send a request whose body is a call. */
    client->spoke |= json_object_get(json_is_array(message) ? json_array_get(message, 0) : message, "jsonrpc") != NULL;
    if (!client->spoke) {
        if (line.data[0] == '{' || line.data[0] == '[')
            refuse(client, json_null(), NULL, message ? DK_RPC_INVALID_REQUEST : DK_RPC_PARSE_ERROR,
                   message ? "a request needs \"jsonrpc\": \"2.0\"" : "the first line must be one whole request");
        dk_client_close(client, "its first line is no JSON-RPC request");
    } else if (!message) {
        char why[JSON_ERROR_TEXT_LENGTH + 40];
        snprintf(why, sizeof why, "column %d: %s", problem.column, problem.text);
        refuse(client, json_null(), NULL, DK_RPC_PARSE_ERROR, why);
    } else if (json_is_array(message)) {
        take_batch(client, message);
    } else {
        take_request(client, message, NULL);
    }
    json_decref(message);
}

const struct dk_dialect dk_rpc_dialect = {.name = "JSON-RPC", .line = take_line, .farewell = dk_rpc_farewell};
