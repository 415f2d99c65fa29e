/* What stands before an atom's text. Through it a name leads to its definitions, and a string to its place in the
 * dictionary, without a second look-up. */
#ifndef DK_COMPILER_ATOMS_H
#define DK_COMPILER_ATOMS_H

#include "compiler/compiler.h"

struct dk_atom_header {
    void *payload; /* a name's first definition, or what dk_slot holds */
    uint32_t size;
    uint32_t mark; /* 0 between passes; the emitter leaves the string's offset here */
    char text[];
};

static inline struct dk_atom_header *dk_atom_header(dk_atom atom)
{
    return (struct dk_atom_header *)(void *)(atom - offsetof(struct dk_atom_header, text));
}

#endif
