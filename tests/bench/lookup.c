/* lookup FILE.dkd ENTRIES: prints the seconds for a look-up by address, then for one by name. */
#include "base/file.h"
#include "queries.h"

#include <drivekit_dkd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct query queries[QUERIES];
static uint32_t found[QUERIES];

static bool time_addresses(const struct dkd *dkd)
{
    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    for (int i = 0; i < QUERIES; i++) {
        found[i] = dkd_find_object(dkd, queries[i].index, queries[i].sub);
        if (!found[i])
            return false;
    }
    printf("%.12f\n", time_per_query(start));
    return true;
}

/* The names are copies, as a caller's would be, so fetching one does not bring the dictionary's own into the cache. */
static bool time_names(const struct dkd *dkd)
{
    struct dk_buffer names = {0};
    for (int i = 0; i < QUERIES; i++) {
        struct dkd_variable variable;
        dkd_variable(dkd, found[i], &variable);
        const char *name = dkd_string(dkd, variable.name);
        dk_buffer_add(&names, name, strlen(name) + 1);
    }
    bool right = !names.failed;
    const char *name = names.data;
    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    for (int i = 0; i < QUERIES && right; i++, name += strlen(name) + 1)
        right = dkd_find_name(dkd, name) == found[i];
    printf("%.12f\n", time_per_query(start));
    dk_buffer_free(&names);
    return right;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    make_queries(queries, (unsigned)strtoul(argv[2], NULL, 10));
    struct dk_buffer file = {0};
    struct dkd dkd;
    bool right = dk_file_read(argv[1], &file, NULL) == DK_OK && dkd_open(&dkd, file.data, file.size) == DKD_OK &&
                 time_addresses(&dkd) && time_names(&dkd);
    if (!right)
        fprintf(stderr, "%s cannot be opened, or lacks an entry\n", argv[1]);
    dk_buffer_free(&file);
    return !right;
}
