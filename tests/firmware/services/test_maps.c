/* The three maps, against bytes worked out by hand from the makers' tables. */
#include <string.h>

#include "tests/firmware/services/client.h"

static struct settings *const settings = &rig.bms.settings;
static struct state *const state = &rig.bms.state;

static const char *part(const char *text, int first_byte, int n_bytes)
{
    ck_assert_uint_ge(strlen(text), 2 * (first_byte + n_bytes));
    return test_format("%.*s", 2 * n_bytes, text + 2 * first_byte);
}

/* Where each protocol shows a flag: byte of the 44 INFO and mask; PIC coil; PACE register and bit.
 */
static const struct {
    enum group group;
    int index;
    int v2_byte, v2_mask, v3_coil, pace_register, pace_bit;
} flags[] = {
#define W(rule) GROUP_ALARM, RULE_##rule
#define P(rule) GROUP_PROTECTION, RULE_##rule
    {W(CELL_OVERVOLTAGE), 30, 0x01, 0x48, 9, 0},
    {P(CELL_OVERVOLTAGE), 30, 0x02, 0x49, 10, 0},
    {W(CELL_UNDERVOLTAGE), 30, 0x04, 0x4A, 9, 1},
    {P(CELL_UNDERVOLTAGE), 30, 0x08, 0x4B, 10, 1},
    {W(PACK_OVERVOLTAGE), 30, 0x10, 0x4C, 9, 2},
    {P(PACK_UNDERVOLTAGE), 30, 0x80, 0x4F, 10, 3},
    {P(CHARGE_OVERTEMPERATURE), 31, 0x02, 0x51, 10, 8},
    {W(CHARGE_UNDERTEMPERATURE), 31, 0x04, 0x52, 9, 10},
    {W(DISCHARGE_OVERTEMPERATURE), 31, 0x10, 0x54, 9, 9},
    {P(DISCHARGE_UNDERTEMPERATURE), 31, 0x80, 0x57, 10, 11},
    {W(AMBIENT_OVERTEMPERATURE), 32, 0x01, 0x58, 9, 12},
    {P(AMBIENT_OVERTEMPERATURE), 32, 0x02, 0x59, 10, 13},
    {P(AMBIENT_UNDERTEMPERATURE), 32, 0x08, 0x5B, 10, 14},
    {W(FET_OVERTEMPERATURE), 32, 0x20, 0x5C, 9, 14},
    {P(FET_OVERTEMPERATURE), 32, 0x10, 0x5D, 10, 12},
    {W(CHARGE_OVERCURRENT), 33, 0x01, 0x60, 9, 4},
    {P(CHARGE_OVERCURRENT), 33, 0x02, 0x61, 10, 4},
    {P(CHARGE_OVERCURRENT_2), 33, 0x02, 0x62, 10, 4},
    {W(DISCHARGE_OVERCURRENT), 33, 0x04, 0x63, 9, 5},
    {P(DISCHARGE_OVERCURRENT), 33, 0x08, 0x64, 10, 5},
    {P(DISCHARGE_OVERCURRENT_2), 33, 0x10, 0x65, 10, 5},
    {P(SHORT_CIRCUIT), 33, 0x20, 0x66, 10, 6},
    {W(LOW_SOC), 34, 0x04, 0x72, 9, 15},
    {P(CELL_DIFFERENCE), 29, 0x10, 0x8C, 11, 4},
    {GROUP_FAULT, FAULT_NTC, 29, 0x02, 0x88, 11, 2},
    {GROUP_FAULT, FAULT_AFE, 29, 0x01, 0x89, 11, 5},
    {GROUP_FAULT, FAULT_CHARGE_FET, 29, 0x20, 0x8A, 11, 0},
    {GROUP_FAULT, FAULT_DISCHARGE_FET, 29, 0x40, 0x8B, 11, 1},
};

START_TEST(each_flag_sets_its_own_bit_and_no_other)
{
    rig_power_on(((const char *const[]){v2_board, v3_board, pace_board})[_i]);
    state->closed_paths = 0;
    for (int i = 0; i < COUNT_OF(flags); i++) {
        uint8_t wanted[10] = {0};
        state_set(state, flags[i].group, flags[i].index, true);
        if (_i == 0) {
            wanted[flags[i].v2_byte - 29] = flags[i].v2_mask;
            ck_assert_str_eq(part(ask_ascii(0x44, "01"), 1 + 29, 7), hex(wanted, 7));
        } else if (_i == 1) {
            wanted[0] = 0x10;
            wanted[flags[i].v3_coil / 8 - 8] = 1 << flags[i].v3_coil % 8;
            ck_assert_str_eq(part(ask_modbus("01 1200 0090"), 2 + 8, 10), hex(wanted, 10));
        } else {
            wanted[2 * (flags[i].pace_register - 9) + (flags[i].pace_bit < 8)] =
                1 << flags[i].pace_bit % 8;
            ck_assert_str_eq(part(ask_modbus("03 0009 0003"), 2, 6), hex(wanted, 6));
        }
        state_set(state, flags[i].group, flags[i].index, false);
    }
}
END_TEST

