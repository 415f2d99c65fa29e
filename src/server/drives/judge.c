/* Whether a description allows a raw write. The rule: bytes pass if a write by name could have sent them. */
#include "protocol/files.h"
#include "protocol/modbus/registers.h"
#include "server/drives/drives.h"
#include "view/convert.h"
#include "view/labels.h"
#include "view/member.h"

enum { STORE = 0x1010, RESTORE_DEFAULTS = 0x1011, SYNC_COB_ID = 0x1005, TIME_COB_ID = 0x1012 };

struct inquiry {
    const struct dk_viewpoint *from;
    const dk_dict *dict;
    const struct dk_transfer *write;
    bool typed;
    const struct dk_buffer *present;
    bool *depends;
};

/* ---- Writes that have rules of their own ---- */

static bool is_file_object(const struct inquiry *inquiry)
{
    const struct dkd *dkd = inquiry->from->dkd;
    const struct dkd_path *address = &inquiry->write->address;
    uint32_t index = address->number[0];
    return address->kind == DKD_PATH_OBJECT &&
           (index == DK_FILES_NAME || index == DK_FILES_COMMAND || index == DK_FILES_WRITE) &&
           dkd_find_object(dkd, DK_FILES_NAME, 0) && dkd_find_object(dkd, DK_FILES_COMMAND, DK_FILES_OPEN) &&
           dkd_find_object(dkd, DK_FILES_LISTING, 0);
}

/* The limits that an EDS states for these objects are often those of what a read gives. */
static bool is_signature(const struct dk_view *item, const struct dk_transfer *write)
{
    const char *marked = dk_item_property(item->from.dkd, &item->item, "store");
    uint64_t command;
    if (marked && dk_wire_is_integer(item->wire) && dk_parse_unsigned(dk_span_of(marked), UINT64_MAX, &command))
        return command == dk_raw_load(item->wire, write->bytes);
    uint32_t index = write->address.number[0];
    return write->address.kind == DKD_PATH_OBJECT && (index == STORE || index == RESTORE_DEFAULTS) &&
           write->size == 4 && memcmp(write->bytes, index == STORE ? "save" : "load", 4) == 0;
}

/* CiA 301 has a mapping emptied and a COB-ID made invalid while they change. */
static bool switches_off(const struct dk_transfer *write)
{
    uint32_t index = write->address.number[0], sub = write->address.number[1];
    if (write->address.kind != DKD_PATH_OBJECT || index < 0x1000 || index >= 0x1C00)
        return false;
    if (index >= 0x1400 && index & 0x200)
        return sub == 0 && write->size == 1 && write->bytes[0] == 0;
    if (write->size != 4)
        return false;
    if (index == SYNC_COB_ID || index == TIME_COB_ID)
        return !(write->bytes[3] & 0x40);
    return (index == 0x1014 || index == 0x1028 || (index >= 0x1280 && (sub == 1 || sub == 2))) &&
           write->bytes[3] & 0x80;
}

/* ---- Variables ---- */

static bool may_set(const char *source, const char *name, bool is_own)
{
    return source && strstr(source, "SetPropertyValue") && (is_own || strstr(source, name));
}

/* A method can change a variable's scale or limits for the client that runs it, which the server does not see. */
static bool may_be_changed(const struct inquiry *inquiry, const struct dk_view *view)
{
    const struct dkd_variable *variable = &view->variable;
    struct dkd_method method;
    for (uint32_t number = 1; dkd_method(view->from.dkd, number, &method); number++) {
        bool is_own = number == variable->limits_method;
        for (size_t i = 0; i < DKD_HOOKS; i++)
            is_own |= number == variable->hooks[i];
        if (may_set(method.language == DKD_LUA ? dkd_string(view->from.dkd, method.source) : NULL, view->name,
                    is_own) ||
            (is_own && may_set(inquiry->dict->methods_source.data, view->name, true)))
            return true;
    }
    return may_set(inquiry->dict->methods_source.data, view->name, false);
}

static dk_status check_number(const struct dk_view *view, uint64_t raw, dk_error *error)
{
    struct dk_number value;
    uint64_t again;
    if (!dk_scale_to_value(&view->scale, view->wire, raw, &value))
        return dk_fail(error, DK_ERROR_VALUE, "NaN and infinities are never written");
    dk_status status = dk_convert_to_raw(view, &value, &again, error);
    /* Few listed values, and few whole numbers, are exactly a scaled raw number. */
    struct dk_choices choices = dk_choices_of(view);
    struct dk_choice choice;
    for (uint32_t i = 0; status != DK_OK && !choices.bits && dk_choice_at(&choices, i, &choice); i++)
        if (dk_convert_to_raw(view, &choice.value, &again, NULL) == DK_OK && again == raw)
            return DK_OK;
    return status;
}

