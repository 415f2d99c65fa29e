#include "cli/listing.h"

#include "view/find.h"

#include <stdlib.h>

enum { WIDEST_COLUMN = 48, DEEPEST_INDENT = 16 };

struct menu_state {
    bool entered, has_rows;
};

/* A menu that is being listed. */
struct frame {
    uint32_t number, next;
    struct dkd_menu menu;
    size_t start, after_heading; /* in the cells */
};

static void add_text(struct listing *listing, const char *text)
{
    if (text)
        dk_buffer_printable(&listing->cells, text, strlen(text));
}

static void start_row(struct listing *listing, size_t depth)
{
    listing->cell_start = listing->cells.size;
    for (size_t i = 0; i < depth && i < DEEPEST_INDENT; i++)
        dk_buffer_text(&listing->cells, "  ");
}

static void end_cell(struct listing *listing, enum listing_column column, const char *text)
{
    add_text(listing, text);
    size_t width = dk_utf8_length(dk_buffer_string(&listing->cells) + listing->cell_start,
                                  listing->cells.size - listing->cell_start);
    if (width > listing->widths[column] && width <= WIDEST_COLUMN)
        listing->widths[column] = width;
    dk_buffer_char(&listing->cells, '\0');
    listing->cell_start = listing->cells.size;
}

void listing_add_heading(struct listing *listing, size_t depth, const char *label, const char *remark)
{
    start_row(listing, depth);
    add_text(listing, label);
    dk_buffer_printf(&listing->cells, "%s\n", remark);
    dk_buffer_char(&listing->cells, '\0');
}

/* ---- Variables ---- */

static const char *address_of(const struct dk_view *view, struct dk_address_text *room)
{
    struct dkd_path path;
    if (view->item.path_count && dkd_path(view->from.dkd, view->item.first_path, &path))
        return dk_path_text(view->from.dkd, &path, room);
    return dk_view_is_local(view) ? "local" : "-";
}

void listing_range_text(const struct dk_view *view, struct dk_buffer *out)
{
    const struct dkd_variable *variable = &view->variable;
    if (variable->limits_method) {
        dk_buffer_text(out, "computed");
        return;
    }
    /* The wire's range says nothing about a value that a method changes, and by itself the type shows it. */
    struct dk_range range = dk_view_limits(view);
    struct dk_number least, greatest;
    bool limited = range.minimum.present || range.maximum.present || dk_type_range(variable->type, &least, &greatest);
    if (limited && variable->flags & DKD_WRITABLE && !variable->hooks[DKD_PRE_WRITE])
        range = dk_view_range(view);
    if (range.minimum.present || range.maximum.present)
        dk_buffer_printf(out, "%s..%s", range.minimum.present ? dk_number_text(&range.minimum.number).text : "",
                         range.maximum.present ? dk_number_text(&range.maximum.number).text : "");
}

void listing_add_variable(struct listing *listing, const struct dk_view *view, size_t depth)
{
    const struct dkd_variable *variable = &view->variable;
    struct dk_address_text room;
    const char *access = view->item.flags & DKD_DISABLED ? "off" : dk_access_name(variable->flags);
    start_row(listing, depth);
    end_cell(listing, LISTING_NAME, view->name);
    end_cell(listing, LISTING_ADDRESS, address_of(view, &room));
    end_cell(listing, LISTING_TYPE, dkd_wire_name(view->wire));
    end_cell(listing, LISTING_ACCESS, access ? access : "-");
    listing_range_text(view, &listing->cells);
    end_cell(listing, LISTING_RANGE, NULL);
    if (!dk_number_is_one(&view->scale.factor))
        dk_buffer_printf(&listing->cells, "x%s", dk_number_exact_text(&view->scale.factor).text);
    end_cell(listing, LISTING_SCALE, NULL);
    end_cell(listing, LISTING_UNIT, variable->flags & (DKD_UNIT_METHOD | DKD_UNIT_VARIABLE) ? "(varies)" : view->unit);
    end_cell(listing, LISTING_LABEL, dk_view_label(view));
    listing->variables++;
}

void listing_add_value(struct listing *listing, const struct dk_view *view, const char *value)
{
    start_row(listing, 0);
    end_cell(listing, LISTING_NAME, view->name);
    end_cell(listing, LISTING_NAME + 1, value);
    for (int column = LISTING_NAME + 2; column < LISTING_LABEL; column++)
        end_cell(listing, (enum listing_column)column, NULL);
    end_cell(listing, LISTING_LABEL, dk_view_label(view));
    listing->variables++;
}

static void offer_variable(struct listing *listing, uint32_t number, size_t depth)
{
    struct dk_view view;
    if (dk_view_open(&listing->from, number, &view) && dk_view_is_shown(&view) &&
        (!listing->pattern || dk_find_matches(&view, listing->pattern)))
        listing_add_variable(listing, &view, depth);
}

/* ---- Menus ---- */

const char *listing_menu_label(const struct dk_viewpoint *from, const struct dkd_menu *menu)
{
    const char *label = dkd_text(from->dkd, menu->label, from->language);
    return label && *label ? label : dk_span_of(dkd_string(from->dkd, menu->id)).data;
}

bool *listing_find_in_menus(const struct dkd *dkd)
{
    uint32_t count = dkd_count(dkd, DKD_VARIABLES);
    bool *in_menu = calloc((size_t)count + 1, sizeof *in_menu);
    struct dkd_menu menu;
    for (uint32_t number = 1; in_menu && dkd_menu(dkd, number, &menu); number++) {
        for (uint32_t i = dkd_list_size(dkd, menu.entries); i > 0; i--) {
            uint32_t entry = dkd_list(dkd, menu.entries, i - 1);
            if (entry <= count)
                in_menu[entry] = true;
        }
    }
    return in_menu;
}

