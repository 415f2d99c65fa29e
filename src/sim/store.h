/* What a simulated drive holds: a value for each item of a dictionary, found by address. It knows no protocol. */
#ifndef DK_SIM_STORE_H
#define DK_SIM_STORE_H

#include "base/buffer.h"

#include <drivekit_dkd.h>

enum dk_store_result {
    DK_STORE_DONE,
    DK_STORE_ABSENT,
    DK_STORE_ABSENT_PART, /* only the address's first number is known, such as the index but not the sub-index */
    DK_STORE_WRITE_ONLY,
    DK_STORE_READ_ONLY,
    DK_STORE_TOO_LONG,
    DK_STORE_TOO_SHORT,
    DK_STORE_TOO_HIGH,
    DK_STORE_TOO_LOW,
    DK_STORE_INVALID,
    DK_STORE_NO_MEMORY
};

struct dk_store;

/* The dictionary must outlive it. NULL when out of memory. */
struct dk_store *dk_store_new(const struct dkd *dkd, unsigned node);
void dk_store_free(struct dk_store *store);

/* Numbers are little-endian. The bytes hold until the next write. */
enum dk_store_result dk_store_read(const struct dk_store *store, const struct dkd_path *address, const uint8_t **bytes,
                                   size_t *size);
/* Whether the address can be written, and how many bytes it takes at least and at most. */
enum dk_store_result dk_store_room(const struct dk_store *store, const struct dkd_path *address, size_t *least,
                                   size_t *most);
enum dk_store_result dk_store_write(struct dk_store *store, const struct dkd_path *address, const uint8_t *bytes,
                                    size_t size);

#endif
