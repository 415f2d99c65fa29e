#include "cli/restore_report.h"

#include "cli/values.h"
#include "view/convert.h"

struct report {
    const struct dk_restore *restore;
    const char *path;
    bool planned, ran; /* the plan passed its checks; writing began */
    const dk_error *error;
    struct dk_buffer out;
    dk_value value;
};

static const char *const purposes[] = {"value", "invalidate", "clear"};
static const char *const outcomes[] = {"not written", "written", "perhaps written"};

/* Scaled, and with a constant unit; no method runs. DK_KIND_NONE without bytes. */
static dk_value *decode(struct report *report, const struct dk_restore_entry *entry, const uint8_t *bytes, size_t size)
{
    struct dk_view view;
    if (!bytes || !dk_view_open(&report->restore->from, entry->variable, &view) || view.wire != entry->wanted.wire) {
        dk_value_clear(&report->value);
        return &report->value;
    }
    /* COB-IDs and mapping entries make sense only in hex. */
    uint32_t index = entry->wanted.address.kind == DKD_PATH_OBJECT ? entry->wanted.address.number[0] : 0;
    if (!view.format && view.wire == DKD_UNSIGNED32 && (index == 0x1014 || (index >= 0x1200 && index < 0x1C00)))
        view.format = "0x%08X";
    dk_status status = dk_convert_from_wire(&view, bytes, size, &report->value, NULL);
    if (status == DK_OK)
        status = dk_convert_present(&view, &report->value, NULL);
    if (status != DK_OK)
        dk_value_clear(&report->value);
    report->out.failed |= status == DK_ERROR_MEMORY;
    return &report->value;
}

static bool lacks_value(const struct dk_restore_entry *entry)
{
    return entry->role == DK_ROLE_SETTING && entry->wanted.state != DK_SAVED_VALUE && !entry->problem;
}

/* ---- Text ---- */

static void add_safely(struct dk_buffer *out, const char *text)
{
    dk_buffer_printable(out, text, strlen(text));
}

static void add_amount(struct dk_buffer *out, dk_value *value)
{
    const char *quote = value->kind == DK_KIND_TEXT ? "\"" : "";
    if (value->kind == DK_KIND_NONE) {
        dk_buffer_char(out, '?');
        return;
    }
    dk_buffer_text(out, quote);
    add_safely(out, dk_value_formatted(value));
    dk_buffer_text(out, quote);
    if (value->unit.size) {
        dk_buffer_char(out, ' ');
        add_safely(out, value->unit.data);
    }
    if (value->label.size) {
        dk_buffer_text(out, " (");
        add_safely(out, value->label.data);
        dk_buffer_char(out, ')');
    }
}

static void add_change(struct report *report, const char *heading, const struct dk_restore_step *step, const char *why)
{
    struct dk_buffer *out = &report->out;
    dk_buffer_printf(out, "%-16s ", heading);
    add_safely(out, step->entry->name);
    dk_buffer_printf(out, " [%s]: ", dk_address_text(&step->entry->wanted.address).text);
    add_amount(out, decode(report, step->entry, step->before, step->before_size));
    dk_buffer_text(out, " -> ");
    add_amount(out, decode(report, step->entry, step->after, step->after_size));
    dk_buffer_printf(out, "%s%s\n", why ? "; " : "", why ? why : "");
}

/* By name, what the user may have expected to be restored. */
static void add_left_out(struct report *report, const struct dk_restore_entry *entry)
{
    const struct dk_saved_value *wanted = &entry->wanted, *present = entry->present;
    bool has_value = wanted->state == DK_SAVED_VALUE;
    if (dk_role_is_guess(entry->role) && entry->differs && present) {
        struct dk_restore_step change = {.entry = (struct dk_restore_entry *)entry,
                                         .before = present->bytes,
                                         .before_size = present->size,
                                         .after = wanted->bytes,
                                         .after_size = wanted->size};
        add_change(report, "held back", &change, dk_role_text(entry->role));
    } else if (lacks_value(entry) ||
               (has_value && (entry->role == DK_ROLE_UNDESCRIBED || entry->role == DK_ROLE_DOMAIN))) {
        dk_buffer_printf(&report->out, "%-16s ", "left out");
        add_safely(&report->out, entry->name);
        dk_buffer_printf(&report->out, ": %s\n",
                         has_value ? dk_role_text(entry->role) : "the file has no value for it");
    }
}

