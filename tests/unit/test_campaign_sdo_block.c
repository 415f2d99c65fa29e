/* Block transfers, and copies that come late, against the simulator with faults. */
#include "support/campaign.h"
#include "support/unit.h"

#define FILE_NAME "tests/fixtures/sim/drive.xml"

TEST(short_blocks_on_three_nodes)
{
    campaign_run(&(struct campaign){
        .protocol = &dk_canopen,
        .file = FILE_NAME,
        .addresses = {"0x2000,1", "0x2001,0", "0x2002,0", "0x2003,0", "0x2004,0"},
        .options = {"block", "1", "nodes", "1,2,127"},
        .longest = 60,
    });
}

TEST(long_blocks)
{
    campaign_run(&(struct campaign){
        .protocol = &dk_canopen,
        .file = FILE_NAME,
        .addresses = {"0x2000,1", "0x2004,0"},
        .options = {"block", "1", "fault", "restart=0.02%", "fault", "late=0.1%:150"},
        .longest = 2000,
        .transfers = 2000,
    });
}

TEST(copies_that_come_after_the_next_request)
{
    campaign_run(&(struct campaign){
        .protocol = &dk_canopen,
        .file = FILE_NAME,
        .addresses = {"0x2000,1", "0x2001,0", "0x2002,0", "0x2003,0", "0x2004,0"},
        .options = {"fault", "duplicate=1%:1"},
    });
}

TEST(such_copies_in_blocks)
{
    campaign_run(&(struct campaign){
        .protocol = &dk_canopen,
        .file = FILE_NAME,
        .addresses = {"0x2000,1", "0x2001,0", "0x2002,0", "0x2003,0", "0x2004,0"},
        .options = {"block", "1", "fault", "duplicate=1%:1"},
        .longest = 60,
    });
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_blocks_on_three_nodes),
        cmocka_unit_test(long_blocks),
        cmocka_unit_test(copies_that_come_after_the_next_request),
        cmocka_unit_test(such_copies_in_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
