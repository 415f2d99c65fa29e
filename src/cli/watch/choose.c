/* Which variables are watched. */
#include "cli/watch/watch.h"

#include "api/dict.h"
#include "protocol/files.h"
#include "view/match.h"

#include <stdlib.h>

struct choice {
    struct watch *watch;
    struct dk_viewpoint from;
    struct dk_access access;
    bool *taken; /* by variable */
    size_t hidden, unreadable;
    dk_error obstacle; /* of the first that is unreadable */
};

static dk_status take(struct choice *choice, const char *name, dk_error *error)
{
    struct watch *watch = choice->watch;
    const struct dk_view *view = &choice->access.view;
    dk_status status = dk_access_open(&choice->access, watch->cli->drive, name, watch->flags, false, error);
    if (status != DK_OK || (view->number && choice->taken[view->number]))
        return status;
    for (size_t i = 0; !view->number && i < watch->count; i++)
        if (!strcmp(watch->variables[i].name, name))
            return DK_OK;
    /* A bare address keeps the type that was typed after it. */
    char *copy = strdup(view->number ? view->name : name);
    if (!copy)
        return dk_fail_memory(error);
    choice->taken[view->number] = true;
    watch->variables[watch->count++] = (struct watch_variable){
        .name = copy,
        .unit = view->unit,
        .unit_varies = view->variable.flags & (DKD_UNIT_METHOD | DKD_UNIT_VARIABLE),
        .has_bits = view->variable.flags & DKD_BIT_ENUMERATED,
        .local = dk_view_is_local(view),
    };
    return DK_OK;
}

/* A read of these moves a file on, or runs a command. */
static bool is_channel(const struct dk_view *view)
{
    struct dkd_path path;
    if (view->wire == DKD_DOMAIN)
        return true;
    if (!dkd_item_path(view->from.dkd, &view->item, DKD_PATH_OBJECT, &path))
        return false;
    if (path.number[0] == DK_FILES_COMMAND)
        return path.number[1] == DK_FILES_SEARCH;
    return path.number[0] >= DK_FILES_NAME && path.number[0] <= DK_FILES_LISTING && !dk_wire_is_number(view->wire);
}

static bool is_wanted(const struct dk_view *view, const char *pattern)
{
    if (pattern)
        return dk_match_pattern(pattern, view->name) || dk_match_pattern(pattern, dk_view_label(view));
    return view->variable.flags & (DKD_CLASS_DYNAMIC | DKD_CLASS_ALARM) && !dk_view_is_local(view) && !is_channel(view);
}

static void explain_none(const struct choice *choice, const char *pattern)
{
    const char *what = pattern ? "variable that matches " : "DYNAMIC or ALARM variable",
               *which = pattern ? pattern : "";
    if (choice->unreadable)
        cli_note("no %s%s can be read (%s); name others to watch", what, which, choice->obstacle.message);
    else if (choice->hidden)
        cli_note("every %s%s is hidden at this --level and --set; change those, or give names", what, which);
    else
        cli_note("%s has no %s%s; %s", choice->watch->cli->arguments[0], what, which,
                 pattern ? "`drivekit list` shows the names"
                         : "name what to watch (`drivekit list` shows the names), or add --profile cia402 or "
                           "--profile drivecom");
}

/* What a pattern matches, or for NULL the default. */
static int take_all(struct choice *choice, const char *pattern)
{
    struct dk_view view;
    dk_error error;
    size_t found = 0;
    choice->hidden = choice->unreadable = 0;
    for (uint32_t number = 1; dk_view_open(&choice->from, number, &view); number++) {
        if (!is_wanted(&view, pattern))
            continue;
        if (!dk_view_is_shown(&view)) {
            choice->hidden++;
            continue;
        }
        dk_status status = take(choice, view.name, &error);
        if (status == DK_ERROR_MEMORY)
            return cli_fail(&error);
        if (status == DK_OK)
            found++;
        else if (!choice->unreadable++)
            choice->obstacle = error;
        if (status != DK_OK && status != DK_ERROR_ACCESS)
            cli_note("not watched: %s", error.message);
    }
    if (!found)
        explain_none(choice, pattern);
    return found ? EXIT_DONE : EXIT_REFUSED;
}

static int take_arguments(struct choice *choice)
{
    const struct cli *cli = choice->watch->cli;
    int result = cli->count > 1 ? EXIT_DONE : take_all(choice, NULL);
    for (int i = 1; i < cli->count && result == EXIT_DONE; i++) {
        const char *name = cli->arguments[i];
        dk_error error;
        if (strpbrk(name, "*?") && !dkd_find_name(choice->from.dkd, name))
            result = take_all(choice, name);
        else if (take(choice, name, &error) != DK_OK)
            result = cli_fail(&error);
    }
    return result;
}

int watch_choose(struct watch *watch)
{
    const struct cli *cli = watch->cli;
    size_t described = dkd_count(&cli->dict->dkd, DKD_VARIABLES);
    struct choice choice = {.watch = watch, .from = dk_viewpoint_of(&cli->dict->dkd, cli->options)};
    int result = EXIT_REFUSED;
    choice.taken = calloc(described + 1, sizeof *choice.taken);
    watch->variables = calloc(described + (size_t)cli->count, sizeof *watch->variables);
    if (choice.taken && watch->variables)
        result = take_arguments(&choice);
    else
        cli_note("out of memory");
    dk_access_release(&choice.access);
    free(choice.taken);
    return result;
}

void watch_free_variables(struct watch *watch)
{
    for (size_t i = 0; i < watch->count; i++) {
        struct watch_variable *variable = &watch->variables[i];
        free(variable->name);
        dk_value_release(&variable->value);
        dk_value_release(&variable->least);
        dk_value_release(&variable->greatest);
        dk_buffer_free(&variable->reason);
    }
    free(watch->variables);
}