static void add_summary(struct report *report)
{
    const struct dk_restore *restore = report->restore;
    size_t roles[DK_ROLES] = {0}, differing = 0, held = 0;
    for (size_t i = 0; i < restore->entry_count; i++) {
        const struct dk_restore_entry *entry = &restore->entries[i];
        roles[entry->role] += !lacks_value(entry);
        differing += entry->role == DK_ROLE_SETTING && entry->differs;
        held += dk_role_is_guess(entry->role) && entry->differs && entry->present;
        add_left_out(report, entry);
    }
    for (int role = DK_ROLES - 1; role > DK_ROLE_SETTING; role--)
        if (roles[role])
            dk_buffer_printf(&report->out, "%-16s %zu: %s\n", "skipped", roles[role], dk_role_text((enum dk_role)role));
    if (held)
        dk_buffer_text(&report->out, "What is held back rests on a guess; --also NAME restores it.\n");
    if (report->error)
        return;
    const char *stored = restore->dry_run ? "; would store" : "; stored";
    dk_buffer_printf(&report->out, "%zu of %zu settings %s%s\n", differing, roles[DK_ROLE_SETTING],
                     restore->dry_run ? "would change" : "changed",
                     restore->store     ? stored
                     : restore->dry_run ? ""
                                        : "; not stored, which --store does");
}

static void add_text(struct report *report)
{
    static const char *const reasons[] = {NULL, "invalid while it changes", "empty while it changes"};
    const struct dk_restore *restore = report->restore;
    if (!report->planned && !(restore->dry_run && restore->steps))
        return;
    for (size_t i = 0; i < restore->step_count; i++) {
        const struct dk_restore_step *step = &restore->steps[i];
        const char *why = step->outcome == DK_WRITTEN && !step->confirmed ? "not confirmed" : reasons[step->purpose];
        const char *heading = restore->dry_run ? "would write" : outcomes[step->outcome];
        add_change(report, step->entry->problem ? "refused" : heading, step, why);
    }
    add_summary(report);
}

/* ---- JSON ---- */

static void add_json_value(struct dk_json *json, const char *key, dk_value *value)
{
    if (value->kind == DK_KIND_NONE) {
        dk_json_literal(json, key, NULL);
        return;
    }
    dk_json_open(json, key, '{');
    if (value->kind == DK_KIND_NUMBER)
        dk_json_number(json, "value", dk_value_number(value));
    else
        dk_json_text(json, "value", dk_value_string(value));
    dk_json_text(json, "unit", value->unit.size ? value->unit.data : NULL);
    dk_json_text(json, "text", dk_value_text(value));
    dk_json_close(json, '}');
}

static void open_entry(struct dk_json *json, const struct dk_restore_entry *entry)
{
    dk_json_open(json, NULL, '{');
    dk_json_text(json, "name", entry->name);
    dk_json_text(json, "address", dk_address_text(&entry->wanted.address).text);
}

static void add_json_steps(struct report *report, struct dk_json *json)
{
    dk_json_open(json, "steps", '[');
    for (size_t i = 0; i < report->restore->step_count; i++) {
        const struct dk_restore_step *step = &report->restore->steps[i];
        open_entry(json, step->entry);
        dk_json_text(json, "purpose", purposes[step->purpose]);
        add_json_value(json, "old", decode(report, step->entry, step->before, step->before_size));
        add_json_value(json, "new", decode(report, step->entry, step->after, step->after_size));
        dk_json_text(json, "outcome", outcomes[step->outcome]);
        dk_json_bool(json, "confirmed", step->confirmed);
        dk_json_text(json, "unchecked", step->entry->unchecked);
        dk_json_close(json, '}');
    }
    dk_json_close(json, ']');
}

