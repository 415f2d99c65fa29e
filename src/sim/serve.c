/* `drivekit sim`: a simulated drive on a real link. */
#include "base/clock.h"
#include "sim/sim.h"

struct server {
    struct dk_sim sim;
    struct dk_link *link;
    dk_error failure;
};

static void to_drive(void *context, const struct dk_frame *frame)
{
    struct server *server = context;
    server->sim.side->receive(&server->sim, frame);
}

static void to_link(void *context, const struct dk_frame *frame)
{
    struct server *server = context;
    if (server->failure.code == DK_OK)
        dk_link_send(server->link, frame, &server->failure);
}

static dk_status answer_until_interrupted(struct server *server, dk_error *error)
{
    while (!dk_link_interrupted(server->link) && server->failure.code == DK_OK) {
        dk_link_wait(server->link, DK_NEVER);
        dk_link_receive(server->link, false, &server->failure);
    }
    if (error && server->failure.code != DK_OK)
        *error = server->failure;
    return server->failure.code;
}

dk_status dk_sim_serve(const char *bus_name, const struct dkd *dkd, const dk_options *options, dk_sim_ready_fn *ready,
                       dk_error *error)
{
    struct server server = {0};
    const struct dk_link_kind *kind;
    const struct dk_protocol *protocol;
    const char *address;
    dk_status status = dk_link_find(bus_name, &kind, &address, error);
    if (status == DK_OK)
        status = dk_protocol_choose(kind, dkd, options, &protocol, error);
    if (status == DK_OK)
        status = dk_sim_open(&server.sim, dkd, protocol, options, (struct dk_receiver){to_link, &server}, error);
    if (status != DK_OK)
        return status;
    status = kind->open(address, DK_LINK_DRIVE, options, &server.link, error);
    if (status == DK_OK) {
        dk_link_attach(server.link, kind->medium, (struct dk_receiver){to_drive, &server}, protocol->describe, options);
        if (ready(&server.sim, bus_name, server.link->made))
            status = answer_until_interrupted(&server, error);
        dk_link_close(server.link);
    }
    dk_sim_close(&server.sim);
    return status;
}
