/* DeviceNet on both sides: connections, fragments and polls. */
#include "fuzz/dialogue.h"
#include "fuzz/invariant.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct dialogue dialogue = {&dk_devicenet,
                                       {
                                           {'-', "file", "tests/fixtures/devicenet/slave.xml", NULL},
                                           {'G', "sim-group2", "1", NULL},
                                           {'1', "sim-format", "8/8", NULL},
                                           {'2', "sim-format", "16/16", NULL},
                                           {'3', "sim-format", "16/8", NULL},
                                           {'O', "gefran-offset", "100", NULL},
                                           {'R', "fault", "restart=10%", NULL},
                                           {'F', "fault", "trip=10%", NULL},
                                           {'A', "fault", "abort=30%", NULL},
                                       }};
    dialogue_run(&dialogue, data, size);
    return 0;
}
