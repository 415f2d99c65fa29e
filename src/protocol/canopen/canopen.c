/* The CANopen SDO client: expedited and segmented transfers.
 *
 * An SDO answer names its object but not its request, so a late one looks like the answer to the next request for that
 * object. A node answers in order, though. So the objects of unanswered requests are remembered as owed, and before
 * one of them is asked for again, some other object is read as a fence: once that is answered, nothing older is on its
 * way. */
#include "protocol/protocol.h"
#include "protocol/canopen/sdo.h"

#include <inttypes.h>

enum { MOST_OWED = 4 };

/* Objects that every node answers for, if only with an abort, and that reading does not change. One more than can be
 * ruled out by those owed and the one wanted. */
static const uint32_t fences[MOST_OWED + 2] = {0x100000, 0x101800, 0x101801, 0x101802, 0x101803, 0x101804};

enum phase { IDLE, FENCE, BEGIN, SEGMENTS };

struct owed {
    uint32_t object;
    bool once; /* one answer that names the object settles it */
};

struct client {
    dk_bus *bus;
    unsigned node;
    struct dk_transfer *transfer;
    enum phase phase;
    uint32_t object;
    struct dk_sdo request;   /* the last one sent */
    uint64_t request_number; /* from dk_bus_send */
    bool heard;              /* since then, the node has sent something that was not the answer */
    unsigned toggle;
    size_t offset; /* of the next segment to write */
    bool sized;
    size_t size; /* of the value being read: as announced or, if not `sized`, the most allowed */

    struct owed owed[MOST_OWED];
    size_t owed_count;
    uint32_t fence;
    unsigned open_fences; /* while not 0, nothing but `fence` is asked for */
};

struct canopen {
    struct client clients[DK_CANOPEN_LAST_NODE + 1];
};

/* ---- Sending and ending ---- */

static void send_abort(struct client *client, uint32_t object, uint32_t code)
{
    struct dk_sdo sdo = dk_sdo_make(DK_SDO_ABORT, object, code);
    struct dk_frame frame = dk_sdo_frame(DK_SDO_REQUEST_ID + client->node, &sdo);
    dk_bus_send(client->bus, &frame);
}

static void ask(struct client *client, enum phase phase, struct dk_sdo request)
{
    client->phase = phase;
    client->request = request;
    client->heard = false;
    struct dk_frame frame = dk_sdo_frame(DK_SDO_REQUEST_ID + client->node, &client->request);
    client->request_number = dk_bus_send(client->bus, &frame);
    dk_bus_await(client->bus, client->transfer);
}

static void finish(struct client *client, dk_outcome outcome)
{
    client->phase = IDLE;
    dk_bus_finish(client->bus, client->transfer, outcome);
}

/* Aborts what was begun. There is room to owe it, or a fence would have come first. */
static void abandon(struct client *client, uint32_t code)
{
    send_abort(client, client->object, code);
    client->owed[client->owed_count++] = (struct owed){client->object, .once = client->phase == BEGIN};
}

static void give_up(struct client *client, uint32_t code, const char *cause)
{
    dk_error_set(&client->transfer->error, DK_ERROR_PROTOCOL, "the transfer with node %u broke off: %s", client->node,
                 cause);
    abandon(client, code);
    finish(client, DK_MAYBE_WRITTEN);
}

/* ---- Late answers ---- */

static struct owed *find_owed(struct client *client, uint32_t object)
{
    for (size_t i = 0; i < client->owed_count; i++)
        if (client->owed[i].object == object)
            return &client->owed[i];
    return NULL;
}

static void send_fence(struct client *client)
{
    for (size_t i = 0; i < DK_COUNT(fences) && !client->open_fences; i++) {
        client->fence = fences[i];
        if (client->fence != client->object && !find_owed(client, client->fence))
            break;
    }
    if (client->open_fences < 2)
        client->open_fences++;
    ask(client, FENCE, dk_sdo_make(DK_SDO_READ, client->fence, 0));
}

