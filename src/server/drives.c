#include "server/server.h"

const struct dk_service dk_drives_service = {0};

void dk_drives_guard(struct dk_server *server, struct dk_request *request, void (*verdict)(struct dk_request *request))
{
    if (!server->settings->unlimited)
        dk_error_set(&request->transfer.error, DK_ERROR_ACCESS, "raw writes need a server with --unlimited");
    verdict(request);
}
