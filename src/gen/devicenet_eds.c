#include "gen/gen.h"

dk_status dk_gen_devicenet_eds(struct dk_gen *gen, dk_error *error)
{
    (void)gen;
    return dk_fail(error, DK_ERROR_USAGE, "this generator is not written yet");
}
