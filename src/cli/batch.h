/* Reading and writing the variables that a user names, with the results and failures printed. */
#ifndef DK_CLI_BATCH_H
#define DK_CLI_BATCH_H

#include "cli/cli.h"

struct batch {
    dk_drive *drive;
    char *const *words; /* NAME to read, NAME=VALUE to write */
    int count;
    unsigned flags; /* DK_RAW */
};

/* Goes on after a failure, unless the link failed or the user interrupted. Returns the worst exit status. */
int batch_read(const struct batch *batch, bool as_json);
/* Checks all, then writes in order up to the first failure. Returns the exit status. */
int batch_write(const struct batch *batch);

#endif
