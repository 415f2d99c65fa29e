/* Taking a line apart. */
#include "cli/shell/shell.h"

struct dk_span shell_skip_space(struct dk_span text)
{
    while (text.size && dk_is_space(text.data[0]))
        text = dk_span_from(text, 1);
    return text;
}

struct dk_span shell_take_word(struct dk_span *text, const char *stops)
{
    struct dk_span rest = shell_skip_space(*text), word = {rest.data, 0};
    if (rest.size && rest.data[0] == '"') {
        *text = dk_span_from(rest, 1);
        if (dk_span_split(text, '"', &word))
            return word;
        word = (struct dk_span){rest.data, 0};
    }
    while (word.size < rest.size && !dk_is_space(rest.data[word.size]) && !strchr(stops, rest.data[word.size]))
        word.size++;
    *text = dk_span_from(rest, word.size);
    return word;
}

struct dk_span shell_unquote(struct dk_span text)
{
    if (text.size < 2 || (text.data[0] != '"' && text.data[0] != '\'') || text.data[text.size - 1] != text.data[0])
        return text;
    return (struct dk_span){text.data + 1, text.size - 2};
}

char *shell_copy(struct dk_span text)
{
    char *copy = strndup(text.data, text.size);
    if (!copy)
        cli_note("out of memory");
    return copy;
}
