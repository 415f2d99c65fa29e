/* `info`: all that the description says of a variable. */
#include "cli/shell/shell.h"

#include "cli/listing.h"
#include "cli/values.h"
#include "runtime/property.h"
#include "view/convert.h"
#include "view/find.h"
#include "view/labels.h"

#include <stdlib.h>

struct sheet {
    struct dk_view view;
    struct dk_buffer out, field;
};

void shell_value_text(dk_value *value, struct dk_buffer *out)
{
    struct dk_buffer line = {0};
    values_add_text(&line, "", value);
    if (line.failed)
        out->failed = true;
    else
        dk_buffer_text(out, line.data + strlen(" = "));
    dk_buffer_free(&line);
}

/* Prints `field` and then `text` under a title, line by line, and empties the field. Nothing where both are empty. */
static void put(struct sheet *sheet, const char *title, const char *text)
{
    dk_buffer_text(&sheet->field, dk_span_of(text).data);
    struct dk_span rest = dk_span_of(dk_buffer_string(&sheet->field)), line;
    while (rest.size) {
        dk_span_split(&rest, '\n', &line);
        line = dk_span_trim(line);
        if (!line.size)
            continue;
        dk_buffer_printf(&sheet->out, "  %-11s ", title);
        dk_buffer_printable(&sheet->out, line.data, line.size);
        dk_buffer_char(&sheet->out, '\n');
        title = "";
    }
    sheet->out.failed |= sheet->field.failed;
    dk_buffer_clear(&sheet->field);
}

static void put_wire(struct sheet *sheet)
{
    const struct dk_view *view = &sheet->view;
    struct dkd_path path;
    struct dk_address_text room;
    struct dkd_item parent;
    for (uint32_t i = 0; i < view->item.path_count && dkd_path(view->from.dkd, view->item.first_path + i, &path); i++)
        dk_buffer_printf(&sheet->field, "%s\n", dk_path_text(view->from.dkd, &path, &room));
    put(sheet, "address", dk_view_is_local(view) ? "local: not in the drive" : NULL);
    if (dkd_item(view->from.dkd, view->item.parent, &parent))
        put(sheet, "part of", dkd_string(view->from.dkd, parent.id));
    put(sheet, "type", dkd_wire_name(view->wire));
    if (view->item.bits) {
        bool number = dk_wire_is_number(view->wire);
        dk_buffer_printf(&sheet->field, number ? "%u bits" : "up to %u bytes", view->item.bits / (number ? 1 : 8));
        put(sheet, "size", NULL);
    }
    const char *access = dk_access_name(view->variable.flags);
    dk_buffer_text(&sheet->field, access ? access : "none");
    put(sheet, "access", view->item.flags & DKD_DISABLED ? ", disabled" : NULL);
    if (view->item.flags & (DKD_MAPS_TRANSMIT | DKD_PROCESS_INPUT))
        dk_buffer_text(&sheet->field, "process data from the drive\n");
    put(sheet, "mappable",
        view->item.flags & (DKD_MAPS_RECEIVE | DKD_PROCESS_OUTPUT) ? "process data to the drive" : NULL);
}

static void put_stated(struct sheet *sheet, const char *title,
                       dk_status (*stated)(const struct dk_view *, dk_value *, dk_error *))
{
    dk_value value = {0};
    dk_error error;
    dk_status status = stated(&sheet->view, &value, &error);
    if (status == DK_OK && value.kind != DK_KIND_NONE) {
        status = dk_convert_present(&sheet->view, &value, &error);
        shell_value_text(&value, &sheet->field);
    }
    put(sheet, title, status == DK_OK ? NULL : error.message);
    dk_value_release(&value);
}

static void put_quantity(struct sheet *sheet)
{
    const struct dk_view *view = &sheet->view;
    struct dkd_variable source;
    listing_range_text(view, &sheet->field);
    if (sheet->field.size && view->unit && !view->variable.limits_method)
        dk_buffer_printf(&sheet->field, " %s", view->unit);
    put(sheet, "range", NULL);
    if (dkd_raw_bits(view->item.step) > 1)
        dk_buffer_printf(&sheet->field, "%llu (raw)", (unsigned long long)dkd_raw_bits(view->item.step));
    put(sheet, "step", NULL);
    put_stated(sheet, "default", dk_view_default);
    put_stated(sheet, "configured", dk_view_configured);
    long long offset = view->scale.offset;
    if (offset)
        dk_buffer_printf(&sheet->field, "(raw %c %lld) x ", offset < 0 ? '-' : '+', llabs(offset));
    else if (!dk_number_is_one(&view->scale.factor))
        dk_buffer_text(&sheet->field, "raw x ");
    if (sheet->field.size)
        put(sheet, "scale", dk_number_exact_text(&view->scale.factor).text);
    if (view->variable.flags & DKD_UNIT_VARIABLE && dkd_variable(view->from.dkd, view->variable.unit, &source))
        put(sheet, "unit from", dkd_string(view->from.dkd, source.name));
    put(sheet, "unit", view->unit);
    put(sheet, "format", view->format);
}

