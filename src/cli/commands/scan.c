#include "api/library.h"
#include "base/json.h"
#include "cli/cli.h"

static const char *const keys[DK_ID_NUMBERS] = {"device_type", "vendor_id", "product_id", "revision", "serial"};

struct listing {
    struct cli *cli;
    struct dk_library *library;
    struct dk_buffer out, words;
    struct dk_json json;
    bool as_json, starved;
    size_t found, asked;
};

static void add_json(struct dk_json *json, const struct dk_node_identity *identity, const struct dk_match *match)
{
    dk_json_open(json, NULL, '{');
    dk_json_int(json, "node", identity->node);
    dk_json_text(json, "name", identity->name[0] ? identity->name : NULL);
    for (int i = 0; i < DK_ID_NUMBERS; i++) {
        struct dk_number number = dk_number_uint(identity->numbers[i]);
        dk_json_number(json, keys[i], identity->known[i] ? &number : NULL);
    }
    dk_json_text(json, "description", match->fit != DK_FIT_NEWER ? match->path : NULL);
    dk_json_text(json, "match", match->fit != DK_FIT_NEWER ? dk_fit_name(match->fit) : NULL);
    dk_json_text(json, "problem", identity->problem[0] ? identity->problem : NULL);
    dk_json_close(json, '}');
}

static void print_node(struct listing *listing, const struct dk_node_identity *identity, const struct dk_match *match)
{
    static const char *const words[DK_ID_NUMBERS] = {"type", "vendor", "product", "revision", "serial"};
    printf("node %-3u ", identity->node);
    cli_print_text(stdout, identity->name);
    for (int i = 0, shown = identity->name[0] != '\0'; i < DK_ID_NUMBERS; i++)
        if (identity->known[i])
            printf("%s%s 0x%X", shown++ ? ", " : "", words[i], (unsigned)identity->numbers[i]);
    dk_buffer_clear(&listing->words);
    dk_match_describe(match, identity, &listing->words);
    listing->starved |= listing->words.failed;
    fputs("\n         ", stdout);
    cli_print_text(stdout, identity->problem[0] ? identity->problem : dk_buffer_string(&listing->words));
    putchar('\n');
    fflush(stdout);
}

static void receive(void *context, const struct dk_node_identity *identity, size_t asked, size_t total)
{
    struct listing *listing = context;
    (void)total;
    listing->asked = asked;
    if (!identity->present)
        return;
    struct dk_match match = dk_library_match(listing->library, listing->cli->bus, identity);
    listing->found++;
    if (listing->as_json)
        add_json(&listing->json, identity, &match);
    else
        print_node(listing, identity, &match);
}

static int run(struct cli *cli)
{
    struct listing listing = {.cli = cli, .as_json = cli_flag(cli, "json")};
    listing.json = (struct dk_json){.out = &listing.out, .break_depth = 1};
    int status = cli->count ? cli_open_dict(cli) : EXIT_DONE;
    if (status == EXIT_DONE)
        status = cli_open_bus(cli);
    dk_error error;
    if (status == EXIT_DONE && dk_library_open(cli->options, &listing.library, &error) != DK_OK)
        status = cli_fail(&error);
    if (status != EXIT_DONE)
        return status;
    for (size_t i = 0; dk_library_problem(listing.library, i); i++)
        cli_note("not in the library: %s", dk_library_problem(listing.library, i));

    dk_json_open(&listing.json, NULL, '[');
    dk_status scanned = dk_scan(cli->bus, cli->options, receive, &listing, &error);
    dk_json_close(&listing.json, ']');
    if (listing.as_json)
        status = cli_output(NULL, &listing.out);
    if (scanned == DK_OK && listing.starved)
        scanned = dk_fail_memory(&error);
    if (scanned != DK_OK) {
        status = cli_fail(&error);
    } else if (!listing.found) {
        cli_note("none of %zu nodes answered in %s; check the wiring, the rate and --protocol", listing.asked,
                 dk_bus_protocol(cli->bus));
        status = EXIT_BUS;
    }
    dk_library_close(listing.library);
    dk_buffer_free(&listing.out);
    dk_buffer_free(&listing.words);
    return status;
}

const struct cli_command scan_command = {
    .name = "scan",
    .usage = "[FILE] --bus BUS [--nodes LIST] [--json]",
    .summary = "find the nodes on a bus, and their descriptions in the device library",
    .details = "It only reads. FILE is needed for --bus sim, and otherwise only tells the protocol.\n"
               "Add your own folders of descriptions to DRIVEKIT_PATH; `auto` as FILE then uses a node's match.",
    .example = "drivekit scan --bus socketcan:can0\n"
               "drivekit scan --bus serial:/dev/ttyUSB0@19200,8E1 --protocol modbus --nodes 1-10",
    .groups = DK_FOR_FILE | DK_FOR_BUS,
    .most = 1,
    .flags = {{"json", 0, NULL, "print the nodes as JSON"}},
    .run = run,
};
