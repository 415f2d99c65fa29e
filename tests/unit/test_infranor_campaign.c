#include "support/campaign.h"
#include "support/unit.h"

#define XTRAPULS "dictionaries/infranor-xtrapuls/xtrapuls.xml"

TEST(numbers_on_three_nodes)
{
    campaign_run(&(struct campaign){.protocol = &dk_infranor,
                                    .file = XTRAPULS,
                                    .addresses = {"0x2300,0", "0x2301,0", "0x1018,4", "0x60FF,0"},
                                    .options = {"nodes", "1-3"}});
}

TEST(numbers_and_text_on_the_local_drive)
{
    campaign_run(&(struct campaign){.protocol = &dk_infranor,
                                    .file = XTRAPULS,
                                    .addresses = {"0x2300,0", "0x1008,0", "0x1018,4", "0x60FF,0"},
                                    .options = {"node", "0"}});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_on_three_nodes),
        cmocka_unit_test(numbers_and_text_on_the_local_drive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
