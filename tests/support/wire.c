#include "support/wire.h"

#include "support/unit.h"

#include <stdio.h>

static int64_t now = 1;

static int64_t fake_clock(void)
{
    return now;
}

static dk_status fake_send(struct dk_link *link, const struct dk_frame *frame, dk_error *error)
{
    struct wire *wire = (struct wire *)link;
    if (wire->broken)
        return dk_fail(error, DK_ERROR_LINK, "the wire is cut");
    char *at = wire->sent + strlen(wire->sent);
    assert_true(at + 32 < wire->sent + sizeof wire->sent);
    at += sprintf(at, "%03X#", (unsigned)frame->id);
    for (size_t i = 0; i < frame->size; i++)
        at += sprintf(at, "%02X", frame->data[i]);
    sprintf(at, " ");
    return DK_OK;
}

static dk_status fake_receive(struct dk_link *link, bool *idle, dk_error *error)
{
    struct wire *wire = (struct wire *)link;
    if (wire->broken)
        return dk_fail(error, DK_ERROR_LINK, "the wire is cut");
    struct dk_span rest = dk_span_of(wire->waiting), word, id;
    uint64_t sent = link->sent;
    *idle = rest.size == 0;
    while (dk_span_split(&rest, ' ', &word)) {
        uint8_t data[16];
        struct dk_frame frame = {.id = (uint32_t)strtoul(word.data, NULL, 16), .data = data, .sent_before = sent};
        assert_true(dk_span_split(&word, '#', &id));
        frame.extended = id.size == 8;
        frame.remote = dk_span_is(word, "R");
        assert_true(frame.remote || word.size == 0 || dk_parse_hex(word, data, &frame.size));
        dk_link_deliver(link, &frame);
    }
    wire->waiting[0] = '\0';
    return DK_OK;
}

static void fake_close(struct dk_link *link)
{
    (void)link;
}

void wire_open(struct wire *wire, const struct dk_protocol *protocol, const dk_options *options)
{
    static const struct dk_link_calls calls = {fake_send, fake_receive, fake_close};
    *wire = (struct wire){.link = {.calls = &calls, .descriptor = -1}};
    assert_int_equal(dk_bus_new(&wire->link, protocol, fake_clock, options, &wire->bus, NULL), DK_OK);
}

void wire_queue(struct wire *wire, const char *frames)
{
    size_t size = strlen(wire->waiting);
    snprintf(wire->waiting + size, sizeof wire->waiting - size, "%s ", frames);
}

void wire_pass(struct wire *wire, int64_t milliseconds)
{
    now += milliseconds * 1000;
    do
        dk_bus_process(wire->bus, NULL);
    while (dk_bus_deadline(wire->bus) <= now);
}

void wire_feed(struct wire *wire, const char *frames)
{
    wire_queue(wire, frames);
    wire_pass(wire, 0);
}

const char *wire_take(struct wire *wire)
{
    static char taken[sizeof wire->sent];
    wire_pass(wire, 0);
    size_t size = strlen(wire->sent);
    snprintf(taken, sizeof taken, "%.*s", size ? (int)size - 1 : 0, wire->sent);
    wire->sent[0] = '\0';
    return taken;
}
