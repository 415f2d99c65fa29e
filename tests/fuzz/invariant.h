/* What must hold for any input. Unlike assert, no build flag removes it. */
#ifndef DK_TESTS_INVARIANT_H
#define DK_TESTS_INVARIANT_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define INVARIANT(condition)                                                                                           \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: broken: %s\n", __FILE__, __LINE__, #condition), abort()))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
