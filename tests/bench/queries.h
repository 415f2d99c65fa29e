/* The look-ups that drivekit and its peer are both timed on: entries of the generated EDS in one shuffled order. */
#ifndef BENCH_QUERIES_H
#define BENCH_QUERIES_H

#include "clock.h"

#include <stdint.h>

enum { QUERIES = 500000 };

struct query {
    uint16_t index;
    uint8_t sub;
};

static inline void make_queries(struct query queries[static QUERIES], unsigned entries)
{
    uint64_t state = 1;
    for (int i = 0; i < QUERIES; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        unsigned entry = (unsigned)(state >> 33) % entries;
        queries[i] = (struct query){(uint16_t)(0x2000 + entry / 10), (uint8_t)(entry % 10)};
    }
}

/* Seconds of CPU time for each query since `start`. */
static inline double time_per_query(double start)
{
    return (seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start) / QUERIES;
}

#endif
