/* The SH367309's framing, readings, EEPROM and modes. */
#include "tests/models/afe/sh_host.h"

static void enter_programming(struct rig *rig)
{
    sh_pin(rig, SH367309_VPRO, true);
    ck_assert_int_eq(rig_time_to_change(rig, SECOND), 10 * MS);
    assert_pins(rig, PF_HIGH);
}

START_TEST(reads_match_byte_for_byte)
{
    struct rig rig;
    sh_power(&rig);
    wire_i2c(&rig, "34 40 01 Sr 35 [70 C6]");
    wire_i2c(&rig, "34 43 03 Sr 35 [00 00 03 42]");
    wire_i2c(&rig, "34 73 01 Sr 35 [FF F1 FF]");
    wire_i2c(&rig, "34 00 1A Sr 35 [50 00 66 DA 62 A8 7D 8C AA 64 4B C3 86 A5 85 8A 00 96 BC 77 49 "
                   "77 96 BE 9E 40 2B]");
    wire_i2c(&rig, "34 40 78 7E");
    rig_cell(&rig, 2, 3650);
    rig_current(&rig, -40000);
    rig_wait(&rig, SECOND);
    wire_i2c(&rig, "34 4E 02 Sr 35 [52 80 39]");
    wire_i2c(&rig, "34 4E 04 Sr 35 [52 80 5B 40 EE]");
    wire_i2c(&rig, "34 46 02 Sr 35 [40 00 D4]");
    wire_i2c(&rig, "34 4C 02 Sr 35 [EB 09 B9]");
    wire_i2c(&rig, "34 6E 02 Sr 35 [EF 3A D4]");
    ck_assert_uint_eq(wire_warnings(&rig), 0);
}

START_TEST(a_short_circuit_is_shown_and_cleared_byte_for_byte)
{
    struct rig rig;
    static const char *const clear[] = {"34 40 78 7E", "34 40 F8 F7", "34 40 78 7E", "34 70 00 E8"};
    sh_power(&rig);
    rig_current(&rig, -300000);
    rig_wait(&rig, MS);
    rig_current(&rig, 0);
    wire_i2c(&rig, "34 43 03 Sr 35 [20 00 02 06]");
    for (int i = 0; i < COUNT_OF(clear); i++) {
        ck_assert_int_eq(sh_read(&rig, BFLAG1), 0x20);
        wire_i2c(&rig, clear[i]);
        rig_wait(&rig, MS);
        assert_pins(&rig, i < 2 ? CHG | PF_HIGH : HEALTHY);
    }
    ck_assert_int_eq(sh_read(&rig, BFLAG1), 0);
    ck_assert_int_eq(rig_time_to_change(&rig, 5 * SECOND), -1);
}

START_TEST(a_reset_takes_250_ms_without_fets_or_bus)
{
    struct rig rig;
    sh_power(&rig);
    sh_write(&rig, BFLAG2, 0);
    if (_i == 0) {
        wire_i2c(&rig, "34 EA C0 C5");
    } else {
        rig_pulse_reset(&rig, SECOND);
    }
    wire_i2c(&rig, "34!");
    assert_pins(&rig, PF_HIGH);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 250 * MS);
    ck_assert_int_eq(sh_read(&rig, BFLAG2), 0x80);
    ck_assert_int_eq(sh_read_word(&rig, CELL1), 0);
}

static const struct {
    const char *script;
    enum afe_warning warning;
} mistakes[] = {
    {"34 40 78 7F!", AFE_WARN_BAD_CRC},      {"34 40 78", AFE_WARN_BAD_LENGTH},
    {"34 40 Sr 35!", AFE_WARN_BAD_LENGTH},   {"34 70 00 E8 00!", AFE_WARN_BAD_LENGTH},
    {"34 0E 85 0E", AFE_WARN_EEPROM_LOCKED},
};

