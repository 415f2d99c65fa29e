#include "sim/sim.h"

const struct dk_sim_side dk_sim_infranor = {.protocol = &dk_infranor};
