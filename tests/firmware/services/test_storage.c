/* What is stored survives lost power, other releases and years of use. */
#include <stdlib.h>
#include <string.h>

#include "tests/firmware/services/client.h"

static struct settings *const settings = &rig.bms.settings;
static struct state *const state = &rig.bms.state;

static int generation;

static void write_generation(void)
{
    ck_assert_str_eq(set_parameters(test_format("protection.cell_overvoltage.trip=3.%d\n"
                                                "heater.off=%d\n",
                                                600 + generation, 11 + generation)),
                     "00");
}

static void judge_parameters(bool completed)
{
    const int seen = settings->protection[RULE_CELL_OVERVOLTAGE].trip - 3600;
    ck_assert_msg(seen == generation || (seen == generation - 1 && !completed), "got %d", seen);
    ck_assert_int_eq(settings->heater.off_decic, 110 + 10 * seen);
    /* And the next save works on whatever was left behind. */
    if (!completed) {
        write_generation();
        rig_restart();
        ck_assert_int_eq(settings->protection[RULE_CELL_OVERVOLTAGE].trip, 3600 + generation);
    }
}

START_TEST(parameters_are_old_or_new_after_a_cut_at_any_write)
{
    rig_power_on(test_format("protection.cell_overvoltage.trip=3.6\nheater.off=11\n%s", v3_board));
    for (generation = 1; generation < 14; generation++) {
        ck_assert_int_ge(rig_cut_everywhere(write_generation, judge_parameters),
                         generation > 4 ? 5 : 3);
    }
}
END_TEST

START_TEST(cuts_in_a_row_never_reach_the_last_good_record)
{
    rig_power_on(v3_board);
    generation = 1;
    write_generation();
    for (generation = 2; generation < 20; generation++) {
        rig.cut_at = rig.n_flash_operations + 1 + generation % 3;
        if (setjmp(rig.on_cut) == 0) {
            write_generation();
            ck_abort_msg("the save had no cut");
        }
        rig.cut_at = 0;
        rig_restart();
        if (settings->protection[RULE_CELL_OVERVOLTAGE].trip != 3600 + generation) {
            ck_assert_int_eq(settings->protection[RULE_CELL_OVERVOLTAGE].trip, 3601);
        }
    }
}
END_TEST

static void count_a_cycle_and_trip(void)
{
    state->gauge.cycles = generation;
    state_set(state, GROUP_PROTECTION, RULE_SHORT_CIRCUIT, true);
    rig_run_ms(300);
}

static int count_history(struct snapshot *newest)
{
    int count = 0;
    for (uint32_t number = 0; history_find(&rig.bms, &number, newest); number++) {
        count++;
    }
    return count;
}

static void judge_gauge_and_history(bool completed)
{
    struct snapshot newest = {0};
    const int count = count_history(&newest);
    ck_assert_int_ge(state->gauge.cycles, generation - !completed);
    ck_assert_int_ge(newest.cycles, generation - !completed);
    ck_assert_int_ge(count, lesser(generation - !completed, 500));
    ck_assert_int_le(count, 500);
}

START_TEST(gauge_and_history_survive_a_cut_at_any_write)
{
    rig_power_on(v3_board);
    for (generation = 1; generation < 600; generation++) {
        /* Round both rings' ends, and across the start of a sector. */
        if (generation < 20 || (generation > 250 && generation < 260) ||
            (generation > 540 && generation < 565)) {
            ck_assert_int_ge(rig_cut_everywhere(count_a_cycle_and_trip, judge_gauge_and_history),
                             4);
        } else {
            count_a_cycle_and_trip();
            rig_restart();
        }
    }
}
END_TEST

/* A 280 Ah pack that has learned 270 Ah, and is half full. */
static void start_with_learned_capacity(void)
{
    rig_power_on(v3_board);
    counters_set_charge(&rig.bms, 270000, 135000);
    gauge_second(&rig.bms);
    rig_run_ms(100);
}

static void assert_charge(int32_t remaining_mah, int32_t full_mah)
{
    gauge_second(&rig.bms);
    ck_assert_int_eq(state->gauge.full_mah, full_mah);
    ck_assert_int_eq(state->gauge.remaining_mah, remaining_mah);
}

START_TEST(a_rated_capacity_replaces_the_learned_one_from_10_ah_away)
{
    start_with_learned_capacity();
    ck_assert_str_eq(set_parameters(_i == 0 ? "capacity=260.1" : "capacity=260"), "00");
    assert_charge(_i == 0 ? 135000 : 130000, _i == 0 ? 270000 : 260000);
}
END_TEST

