/* `drivekit watch`: choose.c picks the variables, rounds.c reads them, and log.c or table.c shows each round. */
#ifndef DK_CLI_WATCH_WATCH_H
#define DK_CLI_WATCH_WATCH_H

#include "cli/cli.h"
#include "runtime/access.h"

#define WATCH_TREND 40

struct watch_variable {
    char *name;
    const char *unit; /* the description's; may be NULL */
    bool unit_varies, has_bits, local;
    /* From the latest round: a value, or else DK_KIND_NONE and the reason. */
    dk_value value;
    struct dk_buffer reason;
    bool own_fault; /* the reason concerns this variable alone */

    /* The table's. */
    dk_value least, greatest;
    double trend[WATCH_TREND]; /* by round, as a ring; NaN in a gap */
    size_t height;
};

enum watch_gap { WATCH_NO_GAP, WATCH_NO_ANSWER, WATCH_LINK_LOST };

struct watch_round {
    struct timespec time; /* when it began */
    int64_t elapsed;      /* the same, in microseconds since the first */
    uint64_t skipped;     /* rounds for which there was no time, just before this one */
    bool restarted;       /* a boot-up was heard since the last round's end */
    enum watch_gap gap;
    dk_error cause; /* of the gap */
};

struct watch {
    struct cli *cli;
    volatile sig_atomic_t *stop;
    unsigned flags;   /* DK_RAW or 0 */
    unsigned node;    /* kept here, since the bus may be gone */
    double period;    /* microseconds */
    uint64_t most;    /* rounds; 0 for no end */
    int64_t duration; /* microseconds; 0 for no end */
    struct watch_variable *variables;
    size_t count;
    struct watch_log *log; /* one of these two is open */
    struct watch_table *table;

    struct watch_round round; /* the latest that is complete */
    uint64_t rounds, skipped;
    int64_t asked;         /* when the read under way began; else 0 */
    bool ever_read;        /* something came from the drive */
    struct dk_buffer news; /* the latest event, for the table */
};

/* ---- choose.c ---- */

int watch_choose(struct watch *watch);
void watch_free_variables(struct watch *watch);

/* ---- rounds.c ---- */

/* Until the count, the duration, the stop flag or a failed output. It may replace the bus and the drive in `cli`. */
int watch_run(struct watch *watch);

/* ---- log.c ---- */

struct watch_stamp {
    char text[80];
};

/* "2026-12-20T02:40:20.125Z" */
struct watch_stamp watch_stamp(const struct timespec *time);
/* "no answer", "link lost" or NULL. */
const char *watch_gap_name(enum watch_gap gap);
int watch_log_open(struct watch *watch);
/* A pipe without a reader is no failure: it sets the stop flag. */
int watch_log_round(struct watch *watch);
int watch_log_close(struct watch *watch);

/* ---- table.c ---- */

int watch_table_open(struct watch *watch);
void watch_table_round(struct watch *watch);
/* Takes keys and draws what has changed. Returns the time by which it is to be called again. */
int64_t watch_table_serve(struct watch *watch);
/* Gives the terminal back, and prints the last values where they stay. */
void watch_table_close(struct watch *watch);

#endif
