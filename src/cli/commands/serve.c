#include "server/serve.h"
#include "cli/cli.h"

#include <stdlib.h>
#include <string.h>

static void announce(const char *what, const char *address)
{
    printf("%s ", what);
    cli_print_text(stdout, address);
    putchar('\n');
    fflush(stdout);
}

static void log_line(const char *line)
{
    cli_note("%s", line);
}

static int serve(struct cli *cli, const char *listen)
{
    const struct dk_serve settings = {
        .dict = cli->dict,
        .options = cli->options,
        /* DRIVEKIT_BUS is likely to name this very server. */
        .bus = cli->bus_given ? cli->bus_name : NULL,
        .offered = cli_flag(cli, "offer"),
        .listen = listen,
        .gateway = cli_flag(cli, "gateway"),
        .token_file = cli_flag(cli, "token-file"),
        .sockets_file = cli_flag(cli, "sockets"),
        .read_only = cli_flag(cli, "read-only"),
        .unlimited = cli_flag(cli, "unlimited"),
        .ready = announce,
        .log = log_line,
    };
    dk_error error;
    signal(SIGPIPE, SIG_IGN);
    return dk_serve(&settings, &error) == DK_OK ? EXIT_DONE : cli_fail(&error);
}

static int run(struct cli *cli)
{
    if (!cli->bus_given && !cli_flag(cli, "sockets"))
        return cli_usage(cli, "there is nothing to serve; give --bus, --sockets or both");
    const char *listen = cli_flag(cli, "listen"), *folder = getenv("XDG_RUNTIME_DIR");
    bool by_default = !listen && !cli_flag(cli, "gateway");
    if (by_default && (!folder || !*folder))
        return cli_usage(cli, "XDG_RUNTIME_DIR is not set, so say where clients connect: --listen PATH");
    bool described = cli->count && strcmp(cli->arguments[0], "auto") != 0;
    int status = described ? cli_open_dict(cli) : EXIT_DONE;
    struct dk_buffer path = {0};
    if (by_default)
        dk_buffer_printf(&path, "%s/drivekit.sock", folder);
    if (status == EXIT_DONE)
        status = serve(cli, by_default ? dk_buffer_string(&path) : listen);
    dk_buffer_free(&path);
    return status;
}

const struct cli_command serve_command = {
    .name = "serve",
    .usage = "[FILE] --bus BUS",
    .summary = "share one bus among many clients",
    .details =
        "FILE describes every node; without it each node is looked up in the device library. A PLACE is the path\n"
        "of a Unix socket, tcp:PORT on loopback, or tcp:HOST:PORT. Commands, scripts and C programs become\n"
        "clients with --bus server:PATH. Ctrl-C or SIGTERM stops it.",
    .example = "drivekit serve drive.eds --bus slcan:/dev/ttyACM0@500k --listen can.sock\n"
               "drivekit serve --bus socketcan:can0 --gateway tcp:60000 --read-only",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 0,
    .most = 1,
    .flags = {{"listen", 0, "PLACE", "for JSON-RPC (default: $XDG_RUNTIME_DIR/drivekit.sock)"},
              {"gateway", 0, "PLACE", "for CiA 309-3 ASCII clients, such as cocomm"},
              {"token-file", 0, "FILE", "the token that TCP clients must give; needed beyond loopback"},
              {"read-only", 0, NULL, "refuse every write"},
              {"unlimited", 0, NULL, "do not hold raw writes to the description's limits"},
              {"offer", 0, "BUSES", "further buses that a client may change to, divided by spaces"},
              {"sockets", 0, "FILE.lua", "receive from the socket devices that this file lists"}},
    .once = "",
    .run = run,
};
