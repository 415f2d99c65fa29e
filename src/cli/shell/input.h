/* Standard input and signals. The bus keeps running while the shell waits. */
#ifndef DK_CLI_SHELL_INPUT_H
#define DK_CLI_SHELL_INPUT_H

#include "cli/cli.h"

/* What input_next gives in place of a byte. */
enum { INPUT_END = -1, INPUT_INTERRUPTED = -2, INPUT_RESUMED = -3, INPUT_BUS_FAILED = -4, INPUT_FAILED = -5 };

struct input {
    dk_bus *bus;
    volatile sig_atomic_t *interrupt;
    dk_error bus_error; /* DK_OK until the bus fails, which is told once */
    bool terminal;
    unsigned char bytes[4096];
    size_t size, next;
};

/* From here on SIGINT sets the interrupt flag, however often it comes; SIGTERM and SIGHUP also end the shell. */
void input_start(struct input *input, struct cli *cli);
int input_next(struct input *input);
/* Whether a signal has asked the shell to end. */
bool input_terminated(void);

#endif
