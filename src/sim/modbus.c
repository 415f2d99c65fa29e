#include "sim/sim.h"

const struct dk_sim_side dk_sim_modbus = {.protocol = &dk_modbus};
