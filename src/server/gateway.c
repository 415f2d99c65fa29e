#include "server/server.h"

static void take_line(struct dk_client *client, struct dk_span line)
{
    (void)line;
    dk_client_close(client, "this server has no gateway");
}

const struct dk_dialect dk_gateway_dialect = {.name = "gateway", .line = take_line, .in_turn = true};
