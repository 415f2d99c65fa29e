#include "cli/changes.h"

static const char *const kinds[] = {[DK_ADDED] = "added", [DK_REMOVED] = "removed", [DK_CHANGED] = "changed"};

void changes_start(struct changes *changes, const struct cli *cli)
{
    *changes = (struct changes){.as_json = cli_flag(cli, "json"), .only_breaking_fails = cli_flag(cli, "breaking")};
    changes->json = (struct dk_json){.out = &changes->out, .break_depth = 1};
    if (changes->as_json)
        dk_json_open(&changes->json, NULL, '[');
}

static void add_json(struct dk_json *json, const struct dk_change *change)
{
    dk_json_open(json, NULL, '{');
    dk_json_text(json, "change", kinds[change->kind]);
    dk_json_text(json, "name", change->name);
    dk_json_text(json, "address", change->address);
    dk_json_text(json, "property", change->property);
    dk_json_text(json, "old", change->before);
    dk_json_text(json, "new", change->after);
    dk_json_bool(json, "breaking", change->breaking);
    dk_json_close(json, '}');
}

static void add_part(struct dk_buffer *out, const char *before, const char *text, const char *after)
{
    dk_buffer_text(out, before);
    dk_buffer_printable(out, text, strlen(text));
    dk_buffer_text(out, after);
}

static void add_line(struct dk_buffer *out, const struct dk_change *change)
{
    dk_buffer_printf(out, "%-8s", kinds[change->kind]);
    add_part(out, "", change->name ? change->name : "identity", "");
    if (change->address)
        add_part(out, " (", change->address, ")");
    if (change->property) {
        add_part(out, ": ", change->property, " ");
        add_part(out, "", change->before ? change->before : "none", " -> ");
        add_part(out, "", change->after ? change->after : "none", "");
    }
    dk_buffer_text(out, change->breaking ? "  [breaking]\n" : "\n");
}

void changes_receive(void *context, const struct dk_change *change)
{
    struct changes *changes = context;
    changes->count++;
    changes->breaking += change->breaking;
    if (changes->as_json)
        add_json(&changes->json, change);
    else
        add_line(&changes->out, change);
}

static const char *kind_of(const struct dk_difference *difference)
{
    if (difference->saved && difference->live)
        return kinds[DK_CHANGED];
    return difference->live && difference->saved_bytes->state == DK_SAVED_REFUSED ? kinds[DK_ADDED] : "unread";
}

static void add_json_side(struct dk_json *json, const char *key, const char *bytes_key, dk_value *value,
                          const struct dk_saved_value *bytes)
{
    if (value && dk_value_number(value))
        dk_json_number(json, key, dk_value_number(value));
    else
        dk_json_text(json, key, value ? dk_value_string(value) : NULL);
    if (value)
        dk_json_hex(json, bytes_key, bytes->bytes, bytes->size);
    else
        dk_json_text(json, bytes_key, NULL);
}

static void add_json_value(struct dk_json *json, const struct dk_difference *difference)
{
    const dk_value *either = difference->live ? difference->live : difference->saved;
    dk_json_open(json, NULL, '{');
    dk_json_text(json, "change", kind_of(difference));
    dk_json_text(json, "name", difference->name);
    dk_json_text(json, "address", difference->address);
    dk_json_text(json, "property", "value");
    add_json_side(json, "old", "old_bytes", difference->saved, difference->saved_bytes);
    add_json_side(json, "new", "new_bytes", difference->live, difference->live_bytes);
    dk_json_text(json, "unit", either && either->unit.size ? either->unit.data : NULL);
    dk_json_bool(json, "raw", difference->unscaled);
    dk_json_text(json, "problem", difference->problem);
    dk_json_close(json, '}');
}

/* In full, since a display format could round the difference away. `with_bytes` is for two that still look alike. */
static void add_side(struct dk_buffer *out, dk_value *value, const struct dk_saved_value *bytes, bool with_bytes)
{
    if (!value) {
        dk_buffer_char(out, '?');
        return;
    }
    const char *quote = value->kind == DK_KIND_TEXT || !*dk_value_string(value) ? "\"" : "";
    add_part(out, quote, dk_value_string(value), quote);
    if (value->unit.size)
        add_part(out, " ", value->unit.data, "");
    if (value->label.size)
        add_part(out, " (", value->label.data, ")");
    if (with_bytes) {
        dk_buffer_text(out, " [");
        dk_buffer_hex(out, bytes->bytes, bytes->size);
        dk_buffer_char(out, ']');
    }
}

static void add_value_line(struct dk_buffer *out, const struct dk_difference *difference)
{
    bool alike = difference->saved && difference->live &&
                 strcmp(dk_value_string(difference->saved), dk_value_string(difference->live)) == 0;
    dk_buffer_printf(out, "%-8s", kind_of(difference));
    add_part(out, "", difference->name ? difference->name : "undescribed", "");
    if (difference->address)
        add_part(out, " (", difference->address, ")");
    dk_buffer_text(out, difference->unscaled ? ": raw " : ": ");
    add_side(out, difference->saved, difference->saved_bytes, alike);
    dk_buffer_text(out, " -> ");
    add_side(out, difference->live, difference->live_bytes, alike);
    if (difference->saved_bytes->state != DK_SAVED_VALUE && difference->saved_bytes->line) {
        dk_buffer_printf(out, "  [line %u: ", (unsigned)difference->saved_bytes->line);
        add_part(out, "", difference->saved_bytes->problem, "]");
    } else if (difference->problem) {
        add_part(out, "  [", difference->problem, "]");
    }
    dk_buffer_char(out, '\n');
}

void changes_add_value(struct changes *changes, const struct dk_difference *difference)
{
    changes->count++;
    changes->unread += strcmp(kind_of(difference), "unread") == 0;
    if (changes->as_json)
        add_json_value(&changes->json, difference);
    else
        add_value_line(&changes->out, difference);
}

int changes_finish(struct changes *changes, int status)
{
    if (changes->as_json)
        dk_json_close(&changes->json, ']');
    if (status == EXIT_DONE)
        status = cli_output(NULL, &changes->out);
    dk_buffer_free(&changes->out);
    if (status != EXIT_DONE || !changes->count)
        return status;
    if (!changes->as_json && changes->breaking)
        cli_note("%zu difference%s, %zu breaking", changes->count, changes->count == 1 ? "" : "s", changes->breaking);
    else if (!changes->as_json && changes->unread)
        cli_note("%zu difference%s, and %zu that could not be compared", changes->count - changes->unread,
                 changes->count - changes->unread == 1 ? "" : "s", changes->unread);
    else if (!changes->as_json)
        cli_note("%zu difference%s", changes->count, changes->count == 1 ? "" : "s");
    return changes->breaking || !changes->only_breaking_fails ? EXIT_REFUSED : EXIT_DONE;
}
