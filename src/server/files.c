#include "server/server.h"

const struct dk_service dk_files_service = {0};
