/* The DeviceNet master against its simulated slave, with injected faults. */
#include "support/campaign.h"
#include "support/unit.h"

static void run(const char *option, const char *value)
{
    campaign_run(&(struct campaign){.protocol = &dk_devicenet,
                                    .file = "tests/fixtures/devicenet/slave.xml",
                                    .addresses = {"devicenet:0x66/0x202C", "devicenet:0x66/0x207A",
                                                  "devicenet:0x66/0x20B3", "devicenet:0x66/0x202D",
                                                  "devicenet:0x67/12#3", "devicenet:0x67/13#5", "devicenet:0x64/1/1",
                                                  "devicenet:0x64/1/2", "devicenet:0x64/1/3", "devicenet:0x64/1/4"},
                                    .options = {"nodes", "1-3", option, value}});
}

TEST(through_the_ucmm)
{
    run("sim-format", "8/16");
}

TEST(with_group_2_only_slaves)
{
    run("sim-group2", "1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(through_the_ucmm), cmocka_unit_test(with_group_2_only_slaves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
