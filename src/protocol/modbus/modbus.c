#include "protocol/protocol.h"

const struct dk_protocol dk_modbus = {.name = "modbus", .title = "Modbus", .medium = DK_MEDIUM_BYTES};
