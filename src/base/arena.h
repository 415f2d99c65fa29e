/* Memory that is handed out in pieces and freed at once. */
#ifndef DK_BASE_ARENA_H
#define DK_BASE_ARENA_H

#include <stddef.h>

/* A zeroed struct is an empty arena. */
struct dk_arena {
    struct dk_arena_block *blocks;
    char *next;
    size_t left;
};

/* Zeroed and aligned for any of our structs; NULL when out of memory. */
void *dk_arena_take(struct dk_arena *arena, size_t size);
/* Gives everything back, but keeps a block for the next use. */
void dk_arena_reset(struct dk_arena *arena);
void dk_arena_free(struct dk_arena *arena);

#endif
