/* Borrowing the terminal on standard output, and giving it back whatever signal comes. */
#ifndef DK_CLI_WATCH_TERMINAL_H
#define DK_CLI_WATCH_TERMINAL_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

enum terminal_key { KEY_NONE, KEY_QUIT, KEY_RESET, KEY_UP, KEY_DOWN, KEY_PAGE_UP, KEY_PAGE_DOWN, KEY_HOME, KEY_END };

/* A signal that would end the program sets *stop; a second one does end it. */
void terminal_open(volatile sig_atomic_t *stop);
void terminal_close(void);
/* Takes the screen if need be. False in the background. `blank` says that all must be drawn anew. */
bool terminal_claim(bool *blank);
void terminal_size(size_t *rows, size_t *columns);
void terminal_write(const char *bytes, size_t size);
/* Never waits. */
enum terminal_key terminal_key(void);

#endif
