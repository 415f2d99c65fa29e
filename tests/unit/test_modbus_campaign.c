/* Modbus under injected faults. Several values have the same length, so that a stale RTU answer would fit. */
#include "support/campaign.h"
#include "support/unit.h"

/* Several nodes take turns, so only a single one is asked again while its late answer is on the way. */
static void run_pump(bool network, const char *nodes, const char *order)
{
    campaign_run(&(struct campaign){.protocol = &dk_modbus,
                                    .file = "docs/examples/pump.xml",
                                    .addresses = {"holding:0", "holding:1", "holding:3", "input:0"},
                                    .options = {"nodes", nodes, "word-order", order},
                                    .network = network,
                                    .seed = 5});
}

TEST(rtu)
{
    run_pump(false, "1", "low-first");
    run_pump(false, "1-2", "high-first");
}

TEST(tcp)
{
    run_pump(true, "1", "low-first");
    run_pump(true, "1-2", "high-first");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(rtu), cmocka_unit_test(tcp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