static void begin(struct client *client)
{
    const struct dk_transfer *transfer = client->transfer;
    if (client->open_fences || client->owed_count == MOST_OWED || find_owed(client, client->object))
        send_fence(client);
    else if (transfer->write)
        ask(client, BEGIN, dk_sdo_begin(DK_SDO_WRITE, client->object, transfer->bytes, transfer->size));
    else
        ask(client, BEGIN, dk_sdo_make(DK_SDO_READ, client->object, 0));
}

static void pass_fence(struct client *client, const struct dk_sdo *sdo)
{
    if (dk_sdo_command(sdo) == DK_SDO_VALUE && !(sdo->bytes[0] & DK_SDO_EXPEDITED))
        send_abort(client, client->fence, DK_ABORT_GENERAL);
    client->owed_count = 0;
    if (client->open_fences > 1)
        client->owed[client->owed_count++] = (struct owed){client->fence, .once = false};
    client->open_fences = 0;
    if (client->phase == FENCE)
        begin(client);
}

/* Takes a frame that is not the answer to the present transfer. */
static void take_other(struct client *client, const struct dk_sdo *sdo)
{
    unsigned command = dk_sdo_command(sdo);
    client->heard = true;
    if (command != DK_SDO_VALUE && command != DK_SDO_WRITE_TAKEN && command != DK_SDO_ABORT)
        return;
    struct owed *owed = find_owed(client, dk_sdo_object_of(sdo));
    if (client->open_fences && dk_sdo_object_of(sdo) == client->fence)
        pass_fence(client, sdo);
    else if (owed && owed->once)
        *owed = client->owed[--client->owed_count];
}

/* ---- Reading ---- */

static void fail_width(struct client *client, const char *amount, size_t size)
{
    uint32_t wire = client->transfer->wire;
    dk_error_set(&client->transfer->error, DK_ERROR_PROTOCOL,
                 "node %u sent %s%zu byte%s, but %s has %u; check the type in the description", client->node, amount,
                 size, size == 1 ? "" : "s", dkd_wire_name(wire), (unsigned)dkd_wire_size(wire));
}

static bool keep(struct client *client, const uint8_t *bytes, size_t size)
{
    struct dk_transfer *transfer = client->transfer;
    dk_buffer_add(transfer->reply, bytes, size);
    if (transfer->reply->failed)
        dk_error_set(&transfer->error, DK_ERROR_MEMORY, "out of memory");
    return !transfer->reply->failed;
}

/* Whether the bytes from `width` on are all zero, or all repeat the sign of a signed number. */
static bool is_padding(uint32_t wire, const uint8_t *bytes, size_t width, size_t size)
{
    bool negative = dkd_wire_kind(wire) == DKD_KIND_SIGNED && bytes[width - 1] & 0x80;
    uint8_t filler = negative && bytes[width] ? 0xFF : 0;
    for (size_t i = width; i < size; i++)
        if (bytes[i] != filler)
            return false;
    return true;
}

static void take_expedited(struct client *client, const struct dk_sdo *sdo)
{
    uint32_t wire = client->transfer->wire;
    const uint8_t *bytes = sdo->bytes + 4;
    size_t size = dk_sdo_expedited_size(sdo), width = dkd_wire_size(wire) ? dkd_wire_size(wire) : size;
    /* Without a size, the bytes past the width are undefined and tell nothing. */
    bool sized = sdo->bytes[0] & DK_SDO_SIZED;
    if (size < width || (size > width && sized && !is_padding(wire, bytes, width, size)))
        fail_width(client, "", size);
    else
        keep(client, bytes, width);
    finish(client, DK_NOT_WRITTEN);
}

static void ask_for_segment(struct client *client)
{
    ask(client, SEGMENTS, dk_sdo_make(DK_SDO_READ_SEGMENT | client->toggle, 0, 0));
}

/* For a value that is, or has grown, longer than it may be. */
static void refuse_length(struct client *client, const char *amount, size_t size)
{
    bool fixed = dkd_wire_size(client->transfer->wire) != 0;
    if (fixed)
        fail_width(client, amount, size);
    else
        dk_error_set(&client->transfer->error, DK_ERROR_PROTOCOL, "node %u sends a value past the limit of %zu MiB",
                     client->node, DK_TRANSFER_LIMIT >> 20);
    send_abort(client, client->object, fixed ? DK_ABORT_LENGTH : DK_ABORT_MEMORY);
    finish(client, DK_NOT_WRITTEN);
}

