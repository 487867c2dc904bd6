/* A bank of three, each of which allows 100 A of charge and 120 A of discharge when all is well. */
#include "tests/firmware/bank/bus.h"

static void start(void)
{
    bus.dip = 0x20;
    bus_power_on(v2_bank);
    bus_v2_slave(1, 0, 50, HEALTHY);
    bus_v2_slave(2, 0, 50, HEALTHY);
    bus_run_ms(1000);
}

#define assert_limits(charge_a, discharge_a)                                                       \
    do {                                                                                           \
        ck_assert_int_eq(bus_summary().limits.charge_ma, 1000 * (charge_a));                       \
        ck_assert_int_eq(bus_summary().limits.discharge_ma, 1000 * (discharge_a));                 \
    } while (0)

static const struct {
    const char *flags;
    int charge_a, discharge_a;
} troubles[] = {
    {HEALTHY, 300, 360},
    {"00 02 00 00 00 00 01 02 80 10", 200, 360}, /* cell overvoltage */
    {"00 02 00 00 00 00 03 02 80 41", 200, 360}, /* the same, with its FET closed for the diode */
    {"00 08 00 00 00 00 02 02 80 10", 300, 240}, /* cell undervoltage */
    {"02 00 00 00 00 00 00 02 80 10", 200, 240}, /* a failed thermistor */
    {"00 00 00 00 00 00 12 02 80 10", 300, 240}, /* precharging */
    {"00 00 00 00 00 00 03 02 80 A2", 300, 240}, /* held off by its host, and charging */
    {"00 00 00 00 00 00 05 02 80 82", 200, 360}, /* behind its limiter */
    {"00 01 00 00 00 00 03 02 80 10", 30, 360},  /* a high cell's alarm allows 10 A a pack */
    {"00 00 00 01 00 00 03 02 80 10", 30, 180},  /* hot air halves the discharge too */
    {"00 04 00 00 00 00 03 02 80 10", 300, 0},   /* a low cell's allows none */
    {"00 00 00 00 05 00 03 02 80 10", 300, 360}, /* overcurrent alarms are left to the trim */
    {"00 05 00 00 05 00 03 02 80 10", 30, 0},    /* and hide no other */
    {"00 00 00 00 00 00 03 02 81 10", 300, 360}, /* failed storage stops nothing */
};

START_TEST(no_pack_is_asked_for_more_than_it_would_allow_alone)
{
    start();
    bus_v2_slave(2, 0, 50, troubles[_i].flags);
    bus_run_ms(1000);
    assert_limits(troubles[_i].charge_a, troubles[_i].discharge_a);
}
END_TEST

START_TEST(limiters_add_up_once_no_pack_is_without)
{
    start();
    state_set(&rig.bms.state, GROUP_PROTECTION, RULE_CELL_OVERVOLTAGE, true);
    bus_v2_slave(1, 0, 50, "00 00 00 00 00 00 05 02 80 82");
    bus_v2_slave(2, 0, 50, "00 00 00 00 00 00 05 02 80 82");
    bus_run_ms(1000);
    assert_limits(20, 360);
}
END_TEST

START_TEST(a_silent_slave_leaves_the_limits_at_the_second_miss_and_the_bank_at_the_eleventh)
{
    start();
    bus_silence(1);
    bus_run_ms(1000);
    assert_limits(300, 360);
    bus_run_ms(1000);
    assert_limits(200, 240);
    bus_run_ms(8000);
    ck_assert(bus_summary().online_packs == 7 && bus_summary().n_offline == 0);
    bus_run_ms(1000);
    ck_assert(bus_summary().online_packs == 5 && bus_summary().n_offline == 1);
    ck_assert_int_eq(bus_summary().now.full_mah, 560000);
    bus_v2_slave(1, 0, 50, HEALTHY);
    bus_run_ms(1000);
    ck_assert(bus_summary().online_packs == 7 && bus_summary().n_offline == 0);
    assert_limits(300, 360);
}
END_TEST

START_TEST(the_alarm_of_a_slave_that_has_just_gone_silent_still_binds)
{
    start();
    bus_v2_slave(2, 0, 50, "00 01 00 00 00 00 03 02 80 10");
    bus_run_ms(1000);
    bus_silence(2);
    bus_run_ms(10000);
    assert_limits(20, 240);
}
END_TEST

START_TEST(a_garbled_or_misaddressed_reply_is_no_pack)
{
    start();
    if (_i == 0) {
        bus.scripts[2].reply.at[30] ^= 1;
    } else {
        bus.scripts[2].reply = bus.scripts[1].reply;
    }
    bus_run_ms(11000);
    assert_limits(200, 240);
    ck_assert_int_eq(bus_summary().n_offline, 1);
}
END_TEST

static void discharge(int master_a, int first_a, int second_a, int n_rounds)
{
    rig.bms.state.value[CHARGE_MEAN_MA] = -1000 * master_a;
    bus_v2_slave(1, -first_a, 50, HEALTHY);
    bus_v2_slave(2, -second_a, 50, HEALTHY);
    bus_run_ms(1000 * n_rounds);
}

START_TEST(a_pack_that_takes_more_than_its_share_sets_the_limit)
{
    start();
    /* It takes 150 of 360 A, so it has its 120 A at 288. */
    discharge(105, 150, 105, 1);
    assert_limits(300, 360);
    discharge(105, 150, 105, 5);
    assert_limits(300, 288);
    discharge(84, 120, 84, 20);
    assert_limits(300, 288);
    discharge(0, 0, 0, 5);
    assert_limits(300, 324);
    discharge(0, 0, 0, 10);
    assert_limits(300, 360);
}
END_TEST

START_TEST(an_even_overload_and_a_step_within_a_round_take_nothing_off)
{
    start();
    discharge(148, 152, 150, 3);
    discharge(0, 150, 0, 1);
    discharge(120, 120, 120, 1);
    assert_limits(300, 360);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, no_pack_is_asked_for_more_than_it_would_allow_alone, 0,
                        COUNT_OF(troubles));
    tcase_add_test(tests, limiters_add_up_once_no_pack_is_without);
    tcase_add_test(
        tests, a_silent_slave_leaves_the_limits_at_the_second_miss_and_the_bank_at_the_eleventh);
    tcase_add_test(tests, the_alarm_of_a_slave_that_has_just_gone_silent_still_binds);
    tcase_add_loop_test(tests, a_garbled_or_misaddressed_reply_is_no_pack, 0, 2);
    tcase_add_test(tests, a_pack_that_takes_more_than_its_share_sets_the_limit);
    tcase_add_test(tests, an_even_overload_and_a_step_within_a_round_take_nothing_off);
}
