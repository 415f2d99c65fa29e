/* `--bus sim`: a link that hands each frame to a simulated drive, and keeps its answers until they are asked for. */
#include "sim/sim.h"

#include <stdlib.h>

struct sim_link {
    struct dk_link link;
    struct dk_sim sim;
    /* Each answer is a struct dk_frame and then its data. There are two, since delivering one brings the next. */
    struct dk_buffer waiting, delivering;
};

static void keep_answer(void *context, const struct dk_frame *frame)
{
    struct sim_link *self = context;
    dk_buffer_add(&self->waiting, frame, sizeof *frame);
    dk_buffer_add(&self->waiting, frame->data, frame->size);
    self->link.pending = true;
}

static dk_status sim_send(struct dk_link *link, const struct dk_frame *frame, dk_error *error)
{
    struct sim_link *self = (struct sim_link *)link;
    self->sim.side->receive(&self->sim, frame);
    return self->waiting.failed ? dk_fail_memory(error) : DK_OK;
}

static dk_status sim_receive(struct dk_link *link, bool *idle, dk_error *error)
{
    (void)error;
    struct sim_link *self = (struct sim_link *)link;
    struct dk_buffer answers = self->waiting;
    uint64_t sent = link->sent;
    self->waiting = self->delivering;
    link->pending = false;
    *idle = answers.size == 0;
    struct dk_frame frame;
    for (size_t at = 0; at < answers.size; at += sizeof frame + frame.size) {
        memcpy(&frame, answers.data + at, sizeof frame);
        frame.data = (const uint8_t *)answers.data + at + sizeof frame;
        frame.sent_before = sent;
        dk_link_deliver(link, &frame);
    }
    dk_buffer_clear(&answers);
    self->delivering = answers;
    return DK_OK;
}

static void sim_close(struct dk_link *link)
{
    struct sim_link *self = (struct sim_link *)link;
    dk_sim_close(&self->sim);
    dk_buffer_free(&self->waiting);
    dk_buffer_free(&self->delivering);
    free(self);
}

dk_status dk_sim_link_open(const struct dkd *dkd, const struct dk_protocol *protocol, const dk_options *options,
                           struct dk_link **link, dk_error *error)
{
    static const struct dk_link_calls calls = {sim_send, sim_receive, sim_close};
    struct sim_link *self = calloc(1, sizeof *self);
    if (!self)
        return dk_fail_memory(error);
    dk_status status = dk_sim_open(&self->sim, dkd, protocol, options, (struct dk_receiver){keep_answer, self}, error);
    if (status != DK_OK) {
        free(self);
        return status;
    }
    self->link.calls = &calls;
    self->link.descriptor = -1;
    *link = &self->link;
    return DK_OK;
}
