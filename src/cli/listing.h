/* The table of variables and menus that `list` and the shell print. */
#ifndef DK_CLI_LISTING_H
#define DK_CLI_LISTING_H

#include "cli/cli.h"
#include "view/view.h"

enum listing_column {
    LISTING_NAME,
    LISTING_ADDRESS,
    LISTING_TYPE,
    LISTING_ACCESS,
    LISTING_RANGE,
    LISTING_SCALE,
    LISTING_UNIT,
    LISTING_LABEL,
    LISTING_COLUMNS
};

/* Set `from` and perhaps `pattern`, and zero the rest.
 * The rows are gathered first, so that the columns can be as wide as they need. Each cell ends in a zero byte, and a
 * row that is only a heading has a line end before that. */
struct listing {
    struct dk_viewpoint from;
    const char *pattern;
    struct dk_buffer cells;
    size_t widths[LISTING_COLUMNS], cell_start, variables;
    bool *in_menu;            /* by variable */
    struct menu_state *menus; /* by menu */
};

/* `remark` is printed as it is. */
void listing_add_heading(struct listing *listing, size_t depth, const char *label, const char *remark);
void listing_add_variable(struct listing *listing, const struct dk_view *view, size_t depth);
/* A row of name, value and label. */
void listing_add_value(struct listing *listing, const struct dk_view *view, const char *value);
/* Every variable that is shown and matches the pattern, under its menus. */
void listing_add_tree(struct listing *listing);
/* Prints the rows, or that the pattern matched nothing, and frees them. Returns the exit status. */
int listing_finish(struct listing *listing);

/* Adds "0..10", "computed" or nothing. */
void listing_range_text(const struct dk_view *view, struct dk_buffer *out);
/* Its label, else its id. */
const char *listing_menu_label(const struct dk_viewpoint *from, const struct dkd_menu *menu);
/* By variable, whether any menu holds it. The caller frees it; NULL without memory. */
bool *listing_find_in_menus(const struct dkd *dkd);

#endif