static void take_value(struct client *client, const struct dk_sdo *sdo)
{
    if (sdo->bytes[0] & DK_SDO_EXPEDITED) {
        take_expedited(client, sdo);
        return;
    }
    size_t width = dkd_wire_size(client->transfer->wire), most = width ? width : DK_TRANSFER_LIMIT;
    client->sized = sdo->bytes[0] & DK_SDO_SIZED;
    client->size = client->sized ? dk_sdo_number(sdo) : most;
    if (client->size > most || client->size < width)
        refuse_length(client, "", client->size);
    else
        ask_for_segment(client);
}

static void take_segment(struct client *client, const struct dk_sdo *sdo)
{
    struct dk_transfer *transfer = client->transfer;
    size_t count = dk_sdo_segment_size(sdo), total = transfer->reply->size + count;
    bool last = sdo->bytes[0] & DK_SDO_LAST;
    if (client->sized && (total > client->size || (last && total < client->size))) {
        give_up(client, DK_ABORT_LENGTH, "the value's length is not the one that it announced");
    } else if (total > client->size) {
        refuse_length(client, last ? "" : "over ", total);
    } else if (count == 0 && !last) {
        /* Nothing else would bound a run of these. */
        give_up(client, DK_ABORT_COMMAND, "it sent an empty segment that is not the last");
    } else if (!keep(client, sdo->bytes + 1, count)) {
        send_abort(client, client->object, DK_ABORT_MEMORY);
        finish(client, DK_NOT_WRITTEN);
    } else if (!last) {
        ask_for_segment(client);
    } else {
        if (total < dkd_wire_size(transfer->wire))
            fail_width(client, "", total);
        finish(client, DK_NOT_WRITTEN);
    }
}

/* ---- Writing ---- */

static void go_on_writing(struct client *client)
{
    const struct dk_transfer *transfer = client->transfer;
    if (client->request.bytes[0] & (client->phase == BEGIN ? DK_SDO_EXPEDITED : DK_SDO_LAST))
        finish(client, DK_WRITTEN);
    else
        ask(client, SEGMENTS, dk_sdo_segment(client->toggle, transfer->bytes, transfer->size, &client->offset));
}

/* ---- Events ---- */

static void take_abort(struct client *client, uint32_t code)
{
    struct dk_transfer *transfer = client->transfer;
    dk_error_set(&transfer->error, DK_ERROR_REFUSED, "node %u refused: %s (SDO abort 0x%08" PRIX32 ")", client->node,
                 dk_sdo_abort_text(code), code);
    transfer->error.drive_code = code;
    /* A gateway's timeout says nothing of the drive behind it, and a domain is often stored as it arrives. */
    bool unknown = code == DK_ABORT_TIMEOUT || (transfer->wire == DKD_DOMAIN && client->offset > 7);
    finish(client, unknown ? DK_MAYBE_WRITTEN : DK_NOT_WRITTEN);
}

static bool is_answer(const struct client *client, const struct dk_sdo *sdo)
{
    unsigned command = dk_sdo_command(sdo);
    uint32_t object = dk_sdo_object_of(sdo);
    bool write = client->transfer->write;
    if (client->phase == BEGIN)
        return object == client->object &&
               (command >= DK_SDO_ABORT || command == (write ? DK_SDO_WRITE_TAKEN : DK_SDO_VALUE));
    /* Some servers name no object when they abort a segment. */
    if (command == DK_SDO_ABORT)
        return object == client->object || object == 0;
    return command > DK_SDO_ABORT || command == (write ? DK_SDO_SEGMENT_TAKEN : DK_SDO_SEGMENT);
}