/* Returns whether its entries are to follow. A menu is listed once, however many hold it. */
static bool enter_menu(struct listing *listing, uint32_t number, size_t depth, struct frame *frame)
{
    const struct dk_viewpoint *from = &listing->from;
    struct dkd_menu menu;
    if (!dkd_menu(from->dkd, number, &menu) || !dk_viewpoint_shows(from, menu.visible))
        return false;
    const char *label = listing_menu_label(from, &menu);
    struct menu_state *state = &listing->menus[number];
    if (state->entered) {
        if (state->has_rows)
            listing_add_heading(listing, depth, label, " (listed above)");
        return false;
    }
    state->entered = true;
    *frame = (struct frame){.number = number, .menu = menu, .start = listing->cells.size};
    listing_add_heading(listing, depth, label, "");
    frame->after_heading = listing->cells.size;
    return true;
}

/* `frames` has room for every menu, so no depth of nesting can overflow a stack. */
static void walk_menu(struct listing *listing, uint32_t top, struct frame *frames)
{
    const struct dkd *dkd = listing->from.dkd;
    size_t depth = enter_menu(listing, top, 0, &frames[0]);
    while (depth) {
        struct frame *frame = &frames[depth - 1];
        if (frame->next == dkd_list_size(dkd, frame->menu.entries)) {
            listing->menus[frame->number].has_rows = listing->cells.size > frame->after_heading;
            if (!listing->menus[frame->number].has_rows)
                dk_buffer_truncate(&listing->cells, frame->start);
            depth--;
            continue;
        }
        uint32_t entry = dkd_list(dkd, frame->menu.entries, frame->next++);
        if (entry & DKD_SUBMENU)
            depth += enter_menu(listing, entry & ~DKD_SUBMENU, depth, &frames[depth]);
        else
            offer_variable(listing, entry, depth);
    }
}

static void list_menus(struct listing *listing, struct frame *frames)
{
    const struct dkd *dkd = listing->from.dkd;
    uint32_t count = dkd_count(dkd, DKD_VARIABLES);
    struct dkd_menu menu;
    for (uint32_t number = 1; dkd_menu(dkd, number, &menu); number++)
        if (menu.flags & DKD_TOP_MENU)
            walk_menu(listing, number, frames);

    size_t start = listing->cells.size, before = listing->variables;
    if (start)
        listing_add_heading(listing, 0, "In no menu", "");
    for (uint32_t number = 1; number <= count; number++)
        if (!listing->in_menu[number])
            offer_variable(listing, number, start ? 1 : 0);
    if (listing->variables == before)
        dk_buffer_truncate(&listing->cells, start);
}

void listing_add_tree(struct listing *listing)
{
    const struct dkd *dkd = listing->from.dkd;
    size_t menus = (size_t)dkd_count(dkd, DKD_MENUS) + 1;
    struct frame *frames = calloc(menus, sizeof *frames);
    listing->menus = calloc(menus, sizeof *listing->menus);
    listing->in_menu = listing_find_in_menus(dkd);
    if (frames && listing->menus && listing->in_menu)
        list_menus(listing, frames);
    else
        listing->cells.failed = true;
    free(frames);
    free(listing->menus);
    free(listing->in_menu);
}

/* ---- Output ---- */

static void lay_out(const struct listing *listing, struct dk_buffer *out)
{
    size_t column = 0;
    for (size_t at = 0; at < listing->cells.size;) {
        const char *cell = listing->cells.data + at;
        size_t size = strlen(cell);
        at += size + 1;
        dk_buffer_add(out, cell, size);
        if (size && cell[size - 1] == '\n')
            continue;
        if (column == LISTING_LABEL) {
            dk_buffer_char(out, '\n');
        } else if (size || listing->widths[column]) {
            for (size_t width = dk_utf8_length(cell, size); width < listing->widths[column]; width++)
                dk_buffer_char(out, ' ');
            dk_buffer_text(out, "  ");
        }
        column = (column + 1) % LISTING_COLUMNS;
    }
}

static int fail_no_match(const struct listing *listing)
{
    const struct dkd *dkd = listing->from.dkd;
    struct dk_nearest nearest = dk_nearest_start(dk_span_of(listing->pattern));
    struct dk_view view;
    size_t hidden = 0;
    for (uint32_t number = 1; dk_view_open(&listing->from, number, &view); number++) {
        dk_nearest_offer(&nearest, view.name);
        hidden += dk_find_matches(&view, listing->pattern);
    }
    if (hidden)
        cli_note("all that matches \"%s\" is hidden at this --level and --set", listing->pattern);
    else if (nearest.best)
        cli_note("nothing matches \"%s\"; did you mean %s?", listing->pattern, nearest.best);
    else
        cli_note("nothing matches \"%s\" among %u variables", listing->pattern, dkd_count(dkd, DKD_VARIABLES));
    return EXIT_REFUSED;
}

int listing_finish(struct listing *listing)
{
    struct dk_buffer out = {.failed = listing->cells.failed};
    if (!out.failed)
        lay_out(listing, &out);
    int result =
        listing->pattern && !listing->variables && !out.failed ? fail_no_match(listing) : cli_output(NULL, &out);
    dk_buffer_free(&out);
    dk_buffer_free(&listing->cells);
    return result;
}
