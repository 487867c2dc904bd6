/* The master's frames, and the bank that it makes of the replies. */
#include <string.h>

#include "tests/firmware/bank/bus.h"

static struct bytes text_frame(const char *text)
{
    return unhex(hex_text(test_format("%s\r", text)));
}

static void start_v2(int n_slaves)
{
    bus.dip = (uint8_t)(n_slaves << 4);
    bus_power_on(v2_bank);
}

START_TEST(each_dialled_slave_is_polled_once_a_second_before_the_inverter_hears_anything)
{
    start_v2(2);
    struct summary summary;
    ck_assert(!inverter_source(&rig.bms, &summary));
    bus_run_ms(5000);
    ck_assert_int_eq(bus_count(text_frame("~2001465A0000FD9D")), 5);
    ck_assert_int_eq(bus_count(text_frame("~2002465A0000FD9C")), 5);
    ck_assert_int_eq(strlen(bus.sent), 10 * (2 * 18 + 1));
    ck_assert_int_eq(bus_summary().n_online, 1);
}
END_TEST

/* The figures are those that the capture's source gives. The capacities are its hexadecimal. */
START_TEST(real_slaves_answer_our_polls_and_add_up)
{
    const char *line = test_read(test_data_path("protocols/captures/seplos-v2-interpack.txt"));
    for (int i = 0; i < 4; i++) {
        line = strstr(line, i % 2 == 0 ? "\n> " : "\n< ") + 3;
        *(i % 2 == 0 ? &bus.scripts[i / 2].request : &bus.scripts[i / 2].reply) =
            text_frame(test_format("%.*s", (int)strcspn(line, "\n"), line));
    }
    start_v2(2);
    bus_run_ms(1000);
    const struct summary all = bus_summary();
    ck_assert_int_eq(all.online_packs, 7);
    ck_assert_int_eq(all.now.current_ma, -470 - 450);
    ck_assert_int_eq(all.now.pack_mv, (52800 + 52360 + 52310) / 3);
    ck_assert_int_eq(all.now.remaining_mah, 140000 + 10 * (0x249B + 0x166D));
    ck_assert_int_eq(all.now.full_mah, 840000);
    ck_assert_int_eq(all.cell_mv.lowest.value, 3241);
    ck_assert_int_eq(all.cell_mv.lowest.pack, 3);
    ck_assert_int_eq(all.cell_decic.lowest.value, 227);
    ck_assert_int_eq(all.n_healthy, 3);
}
END_TEST

START_TEST(sums_and_means_of_three_packs)
{
    start_v2(2);
    bus_v2_slave(1, -30, 80, "00 00 00 00 00 00 03 02 80 41");
    bus_v2_slave(2, 10, 26, "00 00 02 00 00 00 01 02 80 82"); /* too hot to charge */
    rig.bms.state.gauge.cycles = 90;
    bus_run_ms(1000);
    const struct summary all = bus_summary();
    ck_assert_int_eq(all.now.current_ma, -20000);
    ck_assert_int_eq(all.now.soc_permille, (500 + 800 + 260) / 3);
    ck_assert_int_eq(all.soc_permille.highest.pack, 2);
    ck_assert_int_eq(all.now.rated_mah, 840000);
    ck_assert_int_eq(all.now.cycles, 90);
    ck_assert_int_eq(all.fet_decic.lowest.value, 250);
    ck_assert_int_eq(all.now.flags[GROUP_PROTECTION], BIT(RULE_CHARGE_OVERTEMPERATURE));
    ck_assert(snapshot_has(&all.now, GROUP_STATUS, STATUS_DISCHARGING));
    ck_assert(!snapshot_has(&all.now, GROUP_STATUS, STATUS_CHARGING));
    ck_assert(all.tripped_pack == 3 && all.n_no_charge == 1 && all.n_no_discharge == 0);
}
END_TEST

