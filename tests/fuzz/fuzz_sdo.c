/* CANopen on both sides: SDO with block transfer, PDO discovery, NMT and Infranor's files. */
#include "fuzz/dialogue.h"
#include "fuzz/invariant.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct dialogue dialogue = {&dk_canopen,
                                       {
                                           {'-', "file", "tests/fixtures/sim/drive.xml", NULL},
                                           {'P', "file", "tests/fixtures/sim/pdo.xml", NULL},
                                           {'X', "file", "dictionaries/infranor-xtrapuls/xtrapuls.xml", NULL},
                                           {'B', "block", "1", NULL},
                                           {'R', "fault", "restart=10%", NULL},
                                           {'F', "fault", "trip=10%", NULL},
                                           {'A', "fault", "abort=30%", NULL},
                                       }};
    dialogue_run(&dialogue, data, size);
    return 0;
}
