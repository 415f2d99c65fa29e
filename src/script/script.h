/* A user's own script, which has all of Lua. */
#ifndef DK_SCRIPT_SCRIPT_H
#define DK_SCRIPT_SCRIPT_H

#include "base/buffer.h"

struct dk_script {
    const char *path;
    struct dk_buffer source; /* after dk_lua_decode */
    char **arguments;
    int count;
};

/* A failure of the bus that the script does not catch keeps its code; other errors are DK_ERROR_METHOD. The drive's
 * interrupt flag stops it. */
dk_status dk_script_run(const struct dk_script *script, dk_drive *drive, dk_error *error);

#endif
