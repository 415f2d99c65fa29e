/* The simulated drive's SDO server: expedited and segmented transfers. */
#include "protocol/canopen/sdo.h"
#include "sim/sim.h"

enum phase { IDLE, READING, WRITING };

struct server {
    enum phase phase;
    uint32_t object;
    unsigned toggle;
    struct dk_buffer value; /* all that is being read, or what has been written so far */
    size_t offset;          /* of the next segment to be read */
    bool sized;
    size_t size; /* of a write: as announced or, if not `sized`, the most allowed */
};

static const uint32_t abort_codes[] = {
    [DK_STORE_ABSENT] = DK_ABORT_NO_OBJECT,      [DK_STORE_ABSENT_PART] = DK_ABORT_NO_SUB_INDEX,
    [DK_STORE_WRITE_ONLY] = DK_ABORT_WRITE_ONLY, [DK_STORE_READ_ONLY] = DK_ABORT_READ_ONLY,
    [DK_STORE_TOO_LONG] = DK_ABORT_TOO_LONG,     [DK_STORE_TOO_SHORT] = DK_ABORT_TOO_SHORT,
    [DK_STORE_TOO_HIGH] = DK_ABORT_TOO_HIGH,     [DK_STORE_TOO_LOW] = DK_ABORT_TOO_LOW,
    [DK_STORE_INVALID] = DK_ABORT_INVALID,       [DK_STORE_NO_MEMORY] = DK_ABORT_MEMORY,
};

static struct dkd_path address_of(const struct server *server)
{
    return (struct dkd_path){.kind = DKD_PATH_OBJECT, .number = {server->object >> 8, server->object & 0xFF}};
}

/* Each of these four fills in the answer and returns 0, or returns an abort code. */

static uint32_t begin_read(struct dk_sim *sim, struct server *server, struct dk_sdo *answer)
{
    struct dkd_path address = address_of(server);
    const uint8_t *bytes;
    size_t size;
    enum dk_store_result result = dk_store_read(sim->store, &address, &bytes, &size);
    if (result != DK_STORE_DONE)
        return abort_codes[result];
    *answer = dk_sdo_begin(DK_SDO_VALUE, server->object, bytes, size);
    if (answer->bytes[0] & DK_SDO_EXPEDITED)
        return 0;
    server->phase = READING;
    dk_buffer_add(&server->value, bytes, size);
    return server->value.failed ? DK_ABORT_MEMORY : 0;
}

static uint32_t read_segment(struct server *server, struct dk_sdo *answer)
{
    *answer = dk_sdo_segment(server->toggle, (const uint8_t *)server->value.data, server->value.size, &server->offset);
    if (answer->bytes[0] & DK_SDO_LAST)
        server->phase = IDLE;
    return 0;
}

static uint32_t begin_write(struct dk_sim *sim, struct server *server, const struct dk_sdo *request,
                            struct dk_sdo *answer)
{
    struct dkd_path address = address_of(server);
    size_t least, most;
    enum dk_store_result result = dk_store_room(sim->store, &address, &least, &most);
    if (result != DK_STORE_DONE)
        return abort_codes[result];
    *answer = dk_sdo_make(DK_SDO_WRITE_TAKEN, server->object, 0);
    server->sized = request->bytes[0] & DK_SDO_SIZED;
    if (request->bytes[0] & DK_SDO_EXPEDITED) {
        size_t size = !server->sized && most < 4 ? most : dk_sdo_expedited_size(request);
        return abort_codes[dk_store_write(sim->store, &address, request->bytes + 4, size)];
    }
    server->phase = WRITING;
    server->size = server->sized ? dk_sdo_number(request) : most;
    return server->size > most ? DK_ABORT_TOO_LONG : server->size < least ? DK_ABORT_TOO_SHORT : 0;
}

static uint32_t write_segment(struct dk_sim *sim, struct server *server, const struct dk_sdo *request,
                              struct dk_sdo *answer)
{
    struct dk_buffer *value = &server->value;
    *answer = dk_sdo_make(DK_SDO_SEGMENT_TAKEN | server->toggle, 0, 0);
    dk_buffer_add(value, request->bytes + 1, dk_sdo_segment_size(request));
    if (value->failed)
        return DK_ABORT_MEMORY;
    if (value->size > server->size)
        return DK_ABORT_TOO_LONG;
    if (!(request->bytes[0] & DK_SDO_LAST))
        return 0;
    if (server->sized && value->size < server->size)
        return DK_ABORT_TOO_SHORT;
    server->phase = IDLE;
    struct dkd_path address = address_of(server);
    return abort_codes[dk_store_write(sim->store, &address, (const uint8_t *)value->data, value->size)];
}

static uint32_t serve(struct dk_sim *sim, struct server *server, const struct dk_sdo *request, struct dk_sdo *answer)
{
    unsigned command = dk_sdo_command(request);
    if (command == DK_SDO_READ_SEGMENT || command == DK_SDO_WRITE_SEGMENT) {
        bool read = command == DK_SDO_READ_SEGMENT;
        if (server->phase != (read ? READING : WRITING))
            return DK_ABORT_COMMAND;
        if ((request->bytes[0] & DK_SDO_TOGGLE) != server->toggle)
            return DK_ABORT_TOGGLE;
        uint32_t code = read ? read_segment(server, answer) : write_segment(sim, server, request, answer);
        server->toggle ^= DK_SDO_TOGGLE;
        return code;
    }
    /* A new request ends the transfer of a client that went away. */
    dk_buffer_clear(&server->value);
    *server = (struct server){.object = dk_sdo_object_of(request), .value = server->value};
    if (command == DK_SDO_READ)
        return begin_read(sim, server, answer);
    return command == DK_SDO_WRITE ? begin_write(sim, server, request, answer) : DK_ABORT_COMMAND;
}

static void canopen_receive(struct dk_sim *sim, const struct dk_frame *frame)
{
    struct server *server = sim->state;
    struct dk_sdo request, answer;
    if (dk_sdo_from_frame(frame, DK_SDO_REQUEST_ID, &request) != sim->node)
        return;
    if (dk_sdo_command(&request) == DK_SDO_ABORT) {
        server->phase = IDLE;
        return;
    }
    uint32_t code = serve(sim, server, &request, &answer);
    if (code) {
        server->phase = IDLE;
        answer = dk_sdo_make(DK_SDO_ABORT, server->object, code);
    }
    struct dk_frame out = dk_sdo_frame(DK_SDO_REPLY_ID + sim->node, &answer);
    sim->out.receive(sim->out.context, &out);
}

static void canopen_close(struct dk_sim *sim)
{
    dk_buffer_free(&((struct server *)sim->state)->value);
}

const struct dk_sim_side dk_sim_canopen = {&dk_canopen, sizeof(struct server), canopen_receive, canopen_close};