static void put_choices(struct sheet *sheet)
{
    const struct dk_view *view = &sheet->view;
    struct dk_choices choices = dk_choices_of(view);
    struct dk_choice choice;
    for (uint32_t i = 0; dk_choice_at(&choices, i, &choice); i++) {
        const char *help = dkd_text(view->from.dkd, choice.record.help, view->from.language);
        dk_buffer_printf(&sheet->field, "%-3s %s%s%s\n", dk_number_text(&choice.value).text,
                         dk_span_of(choice.label).data, help ? ": " : "", dk_span_of(help).data);
    }
    put(sheet, choices.bits ? "bits" : "values",
        choices.record.flags & DKD_OPEN && !choices.bits ? "and others" : NULL);
}

static void put_methods(struct sheet *sheet)
{
    static const char *const roles[] = {"before read", "after read", "before write", "after write", "limits", "unit"};
    const struct dkd_variable *variable = &sheet->view.variable;
    const struct dkd *dkd = sheet->view.from.dkd;
    const uint32_t numbers[] = {variable->hooks[DKD_PRE_READ],  variable->hooks[DKD_POST_READ],
                                variable->hooks[DKD_PRE_WRITE], variable->hooks[DKD_POST_WRITE],
                                variable->limits_method,        variable->flags & DKD_UNIT_METHOD ? variable->unit : 0};
    struct dkd_method method;
    for (size_t i = 0; i < DK_COUNT(roles); i++)
        if (dkd_method(dkd, numbers[i], &method))
            dk_buffer_printf(&sheet->field, "%s: %s (%s:%u)\n", roles[i], dk_span_of(dkd_string(dkd, method.id)).data,
                             dk_span_of(dkd_string(dkd, method.file)).data, method.line);
    put(sheet, "methods", NULL);
}

static void put_context(struct sheet *sheet)
{
    const struct dk_view *view = &sheet->view;
    const struct dkd *dkd = view->from.dkd;
    for (size_t i = 0; dk_view_class(view, i); i++)
        dk_buffer_printf(&sheet->field, "%s%s", i ? ", " : "", dk_view_class(view, i));
    put(sheet, "classes", NULL);
    for (uint32_t i = 0; i < dkd_list_size(dkd, view->variable.sets); i++)
        dk_buffer_printf(&sheet->field, "%s%u", i ? ", " : "", dkd_list(dkd, view->variable.sets, i));
    put(sheet, "sets", NULL);
    struct dkd_menu menu;
    for (uint32_t number = 1; dkd_menu(dkd, number, &menu); number++)
        for (uint32_t i = dkd_list_size(dkd, menu.entries); i > 0; i--)
            if (dkd_list(dkd, menu.entries, i - 1) == view->number)
                dk_buffer_printf(&sheet->field, "%s\n", listing_menu_label(&view->from, &menu));
    put(sheet, "menus", NULL);
    put(sheet, "help", dk_view_help(view));
    put(sheet, "manual", dkd_text(dkd, dkd_list(dkd, view->variable.help_file, 0), view->from.language));
}

static dk_status put_live(struct sheet *sheet, dk_drive *drive, dk_error *error)
{
    static const struct {
        const char *title;
        unsigned id;
    } properties[] = {
        {"value", DK_PROPERTY_VALUE}, {"lowest now", DK_PROPERTY_LOW_LIMIT}, {"highest now", DK_PROPERTY_HIGH_LIMIT}};
    const struct dkd_variable *variable = &sheet->view.variable;
    dk_value value = {0};
    dk_status status = DK_OK;
    for (size_t i = 0; status == DK_OK && i < DK_COUNT(properties); i++) {
        if (properties[i].id == DK_PROPERTY_VALUE ? !(variable->flags & DKD_READABLE) : !variable->limits_method)
            continue;
        status = dk_drive_property(drive, sheet->view.name, properties[i].id, &value, error);
        if (status == DK_OK && value.kind != DK_KIND_NONE)
            shell_value_text(&value, &sheet->field);
        put(sheet, properties[i].title, NULL);
    }
    dk_value_release(&value);
    return status;
}

static int describe(const struct shell *shell, const char *name, bool live)
{
    struct sheet sheet = {0};
    dk_error error;
    uint32_t number;
    if (dk_find_variable(&shell->from, name, &number, &error) != DK_OK)
        return cli_fail(&error);
    dk_view_open(&shell->from, number, &sheet.view);
    dk_buffer_printable(&sheet.out, sheet.view.name, strlen(sheet.view.name));
    dk_buffer_char(&sheet.out, '\n');
    put(&sheet, "label", dk_view_label(&sheet.view));
    put_wire(&sheet);
    put_quantity(&sheet);
    put_choices(&sheet);
    put_methods(&sheet);
    put_context(&sheet);
    dk_status status = live ? put_live(&sheet, shell->cli->drive, &error) : DK_OK;
    int result = cli_output(NULL, &sheet.out);
    dk_buffer_free(&sheet.out);
    dk_buffer_free(&sheet.field);
    return status == DK_OK ? result : cli_fail(&error);
}

int shell_info(struct shell *shell, struct shell_request request)
{
    int status = EXIT_DONE;
    while (status == EXIT_DONE && request.text.size) {
        char *name = shell_copy(shell_take_word(&request.text, ""));
        status = name ? describe(shell, name, request.options & SHELL_VALUES) : EXIT_REFUSED;
        free(name);
    }
    return status;
}
