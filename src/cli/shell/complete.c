/* What may follow the text before the cursor. */
#include "cli/shell/shell.h"

#include "cli/listing.h"
#include "view/find.h"
#include "view/labels.h"
#include "view/match.h"

#include <stdlib.h>

static size_t common_start(const char *first, size_t most, const char *other)
{
    size_t size = 0;
    while (size < most && dk_lower(first[size]) == dk_lower(other[size]))
        size++;
    while (size && dk_utf8_continues(first[size]))
        size--;
    return size;
}

static bool begins_with(struct dk_span text, struct dk_span stem)
{
    return text.size >= stem.size && dk_match_whole(stem, (struct dk_span){text.data, stem.size});
}

/* Text with control characters is left out: escaped, it would no longer be the name. */
static void offer(struct shell_completion *completion, const char *text)
{
    struct dk_span word = dk_span_trim(dk_span_of(text));
    struct dk_buffer *words = &completion->words;
    size_t start = words->size;
    if (!word.size || !begins_with(word, completion->stem))
        return;
    dk_buffer_printable(words, word.data, word.size);
    if (words->failed || words->size - start != word.size) {
        dk_buffer_truncate(words, start);
        return;
    }
    completion->common =
        completion->count++ ? common_start(words->data, completion->common, words->data + start) : word.size;
    dk_buffer_char(words, '\0');
}

static void offer_commands(struct shell_completion *completion)
{
    for (size_t i = 0; shell_command_at(i); i++)
        offer(completion, shell_command_at(i)->name);
}

static void offer_names(const struct shell *shell, uint32_t rights, struct shell_completion *completion)
{
    struct dkd_variable variable;
    struct dk_view view;
    for (uint32_t number = 1; dkd_variable(shell->from.dkd, number, &variable); number++)
        if ((variable.flags & rights) == rights &&
            begins_with(dk_span_of(dkd_string(shell->from.dkd, variable.name)), completion->stem) &&
            dk_view_open(&shell->from, number, &view) && dk_view_is_shown(&view))
            offer(completion, view.name);
}

/* What follows the last of the `separators`. */
static struct dk_span after_last(struct dk_span text, const char *separators)
{
    size_t start = text.size;
    while (start && !strchr(separators, text.data[start - 1]))
        start--;
    return dk_span_from(text, start);
}

/* Any slash may end the path or belong to a label, so each is tried, from the last. */
static void offer_menus(const struct shell *shell, struct dk_span path, struct shell_completion *completion)
{
    completion->ending = "/";
    for (size_t split = path.size + 1; split-- > 0 && !completion->count;) {
        struct shell_place place;
        struct dkd_menu menu;
        if ((split && path.data[split - 1] != '/') ||
            shell_resolve(shell, (struct dk_span){path.data, split}, &place, NULL) != DK_OK)
            continue;
        completion->stem = dk_span_from(path, split);
        for (uint32_t cursor = 0; shell_next_menu(shell, &place, &cursor, &menu);)
            offer(completion, listing_menu_label(&shell->from, &menu));
    }
}

static void offer_labels(const struct shell *shell, struct dk_span name, struct dk_span value,
                         struct shell_completion *completion)
{
    char *wanted = shell_copy(name);
    uint32_t number;
    struct dk_view view;
    bool found = wanted && dk_find_variable(&shell->from, wanted, &number, NULL) == DK_OK &&
                 dk_view_open(&shell->from, number, &view);
    free(wanted);
    if (!found)
        return;
    struct dk_choices choices = dk_choices_of(&view);
    struct dk_choice choice;
    completion->ending = "";
    completion->stem = shell_skip_space(choices.bits ? after_last(value, "|") : value);
    for (uint32_t i = 0; dk_choice_at(&choices, i, &choice); i++)
        offer(completion, choice.label);
}

static void offer_assignment(const struct shell *shell, struct dk_span text, struct shell_completion *completion)
{
    struct dk_span rest = text, name = shell_take_word(&rest, "=");
    if (!rest.size) {
        completion->stem = text;
        offer_names(shell, DKD_WRITABLE, completion);
        return;
    }
    rest = shell_skip_space(rest);
    offer_labels(shell, name, dk_span_from(rest, dk_span_starts(rest, "=")), completion);
}

static struct dk_span skip_options(struct dk_span text)
{
    for (text = shell_skip_space(text); dk_span_starts(text, "-");) {
        struct dk_span rest = text;
        shell_take_word(&rest, "");
        if (!rest.size)
            break;
        text = shell_skip_space(rest);
    }
    return text;
}

struct shell_completion shell_complete(const struct shell *shell, struct dk_span line)
{
    struct shell_completion completion = {.stem = after_last(line, " \t"), .ending = " "};
    struct dk_span rest = line, name = shell_take_word(&rest, "=");
    const struct shell_command *command = shell_command_named(name.size ? name : dk_span_of("="));
    enum shell_operand operand = command ? command->operand : SHELL_NOTHING;
    if (!rest.size || operand == SHELL_COMMAND) {
        offer_commands(&completion);
    } else if (operand == SHELL_MENU) {
        offer_menus(shell, skip_options(rest), &completion);
    } else if (operand == SHELL_ASSIGNMENT) {
        offer_assignment(shell, skip_options(rest), &completion);
    } else if (operand == SHELL_LUA) {
        /* A name in a string, as in drive:read("sp */
        completion.stem = after_last(rest, "\"'");
        completion.ending = "";
        if (completion.stem.size < rest.size)
            offer_names(shell, 0, &completion);
    } else if (operand != SHELL_NOTHING) {
        offer_names(shell, 0, &completion);
    }
    if (completion.words.failed)
        completion.count = 0;
    return completion;
}
