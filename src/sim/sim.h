/* A drive simulated from a dictionary: a store of values, and one protocol's side of the conversation. */
#ifndef DK_SIM_SIM_H
#define DK_SIM_SIM_H

#include "protocol/protocol.h"
#include "sim/store.h"

struct dk_sim {
    const struct dk_sim_side *side;
    void *state; /* the side's */
    struct dk_store *store;
    unsigned node;
    struct dk_receiver out; /* takes the frames that the drive sends */
};

/* A protocol's side. A new one is one file and one row of the table in sim.c. */
struct dk_sim_side {
    const struct dk_protocol *protocol;
    size_t state_size; /* zeroed at first */
    void (*receive)(struct dk_sim *sim, const struct dk_frame *frame);
    void (*close)(struct dk_sim *sim);
};

extern const struct dk_sim_side dk_sim_canopen, dk_sim_devicenet, dk_sim_infranor, dk_sim_modbus;

/* Takes the node from the options. The dictionary must outlive it. After a failure there is nothing to close. */
dk_status dk_sim_open(struct dk_sim *sim, const struct dkd *dkd, const struct dk_protocol *protocol,
                      const dk_options *options, struct dk_receiver out, dk_error *error);
void dk_sim_close(struct dk_sim *sim);

/* A link with a simulated drive at its other end, in this process. */
dk_status dk_sim_link_open(const struct dkd *dkd, const struct dk_protocol *protocol, const dk_options *options,
                           struct dk_link **link, dk_error *error);

/* Called once the drive is listening. `made` is the path of its pseudo-terminal, or NULL. False stops it. */
typedef bool dk_sim_ready_fn(const struct dk_sim *sim, const char *bus_name, const char *made);

/* Is the drive on the bus of this name until the options' interrupt flag is set, which is no failure. */
dk_status dk_sim_serve(const char *bus_name, const struct dkd *dkd, const dk_options *options, dk_sim_ready_fn *ready,
                       dk_error *error);

#endif
