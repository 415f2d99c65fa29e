/* A link and a clock that a test drives by hand, with frames written as in a candump log. */
#ifndef DK_TESTS_WIRE_H
#define DK_TESTS_WIRE_H

#include "protocol/protocol.h"

struct wire {
    struct dk_link link;
    dk_bus *bus;
    char sent[4096];    /* frames from the bus, each followed by a space */
    char waiting[4096]; /* frames for it */
    bool broken;
};

void wire_open(struct wire *wire, const struct dk_protocol *protocol, const dk_options *options);
/* Lets frames such as "585#6040600000000000 705#00" wait in the link, unseen by the bus. */
void wire_queue(struct wire *wire, const char *frames);
/* Queues them, and runs the bus until nothing more is due. */
void wire_feed(struct wire *wire, const char *frames);
/* Moves the clock on, and runs the bus. */
void wire_pass(struct wire *wire, int64_t milliseconds);
/* Runs the bus, and returns what it has sent since the last call, valid until the next. */
const char *wire_take(struct wire *wire);

#define assert_sent(wire, frames) assert_string_equal(wire_take(wire), frames)

#endif
