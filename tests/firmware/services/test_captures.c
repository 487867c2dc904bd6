/* Given the state of a real board, we send the bytes that it sent. */
#include <string.h>

#include "tests/firmware/services/client.h"

#define V2 "seplos-v2-ascii.txt"
#define V3 "seplos-v3-modbus.txt"

struct sample {
    int32_t cell_mv[REPORTED_CELLS];
    int32_t decic[6]; /* four cells, ambient, FET */
    int32_t current_ma, pack_mv, terminal_mv;
    struct gauge_record gauge;
};

static void show(const struct sample *reading)
{
    struct state *state = &rig.bms.state;
    memcpy(state->cell_mv, reading->cell_mv, sizeof reading->cell_mv);
    memcpy(state->ntc_decic, reading->decic, 4 * sizeof(int32_t));
    state->ntc_decic[NTC_AMBIENT] = reading->decic[4];
    state->ntc_decic[NTC_FET] = reading->decic[5];
    state->value[CHARGE_MEAN_MA] = reading->current_ma;
    state->value[PACK_MV] = reading->pack_mv;
    state->terminal_mv = reading->terminal_mv;
    state->gauge = reading->gauge;
    state->mode = reading->current_ma < -500 ? MODE_DISCHARGE : MODE_STANDBY;
    hal_rtc_write(1700000000);
}

#define GAUGE(full, remaining, soc, soh, n, discharged)                                            \
    {                                                                                              \
        .full_mah = (full), .remaining_mah = (remaining), .soc_permille = (soc),                   \
        .soh_permille = (soh), .cycles = (n), .discharged_centiah = (discharged)                   \
    }

/* Ours must match, apart from these bytes of the content. */
static void assert_same_but(const char *ours, const char *theirs, size_t first, size_t count)
{
    struct bytes patched = unhex(ours);
    memcpy(patched.at + first, unhex(theirs).at + first, count);
    ck_assert_str_eq(hex(patched.at, patched.len), theirs);
}

START_TEST(v2_telemetry_of_16_cells)
{
    rig_power_on(test_format("capacity=180\n%s", v2_board));
    show(&(struct sample){{3288, 3304, 3316, 3287, 3310, 3301, 3297, 3293, 3305, 3312, 3304, 3311,
                           3307, 3290, 3294, 3289},
                          {251, 245, 236, 251, 250, 247},
                          -6540,
                          52800,
                          52790,
                          GAUGE(170000, 133860, 787, 1000, 70, 0)});
    /* Firmware 2.x says that address 0 is 1. */
    assert_same_but(ask_ascii(0x42, "00"), captured_reply(V2, "## sp15", "> ~20004642"), 2, 1);
}
END_TEST

START_TEST(v2_telemetry_and_alarms_in_standby)
{
    rig_power_on(test_format("capacity=160\n%s", v2_board));
    show(&(struct sample){{3329, 3330, 3329, 3329, 3328, 3328, 3327, 3328, 3329, 3330, 3330, 3329,
                           3328, 3330, 3328, 3328},
                          {115, 105, 102, 118, 154, 117},
                          -3,
                          53260,
                          53260,
                          GAUGE(160000, 74360, 464, 1000, 1, 0)});
    /* Firmware 16.x has diagnostics in the four reserved words. */
    assert_same_but(ask_ascii(0x42, "00"), captured_reply(V2, "## za11", "> ~20004642"), 68, 8);
    ck_assert_str_eq(ask_ascii(0x44, "00"), captured_reply(V2, "## za11", "> ~20004644"));
}
END_TEST

START_TEST(v2_alarms_of_15_cells_in_charge)
{
    rig_power_on(test_format("cells=15\n%s", v2_board));
    hal_rtc_write(1700000000);
    rig.bms.state.mode = MODE_CHARGE;
    assert_same_but(ask_ascii(0x44, "00"), captured_reply(V2, "## zh26", "> ~20004644"), 2, 1);
    ck_assert_str_eq(ask_ascii(0x92, ""), captured_reply(V2, "## zh26", "> ~20004692"));
}
END_TEST

START_TEST(v2_summary_for_a_master)
{
    rig_power_on(test_format("host.address=1\ncells=8\n%s", v2_board));
    show(&(struct sample){{3274, 3269, 3270, 3270, 3270, 3270, 3270, 3270},
                          {245, 237, 240, 240, 250, 250},
                          -470,
                          52360,
                          52410,
                          GAUGE(280000, 93710, 334, 1000, 0, 0)});
    ck_assert_str_eq(ask_ascii(0x5A, ""),
                     captured_reply("seplos-v2-interpack.txt", "## bank3", "> ~2001465A"));
}
END_TEST

