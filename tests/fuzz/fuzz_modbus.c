/* Modbus RTU and TCP on both sides. */
#include "fuzz/dialogue.h"
#include "fuzz/invariant.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct dialogue dialogue = {&dk_modbus,
                                       {
                                           {'-', "file", "docs/examples/pump.xml", NULL},
                                           {'N', "network", NULL, NULL},
                                           {'H', "word-order", "high-first", NULL},
                                           {'L', "word-order", "low-first", NULL},
                                           {'E', "adapter-echo", "yes", NULL},
                                           {'e', "adapter-echo", "no", NULL},
                                           {'R', "fault", "restart=10%", NULL},
                                           {'F', "fault", "trip=10%", NULL},
                                           {'A', "fault", "abort=30%", NULL},
                                       }};
    dialogue_run(&dialogue, data, size);
    return 0;
}