START_TEST(capacities_that_are_written_with_the_rated_one_stand)
{
    start_with_learned_capacity();
    assert_hex(ask_modbus("10 1358 0003 06 2710 251C 07D0"), "10 1358 0003");
    assert_charge(20000, 95000);
    rig_restart();
    assert_charge(20000, 95000);
}
END_TEST

static void rate_at_100_ah(void)
{
    ck_assert_str_eq(set_parameters("capacity=100"), "00");
}

static void judge_capacities(bool completed)
{
    const bool is_new = completed || settings->capacity_mah == 100000;
    assert_charge(is_new ? 50000 : 135000, is_new ? 100000 : 270000);
}

START_TEST(the_gauge_goes_with_the_rated_capacity_after_a_cut_at_any_write)
{
    start_with_learned_capacity();
    ck_assert_int_ge(rig_cut_everywhere(rate_at_100_ah, judge_capacities), 4);
}
END_TEST

START_TEST(the_last_save_before_a_sleep_tries_other_slots_too)
{
    start_with_learned_capacity();
    const uint32_t first = rig.bms.services.counters.ring.next;
    state->gauge.remaining_mah--;
    rig.worn_out = true;
    services_before_sleep(&rig.bms);
    ck_assert_uint_gt(rig.bms.services.counters.ring.next - first, 1);
}
END_TEST

START_TEST(history_keeps_the_boards_count_until_it_is_erased)
{
    struct snapshot newest;
    rig_power_on(test_format("history.records=300\n%s", v2_board));
    state->mode = MODE_CHARGE;
    rig_run_ms(61 * 60000);
    ck_assert_int_eq(count_history(&newest), 3);
    for (int i = 0; i < 700; i++) {
        state_flip(state, GROUP_ALARM, RULE_LOW_SOC);
        rig_run_ms(61000);
    }
    ck_assert_int_eq(count_history(&newest), 300);
    ck_assert_mem_eq(ask_extension("03 00000000"), "830000000193", 12);
    assert_hex(ask_extension("03 000002BF"), "83 03");
    assert_hex(ask_extension("05 08"), "85 00");
    rig_restart();
    assert_hex(ask_extension("03 00000000"), "83 03");
}
END_TEST

START_TEST(v3_records_at_an_interval_between_two_times)
{
    struct snapshot newest;
    rig_power_on(v3_board);
    assert_hex(
        ask_modbus("10 1500 000D 1A E8070101 00000000 E8070101 00010000 E8070101 00013700 0A00"),
        "10 1500 000D");
    rig_run_ms(300000);
    ck_assert_int_eq(count_history(&newest), 6);
}
END_TEST

static int most_erases(uint32_t from, uint32_t to)
{
    int most = 0;
    for (uint32_t sector = from / HAL_FLASH_SECTOR; sector < to / HAL_FLASH_SECTOR; sector++) {
        most = greater(most, rig.n_erases[sector]);
    }
    return most;
}

/* 10,000 erases must last 10 years: under 3 a day. */
START_TEST(a_flapping_flag_and_a_full_cycle_a_day_wear_little)
{
    rig_power_on(v3_board);
    for (int second = 0; second < 2 * 86400; second++) {
        state_flip(state, GROUP_ALARM, RULE_LOW_SOC);
        state->gauge.remaining_mah = (int32_t)(280000.0 * abs(second % 86400 - 43200) / 43200);
        rig_run_ms(1000);
    }
    ck_assert_int_le(most_erases(FLASH_HISTORY, FLASH_MARKS), 6);
    ck_assert_int_ge(most_erases(FLASH_HISTORY, FLASH_MARKS), 4);
    ck_assert_int_eq(most_erases(FLASH_GAUGE, FLASH_HISTORY), 1);
}
END_TEST

START_TEST(no_tick_holds_more_than_one_erase)
{
    rig_power_on(v3_board);
    memset(rig.bms.services.parameters.changed, 0xFF, sizeof rig.bms.services.parameters.changed);
    for (int i = 0; i < 600; i++) {
        generation = i % 10;
        state->gauge.cycles++;
        state_flip(state, GROUP_ALARM, RULE_LOW_SOC);
        rig.bms.services.history.spent = 0;
        const int64_t start_us = rig.now_us;
        write_generation();
        ck_assert_int_lt(rig.now_us - start_us, 350000);
        rig_run_ms(100);
    }
    ck_assert_int_gt(rig.longest_tick_us, 20000);
    ck_assert_int_lt(rig.longest_tick_us, 24000);
}
END_TEST

