#include "cli/batch.h"

static int run(struct cli *cli)
{
    int result = cli_open_drive(cli);
    if (result != EXIT_DONE)
        return result;
    struct batch batch = {cli->drive, cli->arguments + 1, cli->count - 1, cli_flag(cli, "raw") ? DK_RAW : 0};
    return batch_read(&batch, cli_flag(cli, "json"));
}

const struct cli_command read_command = {
    .name = "read",
    .usage = "FILE NAME... --bus BUS",
    .summary = "read variables from a drive, in their units",
    .details = "NAME is a variable's name, its address (0x6041,0), or an address and a type (0x2000,1:u16).\n"
               "Where one fails, the others are still read.",
    .example = "drivekit read inverter.xml status current_limit --bus sim\n"
               "drivekit read inverter.xml 0x2000,2 --raw --json --bus socketcan:can0 --node 5",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .least = 2,
    .most = CLI_ANY,
    .flags = {{"json", 0, NULL, "print JSON"}, {"raw", 0, NULL, "bypass scale and methods"}},
    .run = run,
};
