/* Infranor ASCII on both sides: echoes, replies, files and their lists. */
#include "fuzz/dialogue.h"
#include "fuzz/invariant.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct dialogue dialogue = {&dk_infranor,
                                       {
                                           {'-', "file", "dictionaries/infranor-xtrapuls/xtrapuls.xml", NULL},
                                           {'S', "file", "tests/fixtures/sim/drive.xml", NULL},
                                           {'W', "whole-lines", "1", NULL},
                                           {'R', "fault", "restart=10%", NULL},
                                           {'F', "fault", "trip=10%", NULL},
                                           {'A', "fault", "abort=30%", NULL},
                                       }};
    dialogue_run(&dialogue, data, size);
    return 0;
}
