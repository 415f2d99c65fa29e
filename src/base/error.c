#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

/* A message that was cut must not end in half a character. */
static void store(dk_error *error, const char *first, const char *second)
{
    char joined[sizeof error->message];
    if (snprintf(joined, sizeof joined, "%s%s", first, second) >= (int)sizeof joined - 1) {
        size_t end = sizeof joined - sizeof "...";
        while (end > 0 && dk_utf8_continues(joined[end]))
            end--;
        memcpy(joined + end, "...", sizeof "...");
    }
    memcpy(error->message, joined, strlen(joined) + 1);
}

#define FORMAT_INTO(text, format)                                                                                      \
    do {                                                                                                               \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        vsnprintf(text, sizeof(text), format, arguments);                                                              \
        va_end(arguments);                                                                                             \
    } while (0)

void dk_error_set(dk_error *error, dk_status code, const char *format, ...)
{
    if (!error)
        return;
    char text[sizeof error->message];
    FORMAT_INTO(text, format);
    *error = (dk_error){.code = code};
    store(error, text, "");
}

void dk_error_prefix(dk_error *error, const char *format, ...)
{
    if (!error)
        return;
    char text[sizeof error->message];
    FORMAT_INTO(text, format);
    store(error, text, error->message);
}

void dk_error_append(dk_error *error, const char *format, ...)
{
    if (!error)
        return;
    char text[sizeof error->message];
    FORMAT_INTO(text, format);
    store(error, error->message, text);
}

const char *dk_status_name(dk_status status)
{
    static const char *const names[] = {"ok",      "usage",   "memory",   "file",       "description", "dictionary",
                                        "name",    "access",  "value",    "limit",      "method",      "link",
                                        "timeout", "refused", "protocol", "interrupted"};
    return (size_t)status < DK_COUNT(names) ? names[status] : "unknown";
}

const char *dk_outcome_name(dk_outcome outcome)
{
    return outcome == DK_WRITTEN ? "written" : outcome == DK_MAYBE_WRITTEN ? "maybe written" : "not written";
}
