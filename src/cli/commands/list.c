#include "api/dict.h"
#include "cli/listing.h"

static int run(struct cli *cli)
{
    int result = cli_open_dict(cli);
    if (result != EXIT_DONE)
        return result;
    struct listing listing = {
        .from = dk_viewpoint_of(&cli->dict->dkd, cli->options),
        .pattern = cli->count > 1 ? cli->arguments[1] : NULL,
    };
    struct dk_view view;
    if (listing.pattern && dk_view_open(&listing.from, dkd_find_name(listing.from.dkd, listing.pattern), &view) &&
        dk_view_is_shown(&view))
        listing_add_variable(&listing, &view, 0);
    else
        listing_add_tree(&listing);
    return listing_finish(&listing);
}

const struct cli_command list_command = {
    .name = "list",
    .usage = "FILE [PATTERN]",
    .summary = "show the menu tree, with addresses, ranges and units",
    .details =
        "The columns are name, address, wire type, access, range, scale, unit and label.\n"
        "PATTERN is a variable's exact name, or else part of a name, label or address in any letter case.\n"
        "With * or ? it must cover the whole of one. A label also matches in snake case: tq_cmd finds \"Tq cmd\".",
    .example = "drivekit list inverter.xml --lang de\n"
               "drivekit list inverter.xml '*current*'",
    .groups = DK_FOR_FILE,
    .least = 1,
    .most = 2,
    .run = run,
};
