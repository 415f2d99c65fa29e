/* JSON output, written as a stream. Jansson's numbers are doubles or int64_t, which would round ours. */
#ifndef DK_CLI_JSON_H
#define DK_CLI_JSON_H

#include "base/buffer.h"
#include "base/number.h"

/* Zero it, and set `out`. In each call `key` is the member's name inside an object and NULL elsewhere. */
struct json {
    struct dk_buffer *out;
    int depth;
    int break_depth; /* members down to this depth get lines of their own; 0 keeps all on one */
    bool need_comma;
};

void json_open(struct json *json, const char *key, char bracket);
/* Closing the outermost bracket ends the line. */
void json_close(struct json *json, char bracket);
/* NULL gives null in these three. */
void json_text(struct json *json, const char *key, const char *text);
void json_number(struct json *json, const char *key, const struct dk_number *number);
void json_literal(struct json *json, const char *key, const char *literal);
void json_int(struct json *json, const char *key, int64_t number);
void json_bool(struct json *json, const char *key, bool value);

#endif
