/* Paths through the menus, `cd` and `ls`. */
#include "cli/shell/shell.h"

#include "cli/listing.h"
#include "view/match.h"

#include <stdlib.h>

/* The entries of the place's menu; absent at the top. */
static uint32_t entries_of(const struct shell *shell, const struct shell_place *place)
{
    struct dkd_menu menu;
    dkd_menu(shell->from.dkd, place->depth ? place->menus[place->depth - 1] : 0, &menu);
    return menu.entries;
}

uint32_t shell_next_menu(const struct shell *shell, const struct shell_place *place, uint32_t *cursor,
                         struct dkd_menu *menu)
{
    const struct dkd *dkd = shell->from.dkd;
    uint32_t entries = entries_of(shell, place);
    uint32_t count = place->depth ? dkd_list_size(dkd, entries) : dkd_count(dkd, DKD_MENUS);
    while (*cursor < count) {
        uint32_t entry = place->depth ? dkd_list(dkd, entries, *cursor) : (*cursor + 1) | DKD_SUBMENU;
        ++*cursor;
        if (entry & DKD_SUBMENU && dkd_menu(dkd, entry & ~DKD_SUBMENU, menu) &&
            (place->depth || menu->flags & DKD_TOP_MENU) && dk_viewpoint_shows(&shell->from, menu->visible))
            return entry & ~DKD_SUBMENU;
    }
    return 0;
}

/* How many bytes of the path spell this name as `ls` shows it, or 0. A name may hold slashes itself, as "I/O" does. */
static size_t spelt(struct dk_span path, const char *name, struct dk_buffer *room)
{
    dk_buffer_clear(room);
    dk_buffer_printable(room, name, strlen(name));
    struct dk_span shown = dk_span_trim(dk_span_of(dk_buffer_string(room)));
    if (shown.size > path.size || (shown.size < path.size && path.data[shown.size] != '/'))
        return 0;
    return dk_match_whole((struct dk_span){path.data, shown.size}, shown) ? shown.size : 0;
}

/* Takes the longest name off the path. An id in its own letter case goes before labels, which may repeat. */
static dk_status descend(const struct shell *shell, struct dk_span *path, struct shell_place *place, dk_error *error)
{
    struct dk_span word, rest = *path;
    dk_span_split(&rest, '/', &word);
    struct dk_nearest nearest = dk_nearest_start(word);
    struct dk_buffer room = {0};
    struct dkd_menu menu;
    size_t best_rank = 0;
    uint32_t best = 0, number;
    const char *best_id = NULL, *rival_id = NULL;
    for (uint32_t cursor = 0; (number = shell_next_menu(shell, place, &cursor, &menu));) {
        const char *id = dk_span_of(dkd_string(shell->from.dkd, menu.id)).data;
        const char *label = listing_menu_label(&shell->from, &menu);
        size_t by_id = spelt(*path, id, &room), by_label = spelt(*path, label, &room);
        size_t rank = by_label > by_id ? 2 * by_label : 2 * by_id + (by_id && !strncmp(path->data, id, by_id));
        dk_nearest_offer(&nearest, label);
        if (rank > best_rank) {
            best_rank = rank;
            best = number;
            best_id = id;
            rival_id = NULL;
        } else if (rank && rank == best_rank && number != best) {
            rival_id = id;
        }
    }
    dk_buffer_free(&room);
    if (!best && nearest.best)
        return dk_fail(error, DK_ERROR_NAME, "there is no menu \"%.*s\" here; did you mean %s?", DK_SPAN_ARGS(word),
                       nearest.best);
    if (!best)
        return dk_fail(error, DK_ERROR_NAME, "there is no menu \"%.*s\" here; `ls` shows them", DK_SPAN_ARGS(word));
    if (rival_id)
        return dk_fail(error, DK_ERROR_NAME, "several menus are called \"%.*s\"; give an id, such as %s or %s",
                       (int)(best_rank / 2), path->data, best_id, rival_id);
    if (place->depth == SHELL_DEEPEST_MENU)
        return dk_fail(error, DK_ERROR_NAME, "the shell goes %d menus deep; `find` reaches all", SHELL_DEEPEST_MENU);
    place->menus[place->depth++] = best;
    *path = dk_span_from(*path, best_rank / 2);
    return DK_OK;
}