START_TEST(a_mistake_changes_nothing_and_gives_its_one_warning)
{
    struct rig rig;
    sh_power(&rig);
    wire_i2c(&rig, "36!");
    wire_i2c(&rig, mistakes[_i].script);
    ck_assert_int_eq(sh_read(&rig, CONF), 0x70);
    ck_assert_int_eq(sh_read(&rig, BSTATUS3),
                     mistakes[_i].warning == AFE_WARN_EEPROM_LOCKED ? 0x13 : 0x03);
    ck_assert_uint_eq(rig.afe->warnings[mistakes[_i].warning], 1);
    ck_assert_uint_eq(wire_warnings(&rig), 1);
}

START_TEST(the_trim_cannot_be_written)
{
    struct rig rig;
    sh_power(&rig);
    enter_programming(&rig);
    sh_write(&rig, 0x19, 0);
    ck_assert_int_eq(sh_read(&rig, 0x19), 64);
    assert_warned(&rig, READ_ONLY, 1);
}

START_TEST(a_write_within_a_millisecond_is_too_close)
{
    struct rig rig;
    sh_power(&rig);
    rig_assume(&rig, early_write_is_dropped, _i);
    sh_write(&rig, 0x41, 1);
    sh_send(&rig, 0x41, 2);
    rig_wait(&rig, MS - 1);
    sh_send(&rig, 0x41, 3);
    assert_warned(&rig, FRAMES_TOO_CLOSE, 1);
    ck_assert_int_eq(sh_read(&rig, 0x41), _i ? 2 : 3);
}

START_TEST(a_programmed_byte_acts_after_a_reset_and_outlasts_power)
{
    struct rig rig;
    sh_power(&rig);
    rig_assume(&rig, eeprom_reads_back_at_once, _i == 0);
    rig_assume(&rig, busy_eeprom_refuses, true);
    enter_programming(&rig);
    sh_send(&rig, 0x0E, 0x04);
    rig_wait(&rig, 35 * MS - 1);
    wire_i2c(&rig, "34!");
    assert_warned(&rig, FRAMES_TOO_CLOSE, 0);
    rig_wait(&rig, 1);
    ck_assert_int_eq(sh_read(&rig, 0x0E), _i == 0 ? 0x04 : 0x85);
    sh_pin(&rig, SH367309_VPRO, false);
    rig_current(&rig, -60000);
    assert_pins(&rig, HEALTHY);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), -1);
    rig.chip->power_on(rig.afe, &(struct afe_config){.n_cells = 16}, &rig.in, rig.now_ns);
    rig_wait(&rig, 250 * MS);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 256 * US);
}

START_TEST(eeprom_wear_is_counted)
{
    struct rig rig;
    sh_power(&rig);
    enter_programming(&rig);
    for (int i = 0; i < 102; i++) {
        wire_i2c(&rig, "34 0E 85 0E");
        wire_i2c(&rig, "34");
        rig_wait(&rig, 35 * MS);
    }
    ck_assert_uint_eq(sh367309_eeprom(rig.afe)->writes[0x0E], 102);
    assert_warned(&rig, EEPROM_REWRITE, 102);
    assert_warned(&rig, EEPROM_WORN, 2);
}

START_TEST(a_short_pack_leaves_the_top_inputs_at_zero)
{
    struct rig rig;
    sh_power_with(&rig, &(struct afe_config){.n_cells = 5});
    ck_assert_int_eq(rig_time_to_change(&rig, 5 * SECOND), -1);
    ck_assert_int_eq(sh_read(&rig, 0), 0x55);
    ck_assert_int_eq(sh_read_word(&rig, CELL1 + 8), 21120);
    ck_assert_int_eq(sh_read_word(&rig, CELL1 + 10), 0);
}

