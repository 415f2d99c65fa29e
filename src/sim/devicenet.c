#include "sim/sim.h"

const struct dk_sim_side dk_sim_devicenet = {.protocol = &dk_devicenet};
