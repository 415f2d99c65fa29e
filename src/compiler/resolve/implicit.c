/* Variables for the items that have none, such as all of an EDS. */
#include "compiler/resolve/resolve.h"

#include "base/address.h"
#include "compiler/atoms.h"

enum { LONGEST_PART = 120 };

/* The letters that stand for one of U+00C0 to U+00FF, or for the micro sign; "" for any other character. */
static const char *transliterate(uint32_t code)
{
    static const char letters[32][3] = {"a",  "a", "a", "a", "ae", "a", "ae", "c", "e",  "e", "e",
                                        "e",  "i", "i", "i", "i",  "d", "n",  "o", "o",  "o", "o",
                                        "oe", "",  "o", "u", "u",  "u", "ue", "y", "th", "ss"};
    if (code == 0xB5 || code == 0x3BC)
        return "u";
    return code == 0xFF ? "y" : code >= 0xC0 && code < 0xFF ? letters[code % 32] : "";
}

/* Appends the words of a text in lower case, each after an underscore unless it is the first. */
static void add_words(struct dk_compiler *compiler, dk_atom text)
{
    struct dk_span span = dk_atom_span(text);
    struct dk_buffer *name = &compiler->work;
    if (!dk_buffer_reserve(name, LONGEST_PART + 4))
        dk_out_of_memory(compiler);
    char *out = name->data + name->size, *end = out + LONGEST_PART;
    bool gap = true;
    for (size_t at = 0, length; at < span.size && out < end; at += length ? length : 1) {
        char plain[2] = {dk_lower(span.data[at]), '\0'};
        const char *letters = dk_is_letter(*plain) || dk_is_digit(*plain) ? plain : "";
        uint32_t code = (unsigned char)*plain;
        length = code < 0x80 ? 1 : dk_utf8_next(span.data + at, span.size - at, &code);
        if (length > 1)
            letters = transliterate(code);
        if (*letters && gap && out > name->data)
            *out++ = '_';
        gap = !*letters;
        while (*letters)
            *out++ = *letters++;
    }
    *out = '\0';
    name->size = (size_t)(out - name->data);
}

static dk_atom plain_name(struct dk_compiler *compiler, const struct dk_item *item)
{
    dk_atom label = dk_text_wording(item->label);
    if (label && item->parent)
        add_words(compiler, item->parent->label ? dk_text_wording(item->parent->label) : item->parent->is.name);
    else if (label && item->object && item->object->code != DKD_CODE_VAR && item->object->code != DKD_CODE_DOMAIN)
        add_words(compiler, dk_text_wording(item->object->label));
    add_words(compiler, label);
    /* A label with no Latin letters gives no name, and one such as "100" would hide an address. */
    struct dkd_path address;
    if (!compiler->work.size ||
        (dk_is_digit(compiler->work.data[0]) &&
         dk_address_parse((struct dk_span){compiler->work.data, compiler->work.size}, &address))) {
        dk_buffer_clear(&compiler->work);
        add_words(compiler, item->is.name);
        if (!compiler->work.size || dk_is_digit(compiler->work.data[0])) {
            dk_buffer_clear(&compiler->work);
            dk_buffer_text(&compiler->work, "item");
            add_words(compiler, item->is.name);
        }
    }
    return dk_intern_work(compiler);
}

static dk_atom qualified_name(struct dk_compiler *compiler, dk_atom name, const struct dk_item *item)
{
    const struct dk_path *path = dk_item_path(item, DKD_PATH_OBJECT);
    dk_buffer_text(&compiler->work, name);
    if (path)
        dk_buffer_printf(&compiler->work, "_%04x_%02x", (unsigned)path->number[0], (unsigned)path->number[1]);
    else
        add_words(compiler, item->is.name);
    return dk_intern_work(compiler);
}

static bool is_live(const struct dk_item *item)
{
    return (item->flags & (DKD_PROCESS_INPUT | DKD_MAPS_TRANSMIT)) && !(item->flags & (DKD_WRITABLE | DKD_CONSTANT));
}

static void add_variable(struct dk_compiler *compiler, struct dk_item *item, dk_atom name)
{
    struct dk_variable *variable = DK_NEW(compiler, struct dk_variable);
    variable->item = (struct dk_reference){item->is.name, item->is.at, item};
    uint32_t classes = item->traits ? item->traits->classes : 0;
    variable->flags = DKD_IMPLICIT | (classes ? classes : is_live(item) ? DKD_CLASS_DYNAMIC : DKD_CLASS_OPERATE);
    dk_define_unique(compiler, &variable->is, DK_VARIABLE, name, item->is.at);
}

/* By name, so that a later redefinition of the variable takes its place in the menu too. */
static void name_menu_items(struct dk_compiler *compiler)
{
    const struct dk_model *model = &compiler->model;
    dk_atom *first = dk_take(compiler, (model->items.count + 1) * sizeof *first);
    DK_EACH (const struct dk_variable, variable, model->variables) {
        const struct dk_item *item = variable->item.target;
        if (item && !first[item->is.number])
            first[item->is.number] = variable->is.name;
    }
    DK_EACH (const struct dk_menu, menu, model->menus) {
        DK_EACH (struct dk_menu_entry, entry, menu->entries) {
            const struct dk_definition *target = entry->to.target;
            if (target && target->kind == DK_ITEM)
                entry->to = (struct dk_reference){first[target->number], entry->to.at, NULL};
        }
    }
}

void dk_add_implicit_variables(struct dk_compiler *compiler)
{
    const struct dk_vector *items = &compiler->model.items;
    dk_atom *names = dk_take(compiler, (items->count + 1) * sizeof *names);
    /* All that share a name get their address added, so that no name depends on the order of the file. */
    DK_EACH (const struct dk_item, item, *items) {
        if (!item->is.used) {
            names[item->is.number] = plain_name(compiler, item);
            dk_atom_header(names[item->is.number])->mark += dk_lookup(names[item->is.number], DK_VARIABLE) ? 2 : 1;
        }
    }
    DK_EACH (struct dk_item, item, *items) {
        dk_atom name = names[item->is.number];
        if (name)
            add_variable(compiler, item, dk_atom_header(name)->mark > 1 ? qualified_name(compiler, name, item) : name);
    }
    for (uint32_t number = 1; number <= items->count; number++)
        if (names[number])
            dk_atom_header(names[number])->mark = 0;
    name_menu_items(compiler);
}
