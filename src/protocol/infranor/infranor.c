#include "protocol/protocol.h"

const struct dk_protocol dk_infranor = {.name = "infranor", .title = "Infranor ASCII", .medium = DK_MEDIUM_BYTES};
