#include "server/server.h"

const struct dk_service dk_sockets_service = {0};

void dk_sockets_transfer(struct dk_server *server, struct dk_transfer *transfer)
{
    (void)server;
    dk_error_set(&transfer->error, DK_ERROR_ACCESS, "this server has no socket devices");
}
