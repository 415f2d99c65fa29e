#include "cli/changes.h"

static const char *const kinds[] = {[DK_ADDED] = "added", [DK_REMOVED] = "removed", [DK_CHANGED] = "changed"};

void changes_start(struct changes *changes, const struct cli *cli)
{
    *changes = (struct changes){.as_json = cli_flag(cli, "json"), .only_breaking_fails = cli_flag(cli, "breaking")};
    changes->json = (struct json){.out = &changes->out, .break_depth = 1};
    if (changes->as_json)
        json_open(&changes->json, NULL, '[');
}

static void add_json(struct json *json, const struct dk_change *change)
{
    json_open(json, NULL, '{');
    json_text(json, "change", kinds[change->kind]);
    json_text(json, "name", change->name);
    json_text(json, "address", change->address);
    json_text(json, "property", change->property);
    json_text(json, "old", change->before);
    json_text(json, "new", change->after);
    json_bool(json, "breaking", change->breaking);
    json_close(json, '}');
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

int changes_finish(struct changes *changes, int status)
{
    if (changes->as_json)
        json_close(&changes->json, ']');
    if (status == EXIT_DONE)
        status = cli_output(NULL, &changes->out);
    dk_buffer_free(&changes->out);
    if (status != EXIT_DONE || !changes->count)
        return status;
    if (!changes->as_json && changes->breaking)
        cli_note("%zu difference%s, %zu breaking", changes->count, changes->count == 1 ? "" : "s", changes->breaking);
    else if (!changes->as_json)
        cli_note("%zu difference%s", changes->count, changes->count == 1 ? "" : "s");
    return changes->breaking || !changes->only_breaking_fails ? EXIT_REFUSED : EXIT_DONE;
}