START_TEST(v2_names_the_cells_at_fault_and_a_protection_hides_its_warning)
{
    rig_power_on(test_format("cells=4\nntc.count=2\n%s", v2_board));
    ck_assert_str_eq(set_parameters("cells=8"), "04cells");
    state->cell_mv[1] = 3510;
    state->cell_mv[3] = 3660;
    state->ntc_decic[1] = -50;
    state_set(state, GROUP_ALARM, RULE_CELL_OVERVOLTAGE, true);
    state_set(state, GROUP_PROTECTION, RULE_CELL_OVERVOLTAGE, true);
    assert_hex(part(ask_ascii(0x44, "01"), 0, 20),
               "00 000004 00020002 06 000000000000 0000 14 0002");
    assert_hex(part(ask_ascii(0x42, "01"), 12, 9), "06 0BA5 0A79 0A79 0A79");
}
END_TEST

START_TEST(pace_reports_a_discharging_pack)
{
    rig_power_on(pace_board);
    state->value[CHARGE_MEAN_MA] = -12340;
    state->mode = MODE_DISCHARGE;
    state->gauge.cycles = 7;
    state->balancing_cells[0] = 0x8001;
    state->cell_mv[15] = 3333;
    state->ntc_decic[NTC_FET] = 401;
    state->ntc_decic[NTC_AMBIENT] = -55;
    assert_hex(ask_modbus("03 0000 000D"),
               "03 1A FB2E 14A0 0032 0064 36B0 6D60 6D60 0007 0000 0000 0000 0E00 8001");
    /* The limits keep 10 A under the limiter's start at 150 A and the discharge alarm at 155 A. */
    assert_hex(ask_modbus("03 001E 000A"), "03 14 0D05 00FA00FA00FA00FA 0191 FFC9 0230 0578 05AA");
    state->value[CHARGE_MEAN_MA] = -350000;
    assert_hex(ask_modbus("03 0000 0001"), "03 02 8001");
    state_set(state, GROUP_PROTECTION, RULE_CELL_OVERVOLTAGE, true);
    assert_hex(ask_modbus("03 0026 0002"), "03 04 0000 05AA");
}
END_TEST

START_TEST(pace_thresholds_read_and_write_as_esphome_has_them)
{
    rig_power_on(pace_board);
    assert_hex(part(ask_modbus("03 003C 0037"), 2, 2 * 45),
               "DAC0 E100 D2F0 000A  0DAC 0E42 0D48 000A  B540 A8C0 BB80 000A  0B54 0A8C 0C1C 000A"
               "009B 00A0 0064  009B 00A0 0064  00FA 000C  01F4 0226 01F4  0226 0258 0226"
               "0014 FF9C 0000  FF9C FF6A 0000  03B6 044C 0352  01F4 0258 0226  0000 FF9C 0000");
    assert_hex(ask_modbus("03 006F 0004"), "03 08 000C 000A 00FA 000C");
    assert_hex(ask_modbus("10 0040 0001 02 0D16"), "10 0040 0001");
    ck_assert_int_eq(settings->alarm[RULE_CELL_OVERVOLTAGE].trip, 3350);
    ck_assert_int_eq(settings->alarm[RULE_CELL_OVERVOLTAGE].release, 3250);
    assert_hex(ask_modbus("10 004E 0001 02 003D"), "90 03");
    assert_hex(ask_modbus("10 00AA 0002 04 41424344"), "10 00AA 0002");
    rig_restart();
    assert_hex(part(ask_modbus("03 0096 001E"), 2 + 40, 4), "41424344");
}
END_TEST

/* What dbus-serialbattery asks, and how it judges the answers. */
START_TEST(v3_passes_a_clients_probe_without_false_alarms)
{
    rig_power_on(v3_board);
    assert_hex(ask_modbus("04 1700 000A"),
               test_format("04 14 %s", hex_text("XZH-ElecTech Co.,Ltd")));
    const char *const reads[] = {"04 170A 000A", "04 1715 000F", "04 1714 0001", "04 1300 006A",
                                 "04 1000 0012", "04 1100 001A", "04 1500 0004"};
    for (int i = 0; i < COUNT_OF(reads); i++) {
        ck_assert_uint_eq(unhex(ask_modbus(reads[i])).len, 2 + 2 * unhex(reads[i]).at[4]);
    }
    const struct bytes enables = unhex(ask_modbus("01 1400 0050") + 4);
    assert_hex(hex(enables.at, 3), "FF FF 3F");
    ck_assert_int_eq(enables.at[4] & 0x1B, 0x1B);
    ck_assert_int_eq(enables.at[6] & 0x01, 0x01);
    ck_assert_int_eq(enables.at[9] & 0x2F, 0x2F);
    assert_hex(ask_modbus("04 1365 0003"), "04 06 1680 0082 FF7E");
}
END_TEST