/* A block of 47 is what A1 takes and what the maker's files hold. */
static void load_block(const char *section, int n_cells, int32_t overcurrent_ma)
{
    const char *block = captured_reply(V2, section, "> ~20004647");
    rig_power_on(v2_board);
    ck_assert_msg(strcmp(ask_ascii(0xA1, block + 2), "00") == 0, "%s", rig.log);
    rig_restart();
    assert_same_but(ask_ascii(0x47, ""), block, 1, 1);
    ck_assert_int_eq(rig.bms.settings.n_cells, n_cells);
    ck_assert_int_eq(rig.bms.settings.protection[RULE_DISCHARGE_OVERCURRENT].trip, overcurrent_ma);
}

START_TEST(v2_takes_real_boards_parameters_and_reads_them_back)
{
    load_block("## za11", 16, 160000);
    load_block("## zh26", 15, 110000);
}
END_TEST

static void assert_v3(const char *section, const char *request)
{
    ck_assert_str_eq(ask_modbus(request), captured_reply(V3, section, request));
}

START_TEST(v3_examples_of_the_maker)
{
    /* A board that asks for 180 A is one of 200 A. */
    rig_power_on(test_format("limiter.start=205\nalarm.charge_overcurrent.trip=205\n"
                             "alarm.discharge_overcurrent.trip=205\n"
                             "protection.charge_overcurrent.trip=210\n"
                             "protection.discharge_overcurrent.trip=210\n%s",
                             v3_board));
    assert_hex(ask_modbus("10 1366 0002 04 00B4 FF4C"), "10 1366 0002");
    show(&(struct sample){{3302, 3300, 3301, 3300, 3300, 3301, 3301, 3300, 3300, 3300, 3301, 3301,
                           3300, 3301, 3300, 3300},
                          {214, 215, 212, 212, 230, 216},
                          0,
                          52810,
                          0,
                          GAUGE(200000, 200000, 1000, 1000, 0, 0)});
    assert_v3("## vendor", "04 10 00 00 12");
    assert_v3("## vendor", "04 11 00 00 1A");
    assert_v3("## vendor", "01 12 00 00 90");
}
END_TEST

START_TEST(v3_takes_a_real_boards_parameters_and_then_reports_as_it_did)
{
    const char *halves[] = {captured_reply(V3, "## sg16", "E0 04 13 00"),
                            captured_reply(V3, "## sg16", "E0 04 13 35")};
    rig_power_on(
        test_format("precharge.short=100\nprecharge.done=80\nprecharge.abnormal=20\n%s", v3_board));
    assert_hex(ask_modbus(test_format("10 1300 0035 %s", halves[0] + 2)), "10 1300 0035");
    assert_hex(ask_modbus(test_format("10 1335 0035 %s", halves[1] + 2)), "10 1335 0035");
    rig_restart();
    assert_v3("## sg16", "04 13 00 00 35");
    assert_v3("## sg16", "04 13 35 00 35");
    show(&(struct sample){{3327, 3327, 3328, 3328, 3328, 3327, 3328, 3327, 3328, 3328, 3328, 3328,
                           3328, 3327, 3327, 3328},
                          {215, 212, 214, 211, 225, 212},
                          -1370,
                          53250,
                          0,
                          GAUGE(330000, 274560, 832, 999, 10, 290000)});
    assert_v3("## sg16", "04 20 00 00 1A");
    assert_v3("## sg16", "04 11 00 00 1A");
    /* The board's hottest sensor had moved by 0.1 K between these two readings. */
    rig.bms.state.ntc_decic[0] = 214;
    assert_v3("## sg16", "04 10 00 00 11");
    assert_v3("## sg16", "04 21 00 00 1A");
    assert_v3("## sg16", "01 14 00 05 00");
    assert_v3("## sg16", "01 12 00 09 00");
    /* The switches' byte has an undocumented bit 6 there. */
    assert_hex(ask_modbus("01 2200 0050"), "01 0A 01 000000000000 03 0000");
}
END_TEST

START_TEST(v3_extremes_of_a_bank)
{
    struct sample reading = {.decic = {229, 221, 225, 225, 0, 240},
                             .pack_mv = 52860,
                             .gauge = GAUGE(280000, 134400, 480, 999, 10, 0)};
    for (int cell = 0; cell < REPORTED_CELLS; cell++) {
        reading.cell_mv[cell] = 3304;
    }
    rig_power_on(v3_board);
    show(&reading);
    ck_assert_str_eq(ask_modbus("04 2100 0016"), captured_reply(V3, "## eib", "## eib"));
}
END_TEST

void add_tests(TCase *tests)
{
    add_data_test(tests, v2_telemetry_of_16_cells);
    add_data_test(tests, v2_telemetry_and_alarms_in_standby);
    add_data_test(tests, v2_alarms_of_15_cells_in_charge);
    add_data_test(tests, v2_summary_for_a_master);
    add_data_test(tests, v2_takes_real_boards_parameters_and_reads_them_back);
    add_data_test(tests, v3_examples_of_the_maker);
    add_data_test(tests, v3_takes_a_real_boards_parameters_and_then_reports_as_it_did);
    add_data_test(tests, v3_extremes_of_a_bank);
}
