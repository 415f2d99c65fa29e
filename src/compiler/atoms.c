/* The compiler's memory and its interned strings. */
#include "compiler/atoms.h"

#include "dict/layout.h"

#include <stdlib.h>

/* Hashes lie apart from the pointers, so that a probe for a new string touches little memory. */
struct dk_atom_table {
    uint32_t *hashes; /* 0 is an empty slot */
    struct dk_atom_header **headers;
};

void dk_out_of_memory(struct dk_compiler *compiler)
{
    compiler->left = DK_LEFT_FOR_MEMORY;
    longjmp(*compiler->escape, 1);
}

void *dk_take(struct dk_compiler *compiler, size_t size)
{
    void *memory = dk_arena_take(&compiler->arena, size);
    if (!memory)
        dk_out_of_memory(compiler);
    return memory;
}

static struct dk_atom_table table_of(void *slots, size_t capacity)
{
    return (struct dk_atom_table){(uint32_t *)((struct dk_atom_header **)slots + capacity), slots};
}

static void grow(struct dk_compiler *compiler)
{
    struct dk_atoms *atoms = &compiler->atoms;
    size_t capacity = atoms->capacity ? atoms->capacity * (atoms->capacity < 1 << 18 ? 4 : 2) : 1024;
    void *slots = calloc(capacity, sizeof(uint32_t) + sizeof(void *));
    if (!slots)
        dk_out_of_memory(compiler);
    struct dk_atom_table to = table_of(slots, capacity);
    for (size_t i = 0; i < atoms->capacity; i++) {
        struct dk_atom_table from = table_of(atoms->slots, atoms->capacity);
        if (!from.hashes[i])
            continue;
        size_t at = from.hashes[i] & (capacity - 1);
        while (to.hashes[at])
            at = (at + 1) & (capacity - 1);
        to.hashes[at] = from.hashes[i];
        to.headers[at] = from.headers[i];
    }
    free(atoms->slots);
    atoms->slots = slots;
    atoms->capacity = capacity;
}

dk_atom dk_intern(struct dk_compiler *compiler, struct dk_span text)
{
    struct dk_atoms *atoms = &compiler->atoms;
    if (atoms->count >= atoms->capacity / 4 * 3)
        grow(compiler);
    if (!text.size)
        text.data = "";
    struct dk_atom_table table = table_of(atoms->slots, atoms->capacity);
    uint32_t hash = dkd_hash(text.data, text.size) | 0x80000000u;
    size_t at = hash & (atoms->capacity - 1);
    for (; table.hashes[at]; at = (at + 1) & (atoms->capacity - 1)) {
        if (table.hashes[at] != hash)
            continue;
        const struct dk_atom_header *known = table.headers[at];
        if (known->size == text.size && !memcmp(known->text, text.data, text.size))
            return known->text;
    }
    struct dk_atom_header *header = dk_take(compiler, sizeof *header + text.size + 1);
    header->size = (uint32_t)text.size;
    memcpy(header->text, text.data, text.size);
    table.hashes[at] = hash;
    table.headers[at] = header;
    atoms->count++;
    return header->text;
}

dk_atom dk_intern_text(struct dk_compiler *compiler, const char *text)
{
    return dk_intern(compiler, dk_span_of(text));
}

dk_atom dk_intern_work(struct dk_compiler *compiler)
{
    if (compiler->work.failed)
        dk_out_of_memory(compiler);
    dk_atom atom = dk_intern(compiler, (struct dk_span){compiler->work.data, compiler->work.size});
    dk_buffer_clear(&compiler->work);
    return atom;
}

struct dk_span dk_atom_span(dk_atom atom)
{
    return atom ? (struct dk_span){atom, dk_atom_header(atom)->size} : dk_span_of(NULL);
}

void **dk_slot(struct dk_compiler *compiler, const char *purpose, const void *key, size_t size)
{
    /* No name is invalid UTF-8, so no slot is taken for a name. What `work` holds already is kept. */
    struct dk_buffer *work = &compiler->work;
    size_t start = work->size;
    dk_buffer_char(work, '\xFF');
    dk_buffer_add(work, purpose, strlen(purpose) + 1);
    dk_buffer_add(work, key, size);
    if (work->failed)
        dk_out_of_memory(compiler);
    dk_atom atom = dk_intern(compiler, (struct dk_span){work->data + start, work->size - start});
    dk_buffer_truncate(work, start);
    return &dk_atom_header(atom)->payload;
}
