/* A protocol's client and its simulated drives on a fake clock, with the fuzzer's input as a script for what happens
 * between them. The first line's letters pick variants, and "T" the trace. Each further line is one step:
 *
 *   r NN WW ADDRESS        read from node NN, as wire type WW     <III#BYTES  a frame for the client
 *   w NN WW ADDRESS BYTES  write                                  >III#BYTES  a frame for the drives
 *   f NN AA BYTES          a file job with action AA              x AA MM     XOR byte AA of the next answer with MM
 *   p NN FF                open process data, or else use it      s AA        split the next answer at byte AA
 *   i NN                   identify                               d, D        lose the next answer, or request
 *   .NN                    pass on NN answers; all without NN     2           double the next answer
 *   t NNNN                 let so many ms pass                    c NN        cancel a transfer
 *
 * Numbers and bytes are hex, in which any other character stands for some digit; bytes after a quote are text. */
#ifndef DK_TESTS_DIALOGUE_H
#define DK_TESTS_DIALOGUE_H

#include "protocol/protocol.h"

struct dialogue {
    const struct dk_protocol *protocol;
    /* The first is always picked, and the list ends with one that has no letter. */
    struct dialogue_variant {
        char letter;
        const char *name, *value; /* an option, or "file" for the description, or "network" */
        dk_dict *dict;            /* kept from one input to the next */
    } variants[12];
};

void dialogue_run(struct dialogue *dialogue, const uint8_t *data, size_t size);

#endif
