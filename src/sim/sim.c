#include "sim/sim.h"

#include <stdlib.h>

static const struct dk_sim_side *const sides[] = {&dk_sim_canopen, &dk_sim_devicenet, &dk_sim_infranor, &dk_sim_modbus};

dk_status dk_sim_open(struct dk_sim *sim, const struct dkd *dkd, const struct dk_protocol *protocol,
                      const dk_options *options, struct dk_receiver out, dk_error *error)
{
    *sim = (struct dk_sim){.node = (unsigned)dk_option_number(options, DK_OPTION_NODE, DK_DEFAULT_NODE), .out = out};
    for (size_t i = 0; i < DK_COUNT(sides); i++)
        if (sides[i]->protocol == protocol)
            sim->side = sides[i];
    if (!sim->side)
        return dk_fail(error, DK_ERROR_USAGE, "the simulator does not speak %s", protocol->title);
    if (dk_protocol_check_node(protocol, sim->node, error) != DK_OK)
        return DK_ERROR_USAGE;
    sim->state = calloc(1, sim->side->state_size);
    sim->store = dk_store_new(dkd, sim->node);
    if (sim->state && sim->store)
        return DK_OK;
    dk_sim_close(sim);
    return dk_fail_memory(error);
}

void dk_sim_close(struct dk_sim *sim)
{
    if (sim->state)
        sim->side->close(sim);
    free(sim->state);
    dk_store_free(sim->store);
    *sim = (struct dk_sim){0};
}
