/* Each scenario of a bank fails on a firmware that lacks its behaviour. */
#include "tests/e2e/play.h"

/* The firmware is told of other figures than the board has. */
static const struct {
    const char *scenario, *board, *alteration;
    const char *step; /* a part of the condition that must fail */
} cases[] = {
    {"reported", "kosun-48300", "bank.dip=0", "can.alarms.modules == 3"},
    {"join", "enjie-1103d", "limiter.enabled=0", "held(packs.2.pack.current"},
    {"join-limiter", "enjie-1003d", "limiter.enabled=0", "packs.1.fet.limiter"},
    {"join-limiter", "enjie-1003d", "precharge.enabled=0", "packs.2.fet.precharge"},
    {"trip", "enjie-1003d", "protection.fet_overtemperature.enabled=0", ".fet.discharge"},
    {"trip", "seplos-v3", "bank.packs=2", "discharge_current_limit == 2"},
    {"alarm", "enjie-1204", "alarm.charge_overtemperature.enabled=0", "current - 10 A"},
    {"uneven", "seplos-v3", "bank.automatic=0", "22 / 21"},
    {"silent", "enjie-1103d", "bank.packs=2", "discharge_current_limit == 3"},
    {"same-address", "kosun-48300", "bank.packs=2", "can.alarms.warning_link"},
    {"two-masters", "enjie-1103d", "bank.dip=0", "can.alarms.modules == 2"},
    {"switches", "enjie-1003d", "bank.dip=3", "packs.min.bms.cells"},
    {"automatic", "enjie-1103d", "bank.automatic=0", "discharge_current_limit == 2"},
    {"one-button", "enjie-1204", "bank.button=", "not packs.2.fet.discharge"},
    {"any-button", "seplos-v3", "bank.button=master", "packs.1.fet.discharge == on"},
    {"any-button", "seplos-v3", "bank.button=any", "packs.1.fet.discharge == off"},
    {"largest", "enjie-1103d", "bank.packs=19", "can.alarms.modules == spec.bank.packs"},
};

START_TEST(a_missing_behaviour_fails_at_its_own_step)
{
    const struct test_output output =
        test_shell("ALTER=%s $BUILD/packsim run scenarios/bank/%s.json --board %s --quiet" FIRMWARE(
                       "altered") "| grep '^ *expected '",
                   cases[_i].alteration, cases[_i].scenario, cases[_i].board);
    assert_contains(output.out, cases[_i].step);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_missing_behaviour_fails_at_its_own_step, 0, COUNT_OF(cases));
}
