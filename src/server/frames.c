#include "server/server.h"

const struct dk_service dk_frames_service = {0};
