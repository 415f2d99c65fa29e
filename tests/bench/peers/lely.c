/* The LELY of `make bench`; link it with lely-core's liblely-co and liblely-util.
 *
 *   lely load FILE.eds
 *   lely lookup FILE.eds ENTRIES    prints the seconds for a look-up by address */
#include "../queries.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Declared here, so that this file is linted where lely is not installed. */
void *co_dev_create_from_dcf_file(const char *filename);
void *co_dev_find_sub(const void *device, uint16_t index, uint8_t sub);

static struct query queries[QUERIES];

int main(int argc, char **argv)
{
    if (argc < 3 || argc != (strcmp(argv[1], "lookup") == 0 ? 4 : 3))
        return 2;
    const void *device = co_dev_create_from_dcf_file(argv[2]);
    if (!device || !co_dev_find_sub(device, 0x2000, 9))
        return 1;
    if (argc == 3)
        return 0;
    make_queries(queries, (unsigned)strtoul(argv[3], NULL, 10));
    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    for (int i = 0; i < QUERIES; i++)
        if (!co_dev_find_sub(device, queries[i].index, queries[i].sub))
            return 1;
    printf("%.12f\n", time_per_query(start));
    return 0;
}
