/* Lines for a terminal, measured in its cells. Nothing that is put into one can act as a control. */
#ifndef DK_CLI_WATCH_LINE_H
#define DK_CLI_WATCH_LINE_H

#include "base/buffer.h"
#include "base/text.h"

/* With `unicode`, a UTF-8 locale must be in use. */
struct lines {
    struct dk_buffer text; /* each line ends in '\n' */
    bool unicode;
    size_t columns, column, count;
};

size_t lines_width(const struct lines *lines, struct dk_span text);
/* At most `width` cells, and no more than the line has left; a mark shows where it was cut. */
void lines_put(struct lines *lines, struct dk_span text, size_t width);
void lines_move(struct lines *lines, size_t column);
void lines_end(struct lines *lines);

#endif