static void take_answer(struct client *client, const struct dk_sdo *sdo)
{
    bool segment = client->phase == SEGMENTS;
    /* What was asked earlier has been answered by now, or never will be. */
    client->owed_count = 0;
    if (dk_sdo_command(sdo) == DK_SDO_ABORT) {
        take_abort(client, dk_sdo_number(sdo));
    } else if (dk_sdo_command(sdo) > DK_SDO_ABORT) {
        give_up(client, DK_ABORT_COMMAND, "its answer has a command byte that does not fit the request");
    } else if (segment && (sdo->bytes[0] & DK_SDO_TOGGLE) != client->toggle) {
        give_up(client, DK_ABORT_TOGGLE, "the toggle bit did not alternate, so a segment was lost or repeated");
    } else {
        client->toggle = segment ? client->toggle ^ DK_SDO_TOGGLE : 0;
        if (client->transfer->write)
            go_on_writing(client);
        else if (segment)
            take_segment(client, sdo);
        else
            take_value(client, sdo);
    }
}

/* A node has one SDO channel. If another client uses it too, segments and answers about our object may be theirs. */
static void take_rival_request(struct client *client, const struct dk_sdo *sdo)
{
    bool echo = memcmp(sdo, &client->request, sizeof *sdo) == 0;
    if (!echo && dk_sdo_command(sdo) != DK_SDO_ABORT &&
        (client->phase == SEGMENTS || dk_sdo_object_of(sdo) == client->object)) {
        /* Two answers may be on their way, so the first must not settle the matter. */
        client->phase = SEGMENTS;
        give_up(client, DK_ABORT_GENERAL, "another SDO client is talking to it; stop that one first");
    }
}

static void canopen_receive(dk_bus *bus, void *state, const struct dk_frame *frame)
{
    (void)bus;
    struct dk_sdo sdo;
    bool request = frame->id > DK_SDO_REQUEST_ID;
    unsigned node = dk_sdo_from_frame(frame, request ? DK_SDO_REQUEST_ID : DK_SDO_REPLY_ID, &sdo);
    if (!node)
        return;
    struct client *client = &((struct canopen *)state)->clients[node];
    bool awaited = client->phase >= BEGIN && frame->sent_before >= client->request_number;
    if (request && awaited)
        take_rival_request(client, &sdo);
    else if (awaited && is_answer(client, &sdo))
        take_answer(client, &sdo);
    else if (!request)
        take_other(client, &sdo);
}

static void canopen_start(dk_bus *bus, void *state, struct dk_transfer *transfer)
{
    struct client *client = &((struct canopen *)state)->clients[transfer->node];
    const uint32_t *number = transfer->address.number;
    client->bus = bus;
    client->node = transfer->node;
    client->transfer = transfer;
    client->object = dk_sdo_object(number[0], number[1]);
    client->offset = 0;
    if (number[0] <= 0xFFFF && number[1] <= 0xFF) {
        begin(client);
        return;
    }
    dk_error_set(&transfer->error, DK_ERROR_ACCESS, "CANopen has no index past 0xFFFF and no sub-index past 255");
    finish(client, DK_NOT_WRITTEN);
}

static dk_outcome canopen_stop(dk_bus *bus, void *state, struct dk_transfer *transfer)
{
    (void)bus;
    struct client *client = &((struct canopen *)state)->clients[transfer->node];
    bool timeout = transfer->error.code == DK_ERROR_TIMEOUT, begun = client->phase != FENCE;
    uint32_t code = timeout ? DK_ABORT_TIMEOUT : DK_ABORT_GENERAL;
    if (begun)
        abandon(client, code);
    else
        send_abort(client, client->fence, code);
    client->phase = IDLE;
    if (timeout && client->heard)
        dk_error_append(&transfer->error, "; what it sent did not fit the request and may be a late answer to an "
                                          "earlier one; try a longer --timeout");
    else if (timeout)
        dk_error_append(&transfer->error, "; check --node, the bit rate and the wiring, or try a longer --timeout");
    return begun ? DK_MAYBE_WRITTEN : DK_NOT_WRITTEN;
}

const struct dk_protocol dk_canopen = {
    .name = "canopen",
    .title = "CANopen",
    .medium = DK_MEDIUM_CAN,
    .path_kinds = 1u << DKD_PATH_OBJECT,
    .first_node = 1,
    .last_node = DK_CANOPEN_LAST_NODE,
    .state_size = sizeof(struct canopen),
    .start = canopen_start,
    .receive = canopen_receive,
    .stop = canopen_stop,
    .describe = dk_canopen_describe,
};