dk_status shell_resolve(const struct shell *shell, struct dk_span path, struct shell_place *place, dk_error *error)
{
    *place = shell->place;
    if (dk_span_starts(path, "/"))
        place->depth = 0;
    dk_status status = DK_OK;
    while (status == DK_OK && path.size) {
        struct dk_span word, rest = path;
        dk_span_split(&rest, '/', &word);
        bool up = dk_span_is(word, "..");
        place->depth -= up && place->depth;
        if (up || !word.size || dk_span_is(word, "."))
            path = rest;
        else
            status = descend(shell, &path, place, error);
    }
    return status;
}

void shell_place_text(const struct shell *shell, struct dk_buffer *out)
{
    if (!shell->place.depth)
        dk_buffer_char(out, '/');
    for (size_t i = 0; i < shell->place.depth; i++) {
        struct dkd_menu menu;
        dkd_menu(shell->from.dkd, shell->place.menus[i], &menu);
        const char *label = listing_menu_label(&shell->from, &menu);
        dk_buffer_char(out, '/');
        dk_buffer_printable(out, label, strlen(label));
    }
}

int shell_cd(struct shell *shell, struct shell_request request)
{
    struct shell_place place;
    dk_error error;
    if (shell_resolve(shell, request.text.size ? shell_unquote(request.text) : dk_span_of("/"), &place, &error) !=
        DK_OK)
        return cli_fail(&error);
    shell->place = place;
    return EXIT_DONE;
}

/* One run of `ls`. */
struct rows {
    struct listing listing;
    dk_drive *drive; /* NULL unless values are wanted */
    bool given_up;   /* a silent drive would cost a timeout for each row */
    int status;
};

static void read_value(struct rows *rows, const struct dk_view *view, struct dk_buffer *text)
{
    if (!(view->variable.flags & DKD_READABLE) || view->item.flags & DKD_DISABLED || view->wire == DKD_DOMAIN ||
        view->wire == DKD_NO_WIRE || rows->given_up) {
        dk_buffer_text(text, "(not read)");
        return;
    }
    dk_value value = {0};
    dk_error error;
    dk_status status = dk_drive_read(rows->drive, view->name, 0, &value, &error);
    if (status == DK_OK) {
        shell_value_text(&value, text);
    } else {
        int failure = cli_fail(&error);
        rows->status = failure > rows->status ? failure : rows->status;
        rows->given_up = status == DK_ERROR_LINK || status == DK_ERROR_TIMEOUT || status == DK_ERROR_INTERRUPTED;
        dk_buffer_text(text, "(failed)");
    }
    dk_value_release(&value);
}

static void add_variable(struct rows *rows, uint32_t number)
{
    struct dk_view view;
    if (!dk_view_open(&rows->listing.from, number, &view) || !dk_view_is_shown(&view))
        return;
    if (!rows->drive) {
        listing_add_variable(&rows->listing, &view, 0);
        return;
    }
    struct dk_buffer text = {0};
    read_value(rows, &view, &text);
    listing_add_value(&rows->listing, &view, dk_buffer_string(&text));
    rows->listing.cells.failed |= text.failed;
    dk_buffer_free(&text);
}

static void add_variables_in_no_menu(struct rows *rows)
{
    const struct dkd *dkd = rows->listing.from.dkd;
    bool *in_menu = listing_find_in_menus(dkd);
    rows->listing.cells.failed |= !in_menu;
    for (uint32_t number = 1; in_menu && number <= dkd_count(dkd, DKD_VARIABLES); number++)
        if (!in_menu[number])
            add_variable(rows, number);
    free(in_menu);
}

int shell_ls(struct shell *shell, struct shell_request request)
{
    const struct dkd *dkd = shell->from.dkd;
    struct shell_place place;
    dk_error error;
    if (shell_resolve(shell, shell_unquote(request.text), &place, &error) != DK_OK)
        return cli_fail(&error);
    struct rows rows = {.listing.from = shell->from,
                        .drive = request.options & SHELL_VALUES ? shell->cli->drive : NULL};
    struct dkd_menu menu;
    for (uint32_t cursor = 0; shell_next_menu(shell, &place, &cursor, &menu);)
        listing_add_heading(&rows.listing, 0, listing_menu_label(&shell->from, &menu), "/");
    if (!place.depth)
        add_variables_in_no_menu(&rows);
    uint32_t entries = entries_of(shell, &place);
    for (uint32_t i = 0; i < dkd_list_size(dkd, entries); i++)
        if (!(dkd_list(dkd, entries, i) & DKD_SUBMENU))
            add_variable(&rows, dkd_list(dkd, entries, i));
    int status = listing_finish(&rows.listing);
    return status > rows.status ? status : rows.status;
}
