/* `=` and `lua`. */
#include "cli/shell/shell.h"

#include "lua/interpreter.h"

#include <stdlib.h>

/* A result may be a description's or a drive's text, so of its control characters only tabs and line ends stay. */
static int print_results(const struct dk_buffer *results)
{
    struct dk_buffer out = {.failed = results->failed};
    for (size_t start = 0, at = 0; results->size && at <= results->size; at++) {
        if (at < results->size && results->data[at] != '\t' && results->data[at] != '\n')
            continue;
        dk_buffer_printable(&out, results->data + start, at - start);
        dk_buffer_text(&out, results->data[at] == '\t' ? "\t" : "\n");
        start = at + 1;
    }
    int status = cli_output(NULL, &out);
    dk_buffer_free(&out);
    return status;
}

int shell_lua(struct shell *shell, struct shell_request request)
{
    dk_error error;
    if (!shell->lua && dk_interpreter_open(shell->cli->dict, shell->cli->drive, &shell->lua, &error) != DK_OK)
        return cli_fail(&error);
    char *text = shell_copy(request.text);
    if (!text)
        return EXIT_REFUSED;
    struct dk_buffer results = {0};
    int status = dk_interpreter_evaluate(shell->lua, text, &results, &error) == DK_OK ? print_results(&results)
                                                                                      : cli_fail(&error);
    dk_buffer_free(&results);
    free(text);
    return status;
}

/* With `return` before it, a slip in an expression is neither run nor reported as a statement. */
int shell_evaluate(struct shell *shell, struct shell_request request)
{
    struct dk_buffer text = {0};
    dk_buffer_printf(&text, "return %.*s", DK_SPAN_WHOLE(request.text));
    request.text = (struct dk_span){text.data, text.size};
    int status = text.failed ? cli_output(NULL, &text) : shell_lua(shell, request);
    dk_buffer_free(&text);
    return status;
}

void shell_close_lua(struct shell *shell)
{
    dk_interpreter_close(shell->lua);
    shell->lua = NULL;
}