/* The slave reads 52.8 V, 3.3 V a cell, 25 C, -30 A; the master 50 V, 3.125 V, 30 C, -10 A. */
START_TEST(what_a_failed_sensor_reads_is_left_out_of_the_bank)
{
    static const struct {
        uint32_t master_faults;
        uint32_t slave_event_1;
        int32_t pack_mv, highest_mv, lowest_mv, mean_decic, current_ma;
    } rows[] = {
        {0, 0x00, 51400, 3300, 3125, 275, -40000},
        {0, 0x01, 50000, 3125, 3125, 300, -10000},
        {0, 0x02, 51400, 3300, 3125, 300, -40000},
        {0, 0x04, 51400, 3300, 3125, 275, -10000},
        {BIT(FAULT_AFE), 0x00, 52800, 3300, 3300, 250, -30000},
        {BIT(FAULT_CELL_SENSE), 0x00, 52800, 3300, 3300, 275, -40000},
        {BIT(FAULT_AFE), 0x01, 50000, 3125, 3125, 300, 0},
    };
    struct state *state = &rig.bms.state;
    start_v2(1);
    for (int i = 0; i < REPORTED_CELLS; i++) {
        state->cell_mv[i] = 3125;
        state->ntc_decic[i % MAX_CELL_NTCS] = 300;
    }
    state->value[PACK_MV] = 50000;
    state->value[CHARGE_MEAN_MA] = -10000;
    state->flags[GROUP_FAULT] = rows[_i].master_faults;
    bus_v2_slave(1, -30, 50,
                 test_format("%02X 00 00 00 00 00 00 02 80 10", rows[_i].slave_event_1));
    bus_run_ms(1000);
    const struct summary all = bus_summary();
    ck_assert_int_eq(all.now.pack_mv, rows[_i].pack_mv);
    ck_assert_int_eq(all.cell_mv.highest.value, rows[_i].highest_mv);
    ck_assert_int_eq(all.cell_mv.lowest.value, rows[_i].lowest_mv);
    ck_assert_int_eq(all.cell_decic.mean, rows[_i].mean_decic);
    ck_assert_int_eq(all.now.current_ma, rows[_i].current_ma);
}
END_TEST

/* Both packs have 900 Ah and are 80 % full, which the slave can only tell as 655.35 of 655.35. */
START_TEST(a_slave_too_large_for_its_summary_counts_by_its_soc)
{
    bus.dip = 1 << 4;
    bus_power_on(test_format("capacity=900\n%s", v2_bank));
    counters_set_charge(&rig.bms, 900000, 720000);
    bus.scripts[1] = (struct script){
        ascii_frame(1, 0x5A, ""),
        ascii_frame(1, 0x5A, "0001 0CE4 0CE4 0BA5 0BA5 0000 14A0 FFFF FFFF 0320 14A0" HEALTHY)};
    bus_run_ms(1000);
    ck_assert_int_eq(bus_summary().now.soc_permille, 800);
    ck_assert_int_eq(bus_summary().now.full_mah, 1800000);
}
END_TEST

START_TEST(the_bank_is_not_full_until_every_pack_nearly_is)
{
    start_v2(3);
    rig.bms.state.gauge.remaining_mah = 280000;
    rig.bms.state.gauge.soc_permille = 1000;
    bus_v2_slave(1, 0, 100, HEALTHY);
    bus_v2_slave(2, 0, 100, HEALTHY);
    bus_v2_slave(3, 0, 97 + _i, HEALTHY);
    bus_run_ms(1000);
    ck_assert_int_eq(bus_summary().now.soc_permille, _i == 0 ? 980 : 995);
}
END_TEST

START_TEST(a_forced_charge_follows_the_bank_and_not_the_master)
{
    start_v2(1);
    rig.bms.state.gauge.remaining_mah = 2800;
    requests_follow(&rig.bms.inverter.requests, 10, 0);
    bus_v2_slave(1, 0, _i == 0 ? 51 : 7, HEALTHY);
    bus_run_ms(2000);
    ck_assert_int_eq(bus_summary().requests, _i == 0 ? 0 : REQUEST_CHARGE_NOW);
}
END_TEST

START_TEST(a_master_without_a_count_finds_a_pack_past_a_gap)
{
    bus_power_on(test_format("bank.dip=4\n%s", v2_bank));
    bus_v2_slave(14, 0, 50, HEALTHY);
    bus_v2_slave(15, 0, 50, HEALTHY);
    bus_v2_slave(16, 0, 50, HEALTHY);
    bus_run_ms(30000);
    ck_assert_int_eq(bus_summary().online_packs, 0xC001);
    ck_assert_int_eq(bus_summary().n_offline, 0);
}
END_TEST

static void script_v3(int part, const char *request, const char *reply)
{
    bus.scripts[part] = (struct script){modbus_frame(request), modbus_frame(reply)};
}

