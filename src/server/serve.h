/* The communication server: one owner of a bus, for many clients. */
#ifndef DK_SERVER_SERVE_H
#define DK_SERVER_SERVE_H

#include "base/options.h"

/* Its texts and the dictionary outlive the server. */
struct dk_serve {
    const dk_dict *dict;          /* describes every node; NULL where the device library is to be asked */
    const dk_options *options;    /* for buses and drives; without an interrupt flag */
    const char *bus;              /* NULL for a server of socket devices only */
    const char *offered;          /* further buses that clients may configure, divided by spaces; may be NULL */
    const char *listen, *gateway; /* unix:PATH or tcp:[HOST:]PORT; either may be NULL */
    const char *token_file, *sockets_file;
    bool read_only;
    bool unlimited; /* raw writes are not held to the description's limits */
    /* Called for each listener once all are open, with its real address. */
    void (*ready)(const char *what, const char *address);
    void (*log)(const char *line);
};

/* Runs until SIGTERM or SIGINT, which is no failure. */
dk_status dk_serve(const struct dk_serve *settings, dk_error *error);

#endif
