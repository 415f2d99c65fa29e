#include "protocol/protocol.h"

const struct dk_protocol dk_devicenet = {.name = "devicenet", .title = "DeviceNet", .medium = DK_MEDIUM_CAN};