START_TEST(v3_enables_are_coils)
{
    rig_power_on(v3_board);
    assert_hex(ask_modbus("0F 1437 0001 01 00"), "0F 1437 0001");
    assert_hex(ask_modbus("0F 1401 0003 01 02"), "0F 1401 0003");
    rig_restart();
    ck_assert(!settings->limiter.enabled);
    ck_assert(!settings->protection[RULE_CELL_OVERVOLTAGE].enabled);
    ck_assert(!settings->protection[RULE_CELL_UNDERVOLTAGE].enabled);
    assert_hex(ask_modbus("01 1400 0008"), "01 01 F5");
}
END_TEST

START_TEST(v3_refuses_what_its_sheet_forbids)
{
    static const char *const cases[][2] = {
        {"130D 0001 02 0F0B", "9003"},       {"130D 0001 02 0DAB", "9003"},
        {"130D 0001 02 0F0A", "10130D0001"}, {"1311 0001 02 09C3", "9003"},
        {"1311 0001 02 09C4", "1013110001"}, {"1318 0001 02 0065", "9003"},
        {"1318 0001 02 FFFF", "9003"},       {"131D 0001 02 00A0", "9003"},
        {"1324 0001 02 0000", "9003"},       {"1301 0001 02 0007", "9003"},
        {"1301 0001 02 0011", "9003"},       {"132C 0001 02 0300", "9003"},
        {"135A 0001 02 6D61", "9003"},       {"135A 0001 02 03E8", "10135A0001"},
    };
    rig_power_on(v3_board);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(ask_modbus(test_format("10 %s", cases[i][0])), cases[i][1]);
    }
    rig_restart();
    ck_assert_int_eq(settings->protection[RULE_CELL_OVERVOLTAGE].trip, 3850);
    ck_assert_int_eq(settings->protection[RULE_CHARGE_OVERCURRENT].delay_us, 10000000);
    ck_assert_int_eq(state->gauge.remaining_mah, 10000);
}
END_TEST

START_TEST(v3_commands_act)
{
    rig_power_on(v3_board);
    assert_hex(ask_modbus("10 1500 0004 08 E807 02 1D 17 3B 3A 00"), "10 1500 0004");
    ck_assert_uint_eq(hal_rtc_read(), 1709251198);
    rig_run_ms(2000);
    assert_hex(ask_modbus("04 1500 0004"), "04 08 E807 03 01 00 00 00 00");
    assert_hex(ask_modbus("10 1500 0004 08 E707 02 1D 00 00 00 00"), "90 03");
    assert_hex(ask_modbus("10 1511 0001 02 55AA"), "10 1511 0001");
    ck_assert_uint_eq(state->held_paths & PATH_CHARGE, PATH_CHARGE);
    assert_hex(ask_modbus("10 1511 0001 02 0000"), "10 1511 0001");
    ck_assert_uint_eq(state->held_paths & PATH_CHARGE, 0);
    assert_hex(ask_modbus("10 150D 0001 02 55AA"), "90 02");
    assert_hex(ask_modbus("10 1517 0001 02 55AA"), "10 1517 0001");
    ck_assert(!state->shutdown_requested);
    rig_run_ms(50);
    ck_assert(state->shutdown_requested);
}
END_TEST

static const char *v2_write(int offset, const char *bytes)
{
    struct bytes block = unhex(ask_ascii(0x47, "") + 2);
    const struct bytes patch = unhex(bytes);
    memcpy(block.at + offset, patch.at, patch.len);
    return ask_ascii(0xA1, hex(block.at, block.len));
}

START_TEST(v2_block_is_applied_whole_or_not_at_all)
{
    rig_power_on(v2_board);
    const char *before = ask_ascii(0x47, "");
    ck_assert_str_eq(v2_write(1, "3D"), "04");
    ck_assert_str_eq(v2_write(2, "0DAD 0D48 0B54 0C1C 10CD"), "06");
    ck_assert_str_eq(v2_write(63 + 70, "1F"), "06");
    ck_assert_str_eq(v2_write(63 + 76, "1D"), "06");
    ck_assert_str_eq(ask_ascii(0x47, ""), before);
    ck_assert_str_eq(v2_write(2, "0DAD 0D48 0B54 0C1C 10CC"), "00");
    ck_assert_str_eq(v2_write(63 + 69, "1E"), "00");
    ck_assert_str_eq(v2_write(151 + 4, "FE"), "00");
    rig_restart();
    ck_assert_int_eq(settings->protection[RULE_CELL_OVERVOLTAGE].trip, 4300);
    ck_assert_int_eq(settings->protection[RULE_SHORT_CIRCUIT].retry_ms, 30000);
    ck_assert(!settings->alarm[RULE_CHARGE_OVERCURRENT].enabled);
    /* The block can show only 255 ms of this, and writing that back must not shorten it. */
    ck_assert_int_eq(settings->protection[RULE_DISCHARGE_OVERCURRENT_2].delay_us, 300000);
}
END_TEST

