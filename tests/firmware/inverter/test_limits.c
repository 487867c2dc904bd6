/* What the pack asks for. The rig's pack is rated 150 A, with alarms at 155 A and a limiter of 10 A
 * that starts at 150 A. */
#include "tests/firmware/inverter/battery.h"

#define FULL_A 100
#define LIMITS "inverter.charge_current=100\ninverter.discharge_current=100\n"

static struct state *const state = &rig.bms.state;

#define assert_amps(charge_a, discharge_a)                                                         \
    do {                                                                                           \
        ck_assert_int_eq(demands_of(&rig.bms).charge_ma, 1000 * (long)(charge_a));                 \
        ck_assert_int_eq(demands_of(&rig.bms).discharge_ma, 1000 * (long)(discharge_a));           \
    } while (0)

static const struct {
    enum rule_id rule;
    int alarm_a[2], protection_a[2]; /* charge, discharge */
} causes[] = {
    {RULE_CELL_OVERVOLTAGE, {10, FULL_A}, {0, FULL_A}},
    {RULE_PACK_OVERVOLTAGE, {10, FULL_A}, {0, FULL_A}},
    {RULE_CHARGE_OVERTEMPERATURE, {10, FULL_A}, {0, FULL_A}},
    {RULE_CHARGE_UNDERTEMPERATURE, {10, FULL_A}, {0, FULL_A}},
    {RULE_CHARGE_OVERCURRENT, {10, FULL_A}, {0, FULL_A}},
    {RULE_CHARGE_OVERCURRENT_2, {10, FULL_A}, {0, FULL_A}},
    {RULE_CELL_UNDERVOLTAGE, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_PACK_UNDERVOLTAGE, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_DISCHARGE_OVERTEMPERATURE, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_DISCHARGE_UNDERTEMPERATURE, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_DISCHARGE_OVERCURRENT, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_DISCHARGE_OVERCURRENT_2, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_SHORT_CIRCUIT, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_LOW_SOC, {FULL_A, 0}, {FULL_A, 0}},
    {RULE_CELL_DIFFERENCE, {10, 50}, {0, 0}},
    {RULE_AMBIENT_OVERTEMPERATURE, {10, 50}, {0, 0}},
    {RULE_AMBIENT_UNDERTEMPERATURE, {10, 50}, {0, 0}},
    {RULE_FET_OVERTEMPERATURE, {10, 50}, {0, 0}},
};
_Static_assert(COUNT_OF(causes) == N_RULES, "every rule");

START_TEST(each_rule_cuts_only_its_own_direction)
{
    plug_inverter_in(LIMITS);
    assert_amps(FULL_A, FULL_A);
    state_set(state, GROUP_ALARM, causes[_i].rule, true);
    assert_amps(causes[_i].alarm_a[0], causes[_i].alarm_a[1]);
    state_set(state, GROUP_PROTECTION, causes[_i].rule, true);
    assert_amps(causes[_i].protection_a[0], causes[_i].protection_a[1]);
    state_clear(state, GROUP_ALARM, 0);
    state_clear(state, GROUP_PROTECTION, 0);
    assert_amps(FULL_A, FULL_A);
}
END_TEST

START_TEST(faults_holds_and_open_fets_stop_their_direction)
{
    plug_inverter_in(LIMITS);
    state_set(state, GROUP_FAULT, FAULT_PRECHARGE_SHORT, true);
    assert_amps(FULL_A, 0);
    state_set(state, GROUP_FAULT, FAULT_AFE, true);
    assert_amps(0, 0);
    state_clear(state, GROUP_FAULT, 0);
    state_set(state, GROUP_HOLD, HOLD_HOST_CHARGE, true);
    assert_amps(0, FULL_A);
    state_clear(state, GROUP_HOLD, 0);
    state->spared_paths = PATH_DISCHARGE;
    assert_amps(FULL_A, 0);
    state->spared_paths = 0;
    state->value[CELL_MAX_MV] = 3681;
    assert_amps(0, FULL_A);
    state->value[CELL_MAX_MV] = 3680;
    state->waived_rules = UNDERVOLTAGE_RULES;
    assert_amps(FULL_A, 0);
}
END_TEST