static void add_json(struct report *report)
{
    const struct dk_restore *restore = report->restore;
    struct dk_json json = {.out = &report->out, .break_depth = 2};
    dk_json_open(&json, NULL, '{');
    dk_json_bool(&json, "complete", report->ran && !report->error);
    dk_json_text(&json, "error", report->error ? report->error->message : NULL);
    dk_json_text(&json, "store", restore->store ? outcomes[restore->stored] : NULL);
    add_json_steps(report, &json);
    dk_json_open(&json, "problems", '[');
    for (size_t i = 0; i < restore->entry_count; i++) {
        if (!restore->entries[i].problem)
            continue;
        open_entry(&json, &restore->entries[i]);
        dk_json_text(&json, "message", restore->entries[i].problem);
        dk_json_close(&json, '}');
    }
    dk_json_close(&json, ']');
    dk_json_open(&json, "skipped", '[');
    for (size_t i = 0; i < restore->entry_count; i++) {
        const struct dk_restore_entry *entry = &restore->entries[i];
        if (entry->role == DK_ROLE_SETTING && !lacks_value(entry))
            continue;
        open_entry(&json, entry);
        dk_json_text(&json, "reason", lacks_value(entry) ? "no-value" : dk_role_name(entry->role));
        dk_json_literal(&json, "differs", !entry->present ? NULL : entry->differs ? "true" : "false");
        dk_json_close(&json, '}');
    }
    dk_json_close(&json, ']');
    dk_json_open(&json, "notes", '[');
    for (const struct dk_restore_note *note = restore->notes; note; note = note->next)
        dk_json_text(&json, NULL, note->text);
    dk_json_close(&json, ']');
    dk_json_close(&json, '}');
}

/* ---- Messages ---- */

static void print_findings(const struct report *report)
{
    const struct dk_restore *restore = report->restore;
    for (const struct dk_restore_note *note = restore->notes; note; note = note->next)
        cli_note("%s", note->text);
    for (size_t i = 0; i < restore->entry_count; i++) {
        const struct dk_restore_entry *entry = &restore->entries[i];
        if (entry->problem && entry->wanted.line)
            cli_note("%s:%u: %s", report->path, entry->wanted.line, entry->problem);
        else if (entry->problem)
            cli_note("%s: %s", report->path, entry->problem);
        else if (entry->unchecked)
            cli_note("%s: not checked beforehand: %s", entry->name, entry->unchecked);
    }
}

static int print_failure(const struct report *report)
{
    const struct dk_restore *restore = report->restore;
    size_t counts[DK_COUNT(outcomes)] = {0};
    int result = cli_fail(report->error);
    for (size_t i = 0; i < restore->step_count; i++)
        counts[restore->steps[i].outcome]++;
    if (!report->ran) {
        cli_note("nothing was restored");
        return result;
    }
    cli_note("the restore is not complete: %zu written, %zu perhaps written, %zu not written; remove the cause and run "
             "it again",
             counts[DK_WRITTEN], counts[DK_MAYBE_WRITTEN], counts[DK_NOT_WRITTEN]);
    if (restore->store)
        cli_note("the store command was %s", outcomes[restore->stored]);
    return result;
}

int restore_report(const struct cli *cli, const struct dk_restore *restore, bool planned, const dk_error *error)
{
    struct report report = {.restore = restore,
                            .path = cli->arguments[1],
                            .planned = planned,
                            .ran = planned && !restore->dry_run,
                            .error = error};
    (cli_flag(cli, "json") ? add_json : add_text)(&report);
    int result = cli_output(NULL, &report.out);
    print_findings(&report);
    if (report.error)
        result = print_failure(&report);
    dk_value_release(&report.value);
    dk_buffer_free(&report.out);
    return result;
}