START_TEST(v2_commands_act)
{
    rig_power_on(v2_board);
    assert_hex(part(ask_ascii(0x44, ""), 1 + 42, 1), "20");
    assert_hex(ask_ascii(0x4E, "07E8 02 1D 17 3B 3A"), "00");
    assert_hex(ask_ascii(0x4D, ""), "00 07E8 02 1D 17 3B 3A");
    assert_hex(part(ask_ascii(0x44, ""), 1 + 42, 1), "00");
    assert_hex(ask_ascii(0x49, "00 3B 6D61"), "06");
    assert_hex(ask_ascii(0x49, "00 39 0001"), "04");
    assert_hex(ask_ascii(0x49, "00 3B 03E8"), "00");
    assert_hex(ask_ascii(0xA6, "03"), "00");
    assert_hex(ask_ascii(0x45, "00 00 10"), "04");
    assert_hex(ask_ascii(0x45, "00 04 1F"), "00");
    assert_hex(part(ask_ascii(0x44, ""), 1 + 38, 1), "20");
    ck_assert(state_has(state, GROUP_HOLD, HOLD_HOST_DISCHARGE));
    ck_assert_uint_eq(exchange(unhex(hex_text("~20FF4645A006000410FC43\r"))).len, 0);
    ck_assert(!state_has(state, GROUP_HOLD, HOLD_HOST_DISCHARGE));
    assert_hex(ask_ascii(0x45, "00 06 00"), "");
    ck_assert_int_eq(rig.n_resets, 1);
    ck_assert_int_eq(state->gauge.remaining_mah, 10000);
    ck_assert_str_eq(part(ask_ascii(0x51, ""), 13, 20), hex_text("CAN:Victron         "));
}
END_TEST

START_TEST(the_makers_history_commands_walk_the_ring)
{
    rig_power_on(_i == 0 ? v2_board : v3_board);
    assert_hex(_i == 0 ? ask_ascii(0x4B, "0000") : ask_modbus("04 7000 55AA"),
               _i == 0 ? "00" : "8481");
    hal_rtc_write(1709251198);
    state_set(state, GROUP_PROTECTION, RULE_SHORT_CIRCUIT, true);
    rig_run_ms(200);
    state_set(state, GROUP_PROTECTION, RULE_SHORT_CIRCUIT, false);
    rig_run_ms(200);
    if (_i == 0) {
        const char *first = ask_ascii(0x4B, "0000");
        ck_assert_uint_eq(unhex(first).len, 1 + 97);
        assert_hex(part(first, 1, 29),
                   "0100 07E8021D173B3A 10 0F 000000002000 000000000000000000 23 0CE4");
        assert_hex(part(first, 1 + 71, 18), "0000 14A0 36B0 6D60 01F4 6D60 0000 03E8 14A0");
        assert_hex(part(ask_ascii(0x4B, "0001"), 1, 2), "0101");
        assert_hex(ask_ascii(0x4B, "0001"), "00");
    } else {
        assert_hex(part(ask_modbus("04 7000 55AA"), 0, 32),
                   "04 50 00010000 E807021D173B3A00 10000000400000030000 14A0 0000 36B0 0CE4");
        assert_hex(ask_modbus("04 1600 0001"), "04 02 0001");
        assert_hex(part(ask_modbus("04 7000 AA55"), 2, 4), "00000000");
        assert_hex(ask_modbus("04 7000 AA55"), "84 81");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_flag_sets_its_own_bit_and_no_other, 0, 3);
    tcase_add_test(tests, v2_names_the_cells_at_fault_and_a_protection_hides_its_warning);
    tcase_add_test(tests, v2_block_is_applied_whole_or_not_at_all);
    tcase_add_test(tests, v2_commands_act);
    tcase_add_test(tests, v3_passes_a_clients_probe_without_false_alarms);
    tcase_add_test(tests, v3_enables_are_coils);
    tcase_add_test(tests, v3_refuses_what_its_sheet_forbids);
    tcase_add_test(tests, v3_commands_act);
    tcase_add_test(tests, pace_reports_a_discharging_pack);
    tcase_add_test(tests, pace_thresholds_read_and_write_as_esphome_has_them);
    tcase_add_loop_test(tests, the_makers_history_commands_walk_the_ring, 0, 2);
}
