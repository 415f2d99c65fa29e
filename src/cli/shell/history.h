/* The lines typed in earlier shells: a text file in the user's state folder, one a line. */
#ifndef DK_CLI_SHELL_HISTORY_H
#define DK_CLI_SHELL_HISTORY_H

#include "base/buffer.h"
#include "base/text.h"

enum { HISTORY_MOST_LINES = 1000, HISTORY_LONGEST_LINE = 4096 };

/* Adds the newest lines, each with its line end; nothing where there is no file. */
void history_file_read(struct dk_buffer *lines);
/* Adds to what the file holds now, so that shells side by side keep each other's lines. */
dk_status history_file_add(struct dk_span line, dk_error *error);

#endif