START_TEST(readings_saturate_and_can_be_coarse)
{
    struct rig rig;
    sh_power(&rig);
    rig_assume(&rig, dead_bits, 2);
    rig_cell(&rig, 1, 6000);
    rig_current(&rig, 250000);
    rig_wait(&rig, 100 * MS);
    ck_assert_int_eq(sh_read_word(&rig, CELL1), 0x7FFC);
    ck_assert_int_eq(sh_read_word(&rig, 0x4C), 26836);
}

START_TEST(the_precise_current_is_a_mean)
{
    struct rig rig;
    sh_power(&rig);
    sh_send(&rig, CONF, 0x78);
    rig_current(&rig, 100000);
    rig_wait(&rig, 50 * MS);
    rig_current(&rig, 0);
    rig_wait(&rig, 200 * MS);
    ck_assert_int_eq(sh_read_word(&rig, 0x6E), 2147);
    ck_assert_int_eq(sh_read(&rig, BFLAG2), 0xB0);
    ck_assert_int_eq(sh_read(&rig, BFLAG2), 0x80);
}

START_TEST(alarm_pulses_last_a_millisecond_and_keep_apart)
{
    struct rig rig;
    static const bool levels[] = {true, false, true, false, false};
    sh_power(&rig);
    sh_send(&rig, CONF, 0x78);
    rig_wait(&rig, 500 * MS - 1); /* both converters finish together */
    for (int i = 0; i < COUNT_OF(levels); i++) {
        ck_assert(rig.afe->out.alert == (i > 0 && levels[i - 1]));
        rig_wait(&rig, 1);
        ck_assert(rig.afe->out.alert == levels[i]);
        rig_wait(&rig, MS - 1);
    }
}

START_TEST(a_resting_chip_has_nothing_to_do_until_a_start_wakes_it)
{
    struct rig rig;
    sh_power(&rig);
    sh_write(&rig, 0x42, 0x01);
    sh_write(&rig, CONF, _i == 0 ? 0x71 : 0x72);
    rig_cell(&rig, 1, 2000);
    rig_terminal(&rig, rig.in.stack_mv);
    rig_wait(&rig, 600 * SECOND);
    ck_assert_int_eq(rig.afe->due_ns, AFE_NEVER);
    assert_pins(&rig, _i == 0 ? HEALTHY : PF_HIGH);
    ck_assert_int_eq(sh_read_word(&rig, CONF), 0x7000);
    ck_assert_int_eq(rig.afe->stretch_until_ns, rig.now_ns + MS);
    ck_assert_int_eq(sh_read(&rig, 0x42), 0);
    ck_assert_int_eq(sh_read(&rig, BFLAG2) & 0x40, 0x40);
    ck_assert_int_eq(rig_time_to_change(&rig, 2 * SECOND), SECOND);
}

START_TEST(a_charger_ends_sleep)
{
    struct rig rig;
    sh_power(&rig);
    sh_write(&rig, CONF, 0x72);
    rig_terminal(&rig, 56000);
    ck_assert_int_eq(rig_time_to_change(&rig, SECOND), 500 * MS);
    ck_assert(rig.afe->out.alert);
}

START_TEST(current_ends_idle_and_forbids_it)
{
    struct rig rig;
    sh_power(&rig);
    sh_write(&rig, CONF, 0x71);
    rig_current(&rig, -5000);
    rig_wait(&rig, 15 * MS);
    ck_assert(rig.afe->out.alert);
    sh_write(&rig, BFLAG2, 0);
    sh_write(&rig, CONF, 0x71);
    ck_assert_int_eq(sh_read(&rig, BFLAG2), 0);
}

START_TEST(each_part_has_its_own_trim_and_converts_by_it)
{
    bool differs = false;
    for (uint32_t seed = 1; seed <= 8; seed++) {
        struct rig rig;
        sh_power_with(&rig, &(struct afe_config){.n_cells = 16, .seed = seed, .cell_offset_uv = 1});
        rig_wait(&rig, 1100 * MS);
        const int trim = sh_read(&rig, 0x19);
        assert_near(trim, 64, 32);
        assert_near(sh_read_word(&rig, 0x46), 32768.0 * 10000 / (16800 + 50 * trim), 1);
        differs = differs || trim != 64;
    }
    ck_assert(differs);
}

