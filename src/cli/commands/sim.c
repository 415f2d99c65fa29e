#include "api/dict.h"
#include "cli/cli.h"
#include "sim/network.h"

static bool announce(const struct dk_sim_network *network, const char *bus_name, const char *made)
{
    if (made && (puts(made) == EOF || fflush(stdout) != 0))
        return false;
    struct dk_buffer nodes = {0};
    for (size_t i = 0; i < network->count; i++)
        dk_buffer_printf(&nodes, "%s%u", i ? ", " : network->count > 1 ? "nodes " : "node ", network->nodes[i].node);
    cli_note("simulating %s %s on %s; Ctrl-C stops it", network->nodes->side->protocol->title, dk_buffer_string(&nodes),
             made ? made : bus_name);
    dk_buffer_free(&nodes);
    return true;
}

static int run(struct cli *cli)
{
    if (!cli->bus_name || dk_same_text(cli->bus_name, "sim"))
        return cli_usage(cli, "sim needs a link to answer on, such as --bus slcan:pty or --bus socketcan:vcan0");
    int status = cli_open_dict(cli);
    if (status != EXIT_DONE)
        return status;
    cli_catch_interrupt(cli);
    dk_error error;
    if (dk_sim_serve(cli->bus_name, &cli->dict->dkd, cli->options, announce, &error) != DK_OK)
        return cli_fail(&error);
    return ferror(stdout) ? EXIT_REFUSED : EXIT_DONE;
}

const struct cli_command sim_command = {
    .name = "sim",
    .usage = "FILE --bus BUS",
    .summary = "simulate the described drive on a link, for other programs to talk to",
    .details = "With --bus slcan:pty or serial:pty it makes a pseudo-terminal, and with tcp:HOST:PORT it listens; the\n"
               "first line that it prints is where clients find it. Values start at their defaults and last until\n"
               "Ctrl-C. The kinds of --fault are delay, late, loss, duplicate, noise, abort, restart, trip and seed.",
    .example = "drivekit sim drive.eds --bus slcan:pty --node 5\n"
               "drivekit sim drive.eds --bus slcan:pty --nodes 1-8 --fault delay=2 --fault loss=1%\n"
               "drivekit sim drive.xml --bus socketcan:vcan0 --trace",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 1,
    .most = 1,
    .run = run,
};
