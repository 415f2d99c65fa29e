/* The readers of DRIVECOM XML, FDCML 3 and XDD, with imports and language files. */
#include "fuzz/files.h"

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    return mutate_description(data, size, room, seed, dk_gen_fdcml, dk_gen_xdd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    description_try(data, size);
    return 0;
}
