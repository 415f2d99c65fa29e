/* The shell on a terminal: libedit, with history and completion. */
#ifndef DK_CLI_SHELL_EDITOR_H
#define DK_CLI_SHELL_EDITOR_H

#include "cli/shell/input.h"
#include "cli/shell/shell.h"

/* Runs lines until the user ends it. A line that fails does not change the exit status. */
int editor_run(struct shell *shell, struct input *input);

#endif
