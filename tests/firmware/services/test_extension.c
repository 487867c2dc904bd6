/* Our extension, against docs/host-port.md. */
#include <string.h>

#include "firmware/storage/calendar.h"
#include "tests/firmware/services/client.h"

#define TRIP "protection.cell_overvoltage.trip"

static const char *const boards[] = {v2_board, v3_board, pace_board};

START_TEST(info_and_status_are_as_specified)
{
    rig_power_on(test_format("cells=8\nntc.count=2\n%s", boards[_i]));
    assert_hex(ask_extension("01"), "81 00 01 010000 0000 00 000000 0000F000");
    assert_hex(ask_extension("04 65E11A80"), "84 00 65E11A80");
    struct state *state = &rig.bms.state;
    state_set(state, GROUP_ALARM, RULE_LOW_SOC, true);
    state_set(state, GROUP_PROTECTION, RULE_CHARGE_OVERCURRENT_2, true);
    state_set(state, GROUP_LOCK, RULE_SHORT_CIRCUIT, true);
    state_set(state, GROUP_FAULT, FAULT_TRIP, true);
    state->value[CHARGE_MEAN_MA] = -350000;
    state->ntc_decic[NTC_FET] = -1;
    assert_hex(ask_extension("05 03"), "85 00");
    assert_hex(ask_extension("02"),
               "82 00 65E11A80 00020000 00004000 00010000 00000200 0203 0000 FFFAA8D0 00006720"
               "00006720 000222E0 000445C0 000445C0 01F4 03E8 0000 08 02"
               "0CE40CE40CE40CE40CE40CE40CE40CE4 00000000000000000000000000000000"
               "00FA00FA 000000000000000000000000 00FA FFFF");
    assert_hex(ask_extension("7F"), "FF 01");
    assert_hex(ask_extension("03 00"), "83 02");
    assert_hex(ask_extension(""), "80 01");
}
END_TEST

START_TEST(every_rule_and_fault_survives_a_snapshot)
{
    struct snapshot in = {.flags = {BIT(N_RULES) - 1, 0, 0, BIT(N_FAULTS) - 1}};
    struct snapshot out;
    uint8_t bytes[SNAPSHOT_SIZE];
    ck_assert_ptr_eq(snapshot_put(bytes, &in), bytes + sizeof bytes);
    snapshot_get(bytes, &out);
    ck_assert_mem_eq(&in, &out, sizeof in);
}
END_TEST

START_TEST(set_says_what_is_wrong_and_changes_nothing)
{
    static const char *const cases[][2] = {
        {TRIP "=3.6\nnonsense=1", "03nonsense"},
        {"circuit.shunt=0.1", "03circuit.shunt"},
        {"alarm.short_circuit.trip=100", "03alarm.short_circuit.trip"},
        {TRIP "=3,6", "02" TRIP},
        {TRIP, "02" TRIP},
        {TRIP "=", "02" TRIP},
        {TRIP "=4.301", "04" TRIP},
        {"cells=17", "04cells"},
        {"protection.short_circuit.lock_after=0", "04protection.short_circuit.lock_after"},
        {"mode.charge.leave=5", "04"},
        /* Past the AFE's range, or the maker's. */
        {"protection.charge_overcurrent.trip=1100", "04"},
    };
    rig_power_on(boards[_i]);
    const struct settings before = rig.bms.settings;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_mem_eq(set_parameters(cases[i][0]), cases[i][1], strlen(cases[i][1]));
        ck_assert_mem_eq(&rig.bms.settings, &before, sizeof before);
        assert_hex(ask_extension("12 02"), "92 05");
    }
}
END_TEST

START_TEST(a_draft_of_several_requests_takes_effect_at_once)
{
    rig_power_on(boards[_i]);
    assert_hex(ask_extension(test_format("12 01 %s", hex_text("heater.on=15\n"))), "92 00");
    ck_assert_int_eq(get_parameter("heater.on"), 0);
    assert_hex(ask_extension(test_format("12 02 %s", hex_text("heater.off=20\n" TRIP "=3.6"))),
               "92 00");
    rig_restart();
    ck_assert_int_eq(get_parameter("heater.on"), 150);
    assert_hex(ask_extension(test_format("11 %s", hex_text(TRIP))),
               test_format("91 00 03 00000E10 %s", hex_text(TRIP)));
    assert_hex(ask_extension("05 07"), "85 00");
    ck_assert_int_eq(get_parameter(TRIP), 3650);
    rig_restart();
    ck_assert_int_eq(get_parameter(TRIP), 3650);
}
END_TEST

START_TEST(whatever_is_listed_can_be_written_back_without_wear)
{
    rig_power_on(boards[_i]);
    const long n_operations = rig.n_flash_operations;
    int index = 0;
    for (;; index++) {
        const struct bytes reply = unhex(ask_extension(test_format("10 %04X", index)));
        if (reply.at[1] != 0) {
            ck_assert_int_eq(reply.at[1], 3);
            break;
        }
        const char *name = (const char *)reply.at + 7;
        double value = get_parameter(name);
        for (int i = 0; i < reply.at[2]; i++) {
            value /= 10;
        }
        ck_assert_str_eq(set_parameters(test_format("%s=%.*f", name, reply.at[2], value)), "00");
    }
    ck_assert_int_gt(index, 200);
    ck_assert_int_eq(rig.n_flash_operations, n_operations);
}
END_TEST

START_TEST(a_new_rated_capacity_replaces_the_learned_one)
{
    rig_power_on(v2_board);
    ck_assert_str_eq(set_parameters("capacity=271"), "00");
    ck_assert_int_eq(rig.bms.state.gauge.full_mah, 280000);
    ck_assert_str_eq(set_parameters("capacity=100"), "00");
    rig_restart();
    ck_assert_int_eq(rig.bms.state.gauge.full_mah, 100000);
    ck_assert_int_eq(rig.bms.state.gauge.remaining_mah, 50000);
}
END_TEST

/* The seconds are those of date -u +%s. */
START_TEST(the_calendar_knows_leap_years)
{
    static const struct {
        struct date date;
        uint32_t seconds;
    } cases[] = {
        {{1970, 1, 1, 0, 0, 0}, 0},
        {{2000, 2, 29, 12, 0, 0}, 951825600},
        {{2038, 1, 19, 3, 14, 8}, 2147483648},
        {{2100, 3, 1, 0, 0, 0}, 4107542400},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        uint32_t seconds = 1;
        const struct date date = date_from_seconds(cases[i].seconds);
        ck_assert(date_to_seconds(&cases[i].date, &seconds));
        ck_assert_uint_eq(seconds, cases[i].seconds);
        ck_assert_mem_eq(&date, &cases[i].date, 7);
    }
    ck_assert(!date_to_seconds(&(struct date){2100, 2, 29, 0, 0, 0}, &(uint32_t){0}));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, info_and_status_are_as_specified, 0, 3);
    tcase_add_loop_test(tests, set_says_what_is_wrong_and_changes_nothing, 0, 3);
    tcase_add_loop_test(tests, a_draft_of_several_requests_takes_effect_at_once, 0, 3);
    tcase_add_loop_test(tests, whatever_is_listed_can_be_written_back_without_wear, 0, 3);
    tcase_add_test(tests, every_rule_and_fault_survives_a_snapshot);
    tcase_add_test(tests, a_new_rated_capacity_replaces_the_learned_one);
    tcase_add_test(tests, the_calendar_knows_leap_years);
}
