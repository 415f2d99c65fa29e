#include "cli/batch.h"

#include "cli/values.h"
#include "runtime/access.h"

static int worse(int a, int b)
{
    return a > b ? a : b;
}

int batch_read(const struct batch *batch, bool as_json)
{
    int result = EXIT_DONE;
    struct dk_buffer out = {0};
    struct dk_json json = {.out = &out, .break_depth = 1};
    dk_value value = {0};

    if (as_json)
        dk_json_open(&json, NULL, '[');
    for (int i = 0; i < batch->count; i++) {
        dk_error error;
        dk_status status = dk_drive_read(batch->drive, batch->words[i], batch->flags, &value, &error);
        if (status != DK_OK)
            result = worse(result, cli_fail(&error));
        if (status == DK_ERROR_LINK || status == DK_ERROR_INTERRUPTED)
            break;
        if (status != DK_OK)
            continue;
        const char *name = dk_drive_latest(batch->drive)->view.name;
        if (as_json) {
            values_add_object(&json, name, &value);
            continue;
        }
        /* At once, since the next one may wait for a timeout. */
        values_add_text(&out, name, &value);
        dk_buffer_char(&out, '\n');
        result = worse(result, cli_output(NULL, &out));
        dk_buffer_clear(&out);
    }
    if (as_json) {
        dk_json_close(&json, ']');
        result = worse(result, cli_output(NULL, &out));
    }
    dk_value_release(&value);
    dk_buffer_free(&out);
    return result;
}

typedef dk_status write_fn(dk_drive *drive, const char *name, unsigned flags, const dk_value *value, dk_error *error);

/* Hands one NAME=VALUE to dk_drive_check or dk_drive_write. */
static dk_status apply(const struct batch *batch, write_fn *step, const char *assignment, dk_error *error)
{
    struct dk_buffer name = {0};
    dk_value value = {0};
    dk_status status = values_split(assignment, &name, &value, error);
    if (status == DK_OK)
        status = step(batch->drive, dk_buffer_string(&name), batch->flags, &value, error);
    dk_value_release(&value);
    dk_buffer_free(&name);
    return status;
}

static int check_all(const struct batch *batch)
{
    int result = EXIT_DONE;
    for (int i = 0; i < batch->count; i++) {
        dk_error error;
        if (apply(batch, dk_drive_check, batch->words[i], &error) != DK_OK)
            result = cli_fail(&error);
    }
    if (result != EXIT_DONE && batch->count > 1)
        cli_note("nothing was written");
    return result;
}

static void note_rounding(struct dk_access *access)
{
    const struct dk_number *request = dk_value_number(&access->request), *sent = dk_value_number(&access->sent);
    if (!dk_access_was_rounded(access))
        return;
    const char *unit = dk_value_unit(&access->sent);
    cli_note("%s: %s was rounded to %s%s%s", access->view.name, dk_number_text(request).text, dk_number_text(sent).text,
             *unit ? " " : "", unit);
}

static void note_group(const struct batch *batch, const char *heading, int first, int end)
{
    struct dk_buffer names = {0};
    for (int i = first; i < end; i++)
        dk_buffer_printf(&names, "%s%.80s", i > first ? ", " : "", batch->words[i]);
    if (first < end)
        cli_note("%s: %s", heading, dk_buffer_string(&names));
    dk_buffer_free(&names);
}

static void note_outcome(const struct batch *batch, int failed, dk_outcome outcome)
{
    note_group(batch, "written", 0, failed + (outcome == DK_WRITTEN));
    note_group(batch, "perhaps written", failed, failed + (outcome == DK_MAYBE_WRITTEN));
    note_group(batch, "not written", failed + (outcome != DK_NOT_WRITTEN), batch->count);
}

int batch_write(const struct batch *batch)
{
    int result = check_all(batch);
    for (int i = 0; result == EXIT_DONE && i < batch->count; i++) {
        dk_error error;
        if (apply(batch, dk_drive_write, batch->words[i], &error) == DK_OK) {
            note_rounding(dk_drive_latest(batch->drive));
            continue;
        }
        result = cli_fail(&error);
        if (batch->count > 1)
            note_outcome(batch, i, error.outcome);
    }
    return result;
}