START_TEST(no_erase_starts_while_a_fast_rule_is_timing)
{
    rig_power_on(v3_board);
    for (generation = 1; generation <= 4; generation++) {
        write_generation();
    }
    state->pending = BIT(RULE_DISCHARGE_OVERCURRENT_2);
    assert_hex(ask_modbus("10 130D 0001 02 0E74"), "");
    ck_assert_int_eq(most_erases(0, HAL_FLASH_SIZE), 0);
    state->pending = 0;
    rig_run_ms(100);
    ck_assert_uint_eq(rig.n_from_board, 8);
}
END_TEST

START_TEST(failed_saves_never_erase_the_last_good_record)
{
    rig_power_on(v3_board);
    ck_assert_str_eq(set_parameters("heater.off=15"), "00");
    rig.worn_out = true;
    for (int i = 0; i < 3; i++) {
        ck_assert_str_eq(set_parameters("heater.off=16"), "08");
    }
    rig_restart();
    ck_assert_int_eq(settings->heater.off_decic, 150);
}
END_TEST

START_TEST(an_earlier_failure_to_save_the_gauge_is_not_held_against_a_parameter)
{
    start_with_learned_capacity();
    state->gauge.remaining_mah--;
    rig.worn_out = true;
    services_before_sleep(&rig.bms);
    rig_run_ms(200);
    ck_assert(rig.bms.services.counters.ring.failed);
    rig.worn_out = false;
    ck_assert_str_eq(set_parameters("heater.off=15"), "00");
}
END_TEST

START_TEST(worn_flash_is_admitted)
{
    rig_power_on(_i == 0 ? v2_board : v3_board);
    rig.worn_out = true;
    ck_assert_str_eq(set_parameters("heater.off=15"), "08");
    assert_hex(_i == 0 ? ask_ascii(0xA6, "02") : ask_modbus("10 130D 0001 02 0E74"),
               _i == 0 ? "08" : "90 04");
    ck_assert_int_eq(unhex(ask_extension("02")).at[2 + 18], 0x08);
    rig.worn_out = false;
    ck_assert_str_eq(set_parameters("heater.off=15"), "00");
    rig_restart();
    ck_assert_int_eq(settings->heater.off_decic, 150);
}
END_TEST

static const char *entry(const char *name, int decimals, int32_t value)
{
    return test_format("%08X%08X", (reference_crc32(name, strlen(name)) & ~15U) | decimals, value);
}

static void plant_parameters(uint32_t number, int format, const char *entries)
{
    const struct bytes payload = unhex(entries);
    const char *head = test_format("50534E56%04X%04zX%08X", format, payload.len, number);
    const struct bytes covered = unhex(test_format("%s%s", entries, head));
    const struct bytes slot =
        unhex(test_format("%s%08X%s", head, reference_crc32(covered.at, covered.len), entries));
    memcpy(rig.flash + 4096 * (number % 4), slot.at, slot.len);
}

START_TEST(a_record_of_another_release_is_adapted)
{
    rig_power_on(v3_board);
    plant_parameters(6, 1,
                     test_format("%s%s%s%s", entry("protection.cell_overvoltage.trip", 2, 361),
                                 entry("not.invented.yet", 0, 1), entry("heater.off", 3, 12340),
                                 entry("precharge.attempts", 0, 5000)));
    plant_parameters(7, 2, entry("heater.off", 0, 30));
    rig_restart();
    ck_assert_int_eq(settings->protection[RULE_CELL_OVERVOLTAGE].trip, 3610);
    ck_assert_int_eq(settings->heater.off_decic, 123);
    ck_assert_int_eq(settings->precharge.attempts, 100);
    assert_contains(rig.log, "storage skips a parameter");
}
END_TEST

START_TEST(parameters_at_odds_with_the_page_keep_the_fets_off_until_mended)
{
    rig_power_on(v3_board);
    plant_parameters(0, 1, entry("protection.cell_overvoltage.trip", 3, 3300));
    rig_restart();
    ck_assert(state_has(state, GROUP_FAULT, FAULT_SETTINGS));
    assert_hex(ask_extension("05 07"), "85 00");
    assert_hex(ask_extension("05 06"), "85 00");
    rig_run_ms(200);
    ck_assert_int_eq(rig.n_resets, 1);
    ck_assert(!state_has(state, GROUP_FAULT, FAULT_SETTINGS));
}
END_TEST