/* A number must suit one of the item's writable variables. `*writable` tells whether it has any. */
static dk_status check_variables(const struct inquiry *inquiry, const struct dk_view *item, const uint8_t *bytes,
                                 bool *writable, dk_error *error)
{
    dk_status status = DK_OK;
    struct dkd_variable variable;
    struct dk_view view;
    *writable = false;
    for (uint32_t number = 1; dkd_variable(inquiry->from->dkd, number, &variable); number++) {
        if (variable.item != item->variable.item)
            continue;
        dk_view_open(inquiry->from, number, &view);
        dk_error why = {0};
        bool may_write = variable.flags & DKD_WRITABLE && !view.damaged;
        if (!may_write)
            dk_error_set(&why, DK_ERROR_ACCESS, view.damaged ? "its scale or limits are damaged" : "it is read-only");
        if (may_write &&
            (!dk_wire_is_number(view.wire) || check_number(&view, dk_raw_load(view.wire, bytes), &why) == DK_OK ||
             may_be_changed(inquiry, &view))) {
            *writable = true;
            return DK_OK;
        }
        if (status == DK_OK || (may_write && !*writable))
            status = dk_fail(error, why.code, "%.200s: %s", view.name, why.message);
        *writable |= may_write;
    }
    return status;
}

/* ---- Items ---- */

static dk_status check_item_limits(const struct dk_view *item, const uint8_t *bytes, dk_error *error)
{
    if (!dk_wire_is_number(item->wire))
        return DK_OK;
    if (item->wire == DKD_BOOLEAN && bytes[0] > 1)
        return dk_fail(error, DK_ERROR_LIMIT, "%u is neither 0 nor 1", bytes[0]);
    return check_number(item, dk_raw_load(item->wire, bytes), error);
}

static dk_status check_form(const struct dk_view *item, const struct dk_transfer *write, dk_error *error)
{
    size_t size = dkd_wire_size(item->wire);
    enum dk_word_order order = DK_NO_WORD_ORDER;
    if (item->item.flags & DKD_DISABLED)
        return dk_fail(error, DK_ERROR_ACCESS, "its item is disabled in the description");
    if (!(item->item.flags & DKD_WRITABLE))
        return dk_fail(error, DK_ERROR_ACCESS, "it is read-only");
    if (item->damaged)
        return dk_fail(error, DK_ERROR_DICTIONARY, "its width or limits are damaged; compile the file again");
    if (size && write->size != size)
        return dk_fail(error, DK_ERROR_VALUE, "its type %s takes %zu byte%s, not %zu", dkd_wire_name(item->wire), size,
                       size == 1 ? "" : "s", write->size);
    if (!size && item->item.bits && write->size > item->item.bits / 8)
        return dk_fail(error, DK_ERROR_LIMIT, "the value has %zu bytes, but at most %u fit", write->size,
                       item->item.bits / 8);
    if (write->address.kind != DKD_PATH_HOLDING || !size)
        return DK_OK;
    /* In registers, the type and the word order decide where each byte goes. */
    dk_status status = dk_modbus_described_order(item->from.dkd, &item->item, &order, error);
    if (status == DK_OK && (dkd_wire_size(write->wire) != size || (size > 2 && write->word_order != order)))
        return dk_fail(error, DK_ERROR_VALUE, "it must be written as %s, in the described order of words",
                       dkd_wire_name(item->wire));
    return status;
}

/* ---- Members ---- */

static bool find_member(const struct dk_viewpoint *from, uint32_t number, uint32_t carrier, struct dk_view *view,
                        struct dk_member *member)
{
    struct dkd_item item;
    uint32_t outer = number;
    while (outer > carrier && dkd_item(from->dkd, outer, &item) && item.parent < outer)
        outer = item.parent;
    if (outer != carrier || !dk_view_open_item(from, number, view) || view->item.flags & DKD_DISABLED)
        return false;
    struct dk_view parent = *view;
    *member = (struct dk_member){0};
    while (parent.variable.item != carrier)
        if (dk_member_climb(member, &parent, NULL) != DK_OK)
            return false;
    return true;
}

struct members {
    struct dk_buffer whole, own, before;
    struct dk_buffer rebuilt; /* what the drive holds, with the new value of each member that may be written */
    bool any_writable;
};

/* Writing one member sends the others back as they were, so one that does not change passes whatever it holds. */
static dk_status check_member(const struct inquiry *inquiry, const struct dk_view *view, const struct dk_member *member,
                              struct members *work, dk_error *error)
{
    dk_error why;
    bool writable;
    if (dk_member_extent(member) > work->whole.size)
        return DK_OK;
    if (dk_member_get(member, &work->whole, &work->own, error) != DK_OK)
        return error->code;
    dk_status status = check_variables(inquiry, view, (const uint8_t *)work->own.data, &writable, &why);
    work->any_writable |= writable;
    if (!writable)
        return DK_OK;
    if (status == DK_OK) {
        dk_member_put(member, &work->rebuilt, &work->own, NULL);
        return DK_OK;
    }
    if (inquiry->present && dk_member_get(member, inquiry->present, &work->before, NULL) == DK_OK &&
        dk_buffer_equal(&work->before, &work->own))
        return DK_OK;
    *error = why;
    return status;
}