/* 52.00 V, -20 A, 50 of 200 Ah, 30 cycles, 90 % SOH; cell 3 low, sensor 2 and the FETs warm; its
 * charge FET is open for a cell's overvoltage, and it allows 80 A of discharge. */
static void start_v3(void)
{
    bus.links = HAL_LINK_DOWNSTREAM;
    bus_power_on(test_format("inverter.charge_voltage=57.6\n%s", v3_bank));
    script_v3(0, "01 04 1000 0012",
              "01 04 24 1450 F830 1388 4E20 0007 00FA 0384 001E 0CB2 0BAF 0CB2 0C80 0BCD 0BA5 0000"
              "0050 0000 03E8");
    script_v3(1, "01 04 1100 001A",
              "01 04 34 0CB2 0CB2 0C80 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2 0CB2"
              "0CB2 0BA5 0BCD 0BA5 0BA5 0AAB 0AAB 0AAB 0AAB 0BA5 0C09");
    script_v3(2, "01 01 1200 0090", "01 01 12 0000 0000 00 00 0000 01 02 00 00 00 00 00 01 00 00");
    bus_run_ms(1000);
}

START_TEST(the_v3_host_port_reports_the_bank)
{
    start_v3();
    /* 52.40 V, -20 A, 190 of 480 Ah, 70 Ah given, 560 Ah rated, packs 0 and 1, 1 in protection,
     * 2 x 80 A, 1 x 100 A, 57.6 and 46.4 V, 2 packs, 15 cycles, 39.6 %, 95 %. */
    assert_hex(ask_modbus("04 2000 001A"),
               "04 34 1478 0000 FF38 FFFF 4A38 0000 BB80 0000 0007 0000 DAC0 0000 0003 0000"
               "0002 0000 0640 0000 03E8 0000 0240 01D0 0002 000F 018C 03B6");
    assert_hex(ask_modbus("04 2100 0016"),
               "04 2C 0CE4 0C80 0000 0012 14A0 1450 0000 0001 0122 00FA 00FF 0005 0000"
               "01F4 00FA 001E 03B6 015E 00FA 012C 0001 0000");
    assert_hex(ask_modbus("01 2200 0050"), "01 0A 01 02 00 00 00 00 00 03 00 00");
    assert_hex(ask_modbus("04 1000 0002"), "04 04 14A0 0000");
}
END_TEST

START_TEST(the_master_goes_off_only_after_it_has_told_its_slaves)
{
    if (_i == 0) {
        start_v2(2);
    } else {
        start_v3();
    }
    const struct bytes order =
        _i == 0 ? ascii_frame(0xFF, 0x45, "00041F") : modbus_frame("01 10 1517 0001 02 55AA");
    ck_assert(!button_relay_off(&rig.bms, true));
    bus_run_ms(1000);
    ck_assert_int_eq(bus_count(order), _i == 0 ? 3 : 2);
    ck_assert(button_relay_off(&rig.bms, false));
    ck_assert(!button_relay_off(&rig.bms, false));
}
END_TEST

START_TEST(only_the_button_wakes_the_others)
{
    start_v2(1);
    bank_wake(&rig.bms, _i == 1);
    bus_run_ms(1000);
    ck_assert_int_eq(bus_count(text_frame("~20FF4645A006000410FC43")), 3 * _i);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests,
                   each_dialled_slave_is_polled_once_a_second_before_the_inverter_hears_anything);
    add_data_test(tests, real_slaves_answer_our_polls_and_add_up);
    tcase_add_test(tests, sums_and_means_of_three_packs);
    tcase_add_loop_test(tests, what_a_failed_sensor_reads_is_left_out_of_the_bank, 0, 7);
    tcase_add_test(tests, a_slave_too_large_for_its_summary_counts_by_its_soc);
    tcase_add_loop_test(tests, the_bank_is_not_full_until_every_pack_nearly_is, 0, 2);
    tcase_add_loop_test(tests, a_forced_charge_follows_the_bank_and_not_the_master, 0, 2);
    tcase_add_test(tests, a_master_without_a_count_finds_a_pack_past_a_gap);
    tcase_add_test(tests, the_v3_host_port_reports_the_bank);
    tcase_add_loop_test(tests, the_master_goes_off_only_after_it_has_told_its_slaves, 0, 2);
    tcase_add_loop_test(tests, only_the_button_wakes_the_others, 0, 2);
}
