/* A node's values, as its side reaches them. */
#include "base/clock.h"
#include "sim/network.h"

enum dk_store_result dk_sim_read(struct dk_sim *sim, const struct dkd_path *address, const uint8_t **bytes,
                                 size_t *size)
{
    return dk_store_read(sim->store, address, bytes, size);
}

enum dk_store_result dk_sim_room(struct dk_sim *sim, const struct dkd_path *address, size_t *least, size_t *most)
{
    return dk_store_room(sim->store, address, least, most);
}

enum dk_store_result dk_sim_write(struct dk_sim *sim, const struct dkd_path *address, const uint8_t *bytes, size_t size)
{
    enum dk_store_result result = dk_store_write(sim->store, address, bytes, size);
    if (result == DK_STORE_DONE && sim->side->written)
        sim->side->written(sim, address);
    return result;
}

enum dk_store_result dk_sim_get(struct dk_sim *sim, const struct dkd_path *address, const uint8_t **bytes, size_t *size)
{
    enum dk_store_result result = dk_store_read(sim->store, address, bytes, size);
    return result == DK_STORE_WRITE_ONLY ? DK_STORE_DONE : result;
}

enum dk_store_result dk_sim_set(struct dk_sim *sim, const struct dkd_path *address, const uint8_t *bytes, size_t size)
{
    return dk_store_set(sim->store, address, bytes, size);
}

int64_t dk_sim_get_object(struct dk_sim *sim, unsigned index, unsigned sub, int64_t otherwise)
{
    return dk_store_integer(sim->store, dk_store_object(sim->store, index, sub), otherwise);
}

enum dk_store_result dk_sim_set_object(struct dk_sim *sim, unsigned index, unsigned sub, int64_t value)
{
    uint32_t item = dk_store_object(sim->store, index, sub);
    dk_store_set_integer(sim->store, item, value);
    return item ? DK_STORE_DONE : DK_STORE_ABSENT;
}

void dk_sim_restart(struct dk_sim *sim, enum dk_sim_restart what)
{
    bool all = what == DK_SIM_RESTART_ALL;
    if (!dk_store_move(sim->store, DK_STORE_LOAD, all ? DK_STORE_EVERYTHING : (struct dk_store_area){0x1000, 0x1FFF}))
        sim->network->out_of_memory = true;
    sim->tick = DK_NEVER;
    if (sim->side->restart)
        sim->side->restart(sim);
}

void dk_sim_trip(struct dk_sim *sim, uint16_t code)
{
    if (sim->side->fault)
        sim->side->fault(sim, code);
}