START_TEST(no_two_parameters_share_a_key_and_all_fit_a_slot)
{
    static uint32_t keys[1000];
    struct settings everything;
    memset(&everything, 1, sizeof everything);
    int count = 0;
    for (struct parameter each = {0}; parameter_next(&everything, &each); count++) {
        char name[PARAMETER_NAME_SIZE];
        ck_assert_uint_lt(parameter_name(&each, name), PARAMETER_NAME_SIZE - 1);
        keys[count] = parameter_key(&each);
        for (int i = 0; i < count; i++) {
            if (keys[i] == keys[count]) {
                ck_abort_msg("rename %s", name);
            }
        }
    }
    /* One protocol keeps at most this many words. */
    ck_assert_int_le(count + 160, (4096 - 16) / 8);
}
END_TEST

/* The file holds every parameter that format 1 knew. It must never be written again: a parameter
 * that is renamed needs its old key read instead. */
START_TEST(a_format_1_image_opens)
{
    rig_power_on(v2_board);
    memset(rig.flash, 0xFF, sizeof rig.flash);
    const char *line = test_read("tests/firmware/services/format-1.hex");
    for (; *line != '\0'; line = strchr(line, '\n') + 1) {
        const struct bytes bytes =
            unhex(test_format("%.*s", (int)strcspn(line + 6, "\n"), line + 6));
        memcpy(rig.flash + strtoul(line, NULL, 16), bytes.at, bytes.len);
    }
    rig_restart();
    ck_assert_msg(strstr(rig.log, "storage") == NULL && state->flags[GROUP_FAULT] == 0, "%s",
                  rig.log);
    ck_assert_int_eq(settings->n_cells, 15);
    ck_assert_int_eq(settings->protection[RULE_CELL_OVERVOLTAGE].trip, 3620);
    ck_assert_int_eq(settings->protection[RULE_CHARGE_UNDERTEMPERATURE].trip, -55);
    ck_assert_int_eq(settings->limiter.enabled, 0);
    ck_assert_str_eq(ask_ascii(0xA2, "") + 2, hex_text("FORMAT ONE 0123456789ABCDEFGHI"));
    ck_assert_int_eq(state->gauge.full_mah, 271500);
    ck_assert_int_eq(state->gauge.remaining_mah, 123400);
    ck_assert_int_eq(state->gauge.cycles, 321);
    ck_assert_int_eq(state->gauge.discharged_centiah, 7654321);
    struct snapshot record;
    ck_assert_int_eq(count_history(&record), 1);
    ck_assert_uint_eq(record.clock_s, 1709251198);
    ck_assert_uint_eq(record.flags[GROUP_ALARM], BIT(RULE_LOW_SOC));
    ck_assert_uint_eq(record.flags[GROUP_PROTECTION], BIT(RULE_SHORT_CIRCUIT));
    ck_assert_uint_eq(record.flags[GROUP_FAULT], BIT(FAULT_AEROSOL));
    ck_assert_int_eq(record.current_ma, -400000);
    ck_assert_int_eq(record.cell_mv[14], 3300);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, parameters_are_old_or_new_after_a_cut_at_any_write);
    tcase_add_test(tests, cuts_in_a_row_never_reach_the_last_good_record);
    tcase_add_test(tests, gauge_and_history_survive_a_cut_at_any_write);
    tcase_add_loop_test(tests, a_rated_capacity_replaces_the_learned_one_from_10_ah_away, 0, 2);
    tcase_add_test(tests, capacities_that_are_written_with_the_rated_one_stand);
    tcase_add_test(tests, the_gauge_goes_with_the_rated_capacity_after_a_cut_at_any_write);
    tcase_add_test(tests, the_last_save_before_a_sleep_tries_other_slots_too);
    tcase_add_test(tests, history_keeps_the_boards_count_until_it_is_erased);
    tcase_add_test(tests, v3_records_at_an_interval_between_two_times);
    tcase_add_test(tests, a_flapping_flag_and_a_full_cycle_a_day_wear_little);
    tcase_add_test(tests, no_tick_holds_more_than_one_erase);
    tcase_add_test(tests, no_erase_starts_while_a_fast_rule_is_timing);
    tcase_add_test(tests, an_earlier_failure_to_save_the_gauge_is_not_held_against_a_parameter);
    tcase_add_test(tests, failed_saves_never_erase_the_last_good_record);
    tcase_add_loop_test(tests, worn_flash_is_admitted, 0, 2);
    tcase_add_test(tests, a_record_of_another_release_is_adapted);
    tcase_add_test(tests, parameters_at_odds_with_the_page_keep_the_fets_off_until_mended);
    tcase_add_test(tests, no_two_parameters_share_a_key_and_all_fit_a_slot);
    tcase_add_test(tests, a_format_1_image_opens);
}