START_TEST(limits_keep_inside_the_packs_own_trip_points)
{
    plug_inverter_in("");
    assert_amps(140, 145);
    ck_assert_int_eq(demands_of(&rig.bms).charge_mv, 56000);
    ck_assert_int_eq(demands_of(&rig.bms).discharge_mv, 46400);
    plug_inverter_in(
        "inverter.charge_voltage=60\ninverter.discharge_voltage=40\n"
        "alarm.discharge_overcurrent.trip=20\nalarm.discharge_overcurrent.release=15\n");
    assert_amps(140, 16);
    ck_assert_int_eq(demands_of(&rig.bms).charge_mv, 57600);
    ck_assert_int_eq(demands_of(&rig.bms).discharge_mv, 43200);
    rig.bms.settings.inverter.discharge_mv = 92800;
    ck_assert_int_eq(demands_of(&rig.bms).discharge_mv, 46400);
}
END_TEST

START_TEST(the_limiter_passes_its_own_current)
{
    plug_inverter_in(LIMITS "limiter.current=20\n");
    state_set(state, GROUP_HOLD, HOLD_LIMITER, true);
    state->closed_paths = PATH_DISCHARGE;
    state->outputs = BIT(HAL_LIMITER);
    assert_amps(20, FULL_A);
}
END_TEST

START_TEST(a_frozen_pack_asks_for_its_heaters_current)
{
    plug_inverter_in(LIMITS "heater.enabled=1\n");
    state->value[CELL_MIN_DECIC] = -120;
    state_set(state, GROUP_PROTECTION, RULE_CHARGE_UNDERTEMPERATURE, true);
    assert_amps(10, FULL_A);
    state_set(state, GROUP_PROTECTION, RULE_CELL_OVERVOLTAGE, true);
    assert_amps(0, FULL_A);
    state_set(state, GROUP_PROTECTION, RULE_CELL_OVERVOLTAGE, false);
    state_set(state, GROUP_FAULT, FAULT_NTC, true);
    assert_amps(0, 0);
}
END_TEST

START_TEST(requests_have_hysteresis)
{
    static const struct {
        int32_t soc_permille;
        uint32_t wanted;
    } walk[] = {{91, 0},  {90, 0x10}, {51, 0x10},  {50, 0x20}, {100, 0x20},
                {101, 0}, {90, 0x10}, {130, 0x10}, {131, 0}};
    struct requests requests = {0};
    for (int i = 0; i < COUNT_OF(walk); i++) {
        requests_follow(&requests, walk[i].soc_permille, 0);
        ck_assert_uint_eq(requests_of(&requests), walk[i].wanted);
    }
    requests_follow(&requests, 969, 30 * 86400 - 1);
    ck_assert_uint_eq(requests_of(&requests), 0);
    requests_follow(&requests, 969, 1);
    ck_assert_uint_eq(requests_of(&requests), 0x08);
    requests_follow(&requests, 970, 1);
    ck_assert_uint_eq(requests_of(&requests), 0);
}
END_TEST

/* Frame 351 counts in 0.1 V, so it has to say 57.6 and 43.3 V. */
START_TEST(rounding_does_not_take_a_voltage_limit_past_its_protection)
{
    struct summary summary;
    rig_power_on(test_format(LIMITS "inverter.charge_voltage=58\ninverter.discharge_voltage=40\n"
                                    "protection.pack_overvoltage.trip=57.66\n"
                                    "protection.pack_undervoltage.trip=43.24\n%s",
                             v2_board));
    summary_take(&rig.bms, &summary);
    assert_hex(frame_of(CAN_PYLON, 0x351, &summary), "4002 E803 E803 B101");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rounding_does_not_take_a_voltage_limit_past_its_protection);
    tcase_add_loop_test(tests, each_rule_cuts_only_its_own_direction, 0, COUNT_OF(causes));
    tcase_add_test(tests, faults_holds_and_open_fets_stop_their_direction);
    tcase_add_test(tests, limits_keep_inside_the_packs_own_trip_points);
    tcase_add_test(tests, the_limiter_passes_its_own_current);
    tcase_add_test(tests, a_frozen_pack_asks_for_its_heaters_current);
    tcase_add_test(tests, requests_have_hysteresis);
}
