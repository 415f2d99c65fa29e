/* Simulated drives and a client on a clock that the test moves. */
#ifndef DK_TESTS_SIM_RIG_H
#define DK_TESTS_SIM_RIG_H

#include "api/dict.h"
#include "sim/network.h"
#include "support/unit.h"

static struct {
    dk_dict *dict;
    dk_bus *bus;
    struct dk_sim_network *network;
    int64_t now;
} rig;

static inline int64_t rig_clock(void)
{
    return rig.now;
}

static inline int rig_close(void **state)
{
    (void)state;
    dk_bus_free(rig.bus);
    dk_dict_close(rig.dict);
    memset(&rig, 0, sizeof rig);
    return 0;
}

/* `faults` ends with a NULL. */
static inline void rig_open(const struct dk_protocol *protocol, const char *nodes, const char *const *faults)
{
    dk_options *options = dk_options_new();
    struct dk_link *link;
    rig_close(NULL);
    rig.now = 1000000;
    assert_int_equal(dk_options_set(options, "nodes", nodes, NULL), DK_OK);
    for (; faults && *faults; faults++)
        assert_int_equal(dk_options_set(options, "fault", *faults, NULL), DK_OK);
    assert_int_equal(dk_dict_open("tests/fixtures/sim/drive.xml", NULL, &rig.dict, NULL), DK_OK);
    struct dk_sim_setup setup = {&rig.dict->dkd, protocol, options, rig_clock, false};
    assert_int_equal(dk_sim_link_new(&setup, &link, NULL), DK_OK);
    rig.network = dk_sim_link_network(link);
    assert_int_equal(dk_bus_new(link, protocol, rig_clock, options, &rig.bus, NULL), DK_OK);
    dk_options_free(options);
}

static inline dk_status rig_await(const struct dk_transfer *transfer)
{
    while (!transfer->finished) {
        int64_t deadline = dk_bus_deadline(rig.bus);
        rig.now = deadline > rig.now ? deadline : rig.now;
        assert_int_equal(dk_bus_process(rig.bus, NULL), DK_OK);
    }
    return transfer->error.code;
}

#endif
