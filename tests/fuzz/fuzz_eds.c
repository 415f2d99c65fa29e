/* The readers of CANopen's EDS and DCF, and of ODVA's EDS. */
#include "fuzz/files.h"

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    return mutate_description(data, size, room, seed, dk_gen_dcf, dk_gen_devicenet_eds);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    description_try(data, size);
    return 0;
}