/* `whole` is the verdict of the item's own variables. A write that changes only members does not need theirs. */
static dk_status check_members(const struct inquiry *inquiry, const struct dk_view *item, dk_status whole,
                               dk_error *error)
{
    struct members work = {0};
    struct dk_view view;
    struct dk_member member;
    uint32_t carrier = item->variable.item, count = dkd_count(inquiry->from->dkd, DKD_ITEMS);
    dk_status status = DK_OK;
    dk_buffer_add(&work.whole, inquiry->write->bytes, inquiry->write->size);
    if (inquiry->present)
        dk_buffer_add(&work.rebuilt, inquiry->present->data, inquiry->present->size);
    if (work.whole.failed || work.rebuilt.failed)
        status = dk_fail_memory(error);
    for (uint32_t number = carrier + 1; number <= count && status == DK_OK; number++)
        if (find_member(inquiry->from, number, carrier, &view, &member))
            status = check_member(inquiry, &view, &member, &work, error);
    if (status == DK_OK && !(work.any_writable && inquiry->present && dk_buffer_equal(&work.rebuilt, &work.whole)))
        status = whole;
    *inquiry->depends |= status != DK_OK && work.any_writable && item->item.flags & DKD_READABLE;
    dk_buffer_free(&work.whole);
    dk_buffer_free(&work.own);
    dk_buffer_free(&work.before);
    dk_buffer_free(&work.rebuilt);
    return status;
}

/* ---- The verdict ---- */

/* Users know an item by its variable. */
static const char *name_of(const struct dk_view *item, const struct dkd_path *address)
{
    struct dkd_variable variable;
    uint32_t cursor = 0;
    bool named = dkd_variable(item->from.dkd, dkd_find_address(item->from.dkd, address, &cursor), &variable);
    return named ? dk_span_of(dkd_string(item->from.dkd, variable.name)).data : item->name;
}

static dk_status judge_item(const struct inquiry *inquiry, const struct dk_view *item, dk_error *error)
{
    const struct dk_transfer *write = inquiry->write;
    bool writable;
    dk_status status = check_form(item, write, error);
    /* Or the drive would get another number than the one that is judged here. */
    if (status == DK_OK && inquiry->typed && dkd_wire_size(item->wire) && write->wire != item->wire)
        status = dk_fail(error, DK_ERROR_VALUE, "on this bus it must be written as %s", dkd_wire_name(item->wire));
    if (status == DK_OK && is_signature(item, write))
        return DK_OK;
    if (status == DK_OK)
        status = check_item_limits(item, write->bytes, error);
    if (status != DK_OK) {
        dk_error_prefix(error, "%.200s: ", name_of(item, &write->address));
        return status;
    }
    status = check_variables(inquiry, item, write->bytes, &writable, error);
    if (writable && switches_off(write))
        return DK_OK;
    return check_members(inquiry, item, status, error);
}

/* Whether a write of registers covers some of an item that starts at another. */
static bool spills_into(const struct dk_transfer *write, const struct dkd_item *item, const struct dkd_path *path)
{
    if (write->address.kind != DKD_PATH_HOLDING || path->kind != DKD_PATH_HOLDING)
        return false;
    size_t size = dkd_wire_size(item->wire) ? dkd_wire_size(item->wire) : item->bits / 8;
    size_t written = !dkd_wire_size(write->wire) && write->length > write->size ? write->length : write->size;
    uint64_t start = write->address.number[0], other = path->number[0];
    return start < other + (size ? (size + 1) / 2 : 1) && other < start + (written + 1) / 2;
}

dk_status dk_drives_judge(const struct dk_viewpoint *from, const dk_dict *dict, const struct dk_transfer *write,
                          bool typed, const struct dk_buffer *present, bool *depends, dk_error *error)
{
    struct inquiry inquiry = {from, dict, write, typed, present, depends};
    dk_status status = DK_OK;
    struct dkd_item item;
    struct dkd_path path;
    struct dk_view view;
    uint32_t covered = 0;
    if (is_file_object(&inquiry))
        return DK_OK;
    for (uint32_t number = 1; dkd_item(from->dkd, number, &item); number++) {
        for (uint32_t i = 0; i < item.path_count && dkd_path(from->dkd, item.first_path + i, &path); i++) {
            if (!dk_address_equal(&path, &write->address)) {
                covered = spills_into(write, &item, &path) ? number : covered;
                continue;
            }
            dk_view_open_item(from, number, &view);
            status = judge_item(&inquiry, &view, error);
            if (status == DK_OK)
                return DK_OK;
        }
    }
    if (status == DK_OK && dk_view_open_item(from, covered, &view))
        return dk_fail(error, DK_ERROR_ACCESS, "the write covers registers of %.200s; write that at its own address",
                       view.name);
    return status;
}
