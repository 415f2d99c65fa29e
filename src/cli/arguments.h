/* A command's words, and its help. */
#ifndef DK_CLI_ARGUMENTS_H
#define DK_CLI_ARGUMENTS_H

#include "cli/cli.h"

/* Fills in the options, flags and arguments, which it moves to the start of `words`. Returns an exit status. */
int cli_parse(struct cli *cli, int count, char **words, bool *wants_help);
void cli_print_help(const struct cli_command *command);
void cli_print_rare_options(void);

#endif