START_TEST(a_failed_converter_keeps_its_results_and_flags_no_scan)
{
    struct rig rig;
    sh_power(&rig);
    rig_wait(&rig, 200 * MS);
    rig.in.failures = AFE_FAILURE(CONVERTER);
    rig_cell(&rig, 1, 3000);
    sh_read(&rig, BFLAG2);
    rig_wait(&rig, 500 * MS);
    ck_assert_int_eq(sh_read_word(&rig, CELL1), 21120);
    ck_assert_int_eq(sh_read(&rig, BFLAG2) & 0x10, 0);
}

/* The data sheet asks for 35 ms before the next write, and says nothing of reads. */
START_TEST(only_a_write_is_too_close_to_an_eeprom_write)
{
    struct rig rig;
    sh_power(&rig);
    enter_programming(&rig);
    sh_send(&rig, 0x0E, 0x04);
    rig_wait(&rig, 35 * MS - 1);
    ck_assert_int_eq(sh_read(&rig, 0x0E), 0x04);
    assert_warned(&rig, FRAMES_TOO_CLOSE, 0);
    sh_send(&rig, 0x0F, 0x04);
    assert_warned(&rig, FRAMES_TOO_CLOSE, 1);
}

START_TEST(a_preset_byte_is_there_until_the_driver_writes_another)
{
    struct rig rig;
    struct afe_options options = {0};
    const struct afe_config config = {.n_cells = 16, .options = &options};
    options_state(&options, &sh367309_chip, "eeprom", 0x0E, 0x21);
    sh_power_with(&rig, &config);
    ck_assert_int_eq(sh_read_word(&rig, 0x0E), 0x218A);
    enter_programming(&rig);
    sh_send(&rig, 0x0E, 0x04);
    rig.chip->power_on(rig.afe, &config, &rig.in, rig.now_ns);
    rig_wait(&rig, 250 * MS);
    ck_assert_int_eq(sh_read(&rig, 0x0E), 0x04);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_part_has_its_own_trim_and_converts_by_it);
    tcase_add_test(tests, a_failed_converter_keeps_its_results_and_flags_no_scan);
    tcase_add_test(tests, reads_match_byte_for_byte);
    tcase_add_test(tests, a_short_circuit_is_shown_and_cleared_byte_for_byte);
    tcase_add_loop_test(tests, a_reset_takes_250_ms_without_fets_or_bus, 0, 2);
    tcase_add_loop_test(tests, a_mistake_changes_nothing_and_gives_its_one_warning, 0,
                        COUNT_OF(mistakes));
    tcase_add_test(tests, the_trim_cannot_be_written);
    tcase_add_loop_test(tests, a_write_within_a_millisecond_is_too_close, 0, 2);
    tcase_add_loop_test(tests, a_programmed_byte_acts_after_a_reset_and_outlasts_power, 0, 2);
    tcase_add_test(tests, eeprom_wear_is_counted);
    tcase_add_test(tests, a_short_pack_leaves_the_top_inputs_at_zero);
    tcase_add_test(tests, readings_saturate_and_can_be_coarse);
    tcase_add_test(tests, the_precise_current_is_a_mean);
    tcase_add_test(tests, alarm_pulses_last_a_millisecond_and_keep_apart);
    tcase_add_loop_test(tests, a_resting_chip_has_nothing_to_do_until_a_start_wakes_it, 0, 2);
    tcase_add_test(tests, a_charger_ends_sleep);
    tcase_add_test(tests, current_ends_idle_and_forbids_it);
    tcase_add_test(tests, only_a_write_is_too_close_to_an_eeprom_write);
    tcase_add_test(tests, a_preset_byte_is_there_until_the_driver_writes_another);
}
