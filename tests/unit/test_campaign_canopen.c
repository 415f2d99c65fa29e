/* The SDO client against the simulator, with faults. */
#include "support/campaign.h"
#include "support/unit.h"

#define FILE_NAME "tests/fixtures/sim/drive.xml"

TEST(numbers_on_one_node)
{
    campaign_run(&(struct campaign){
        .protocol = &dk_canopen, .file = FILE_NAME, .addresses = {"0x2000,1", "0x2000,2", "0x2000,3", "0x2001,0"}});
}

TEST(values_of_all_lengths_on_three_nodes)
{
    campaign_run(&(struct campaign){
        .protocol = &dk_canopen,
        .file = FILE_NAME,
        .addresses = {"0x2000,1", "0x2000,2", "0x2000,3", "0x2001,0", "0x2002,0", "0x2003,0", "0x2004,0"},
        .options = {"nodes", "1,2,127"},
        .seed = 1,
    });
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_on_one_node),
        cmocka_unit_test(values_of_all_lengths_on_three_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
