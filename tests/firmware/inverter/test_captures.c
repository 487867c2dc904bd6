/* Given the state of a real battery, we send the measurements that it sent. Each state is derived
 * from a capture that its owner published in the repository named. */
#include <stdio.h>
#include <string.h>

#include "tests/firmware/inverter/battery.h"

#define PYLON     "pylon-rs485.txt"
#define GIVENERGY "givenergy-rs485.txt"

/* Three Seplos V2 packs and a Deye inverter: sm26449/multi-bus-gateway. */
static struct summary seplos_bank(void)
{
    return (struct summary){
        .now = {.pack_mv = 52500,
                .current_ma = 4500,
                .soc_permille = 290,
                .soh_permille = 1000,
                .full_mah = 840000,
                .cycles = 310},
        .limits = {57600, 46400, 300000, 585000},
        .cell_mv = {{3289, 3, 1}, {3252, 3, 1}, 0},
        .cell_decic = {{245, 2, 1}, {227, 3, 1}, 0},
        .online_packs = 7,
        .n_online = 3,
    };
}

/* A Seplos V2 pack and a Victron GX: syssi/esphome-virtual-can-bms. */
static struct summary seplos_for_victron(void)
{
    const struct snapshot now = {.pack_mv = 52170,
                                 .current_ma = -30100,
                                 .soc_permille = 602,
                                 .soh_permille = 1000,
                                 .full_mah = 304000,
                                 .cycles = 26,
                                 .n_cells = 2,
                                 .cell_mv = {3257, 3266},
                                 .n_cell_ntcs = 2,
                                 .ntc_decic = {220, 230, [NTC_AMBIENT] = 235}};
    struct summary summary;
    summary_from_snapshot(&now, &(struct demands){57900, 46400, 100000, 195000}, &summary);
    return summary;
}

static struct report report_of(const struct snapshot *now, struct demands limits)
{
    struct report report = example_report();
    summary_from_snapshot(now, &limits, &report.summary);
    return report;
}

/* A Pylontech UP2500: Frankkkkk/python-pylontech. */
static struct report up2500(void)
{
    const struct snapshot now = {.pack_mv = 26638,
                                 .current_ma = -600,
                                 .remaining_mah = 95460,
                                 .full_mah = 111000,
                                 .n_cells = 8,
                                 .cell_mv = {3330, 3330, 3330, 3331, 3328, 3329, 3329, 3331},
                                 .n_cell_ntcs = 4,
                                 .ntc_decic = {190, 190, 190, 200, [NTC_AMBIENT] = 210}};
    return report_of(&now, (struct demands){28400, 23200, 55500, 55500});
}

/* A GivEnergy battery: open-giv/bms-analysis. */
static struct report givenergy(void)
{
    const struct snapshot now = {.flags[GROUP_STATUS] = BIT(STATUS_DISCHARGING),
                                 .pack_mv = 53125,
                                 .terminal_mv = 52531,
                                 .current_ma = -203,
                                 .soc_permille = 930,
                                 .remaining_mah = 180430,
                                 .full_mah = 193920,
                                 .rated_mah = 186000,
                                 .cycles = 737,
                                 .n_cells = 16,
                                 .n_cell_ntcs = 4,
                                 .ntc_decic = {171, 178, 173, 165, [NTC_AMBIENT] = 169}};
    struct report report = report_of(&now, (struct demands){0, 0, 83700, 83700});
    memset(report.serial, 'X', sizeof report.serial);
    return report;
}

START_TEST(derived_vectors_hold_without_the_captures)
{
    const struct summary bank = seplos_bank();
    const struct summary pack = seplos_for_victron();
    assert_hex(frame_of(CAN_SEPLOS, 0x351, &bank), "4002 B80B DA16 D001");
    assert_hex(frame_of(CAN_SEPLOS, 0x359, &bank), "00000000 03 4803 07");
    assert_hex(frame_of(CAN_VICTRON, 0x356, &pack), "6114 D3FE EB00 1A00");
    assert_hex(frame_of(CAN_VICTRON, 0x373, &pack), "B90C C20C 2701 2801");
    struct report report = up2500();
    assert_hex(pylon_reply(&report, 0x92, "02"), "00 02 6EF0 5AA0 022B FDD5 C0");
    report = givenergy();
    assert_hex(bytes_of(modbus_reply(&report, "04 0015 0013"), 0, 16),
               "04 0015 10 02E1 0000CD33 CF85 FFFFFF35");
}
END_TEST

/* Every frame of a capture but the inverter's own, in order. */
static const char *captured_frames(const char *file, int count)
{
    const char *text = test_read(test_data_path(test_format("protocols/captures/%s", file)));
    const char *frames = "";
    for (const char *mark = strchr(text, '#'); count > 0; mark = strchr(mark + 1, '#')) {
        ck_assert_ptr_nonnull(mark);
        if (strncmp(mark - 3, "30", 2) != 0) {
            frames = test_format("%s%.20s ", frames, mark - 3);
            count--;
        }
    }
    return frames;
}

START_TEST(a_seplos_banks_whole_burst)
{
    const struct summary bank = seplos_bank();
    ck_assert_str_eq(burst_of(CAN_SEPLOS, &bank), captured_frames("seplos-v2-pylon-can.log", 8));
}
END_TEST

START_TEST(a_seplos_packs_burst_for_victron)
{
    const struct summary pack = seplos_for_victron();
    const char *theirs = captured_frames("seplos-v2-victron-can.txt", 13);
    char ours[512];
    snprintf(ours, sizeof ours, "%.*s", (int)strlen(theirs), burst_of(CAN_VICTRON, &pack));
    /* Its firmware's version. */
    const ptrdiff_t version = strstr(theirs, "35F#") + 8 - theirs;
    memcpy(ours + version, theirs + version, 4);
    ck_assert_str_eq(ours, theirs);
}
END_TEST

/* The bytes in this range are no measurement: the flag of unread changes, a version, a constant. */
static const char *without(const char *reply, int first, int count)
{
    struct bytes bytes = unhex(reply);
    memset(bytes.at + first, 0, count);
    return hex(bytes.at, bytes.len);
}

START_TEST(a_pylontech_us2000)
{
    const struct snapshot now = {.flags[GROUP_STATUS] = BIT(STATUS_CHARGE_FET) |
                                                        BIT(STATUS_DISCHARGE_FET) |
                                                        BIT(STATUS_CHARGING),
                                 .pack_mv = 50408,
                                 .current_ma = 2100,
                                 .remaining_mah = 35500,
                                 .full_mah = 50000,
                                 .cycles = 79,
                                 .n_cells = 15,
                                 .cell_mv = {3359, 3360, 3360, 3360, 3360, 3360, 3361, 3360, 3360,
                                             3361, 3362, 3360, 3362, 3362, 3361},
                                 .n_cell_ntcs = 4,
                                 .ntc_decic = {260, 260, 260, 260, [NTC_AMBIENT] = 290}};
    const struct report report = report_of(&now, (struct demands){53250, 47000, 25000, 25000});
    struct limit *trips = rig.bms.settings.protection;
    struct limit *alarms = rig.bms.settings.alarm;
    alarms[RULE_CELL_UNDERVOLTAGE].trip = 3050;
    alarms[RULE_PACK_UNDERVOLTAGE].trip = 46000;
    trips[RULE_CELL_UNDERVOLTAGE].trip = 2900;
    trips[RULE_PACK_OVERVOLTAGE].trip = 54000;
    trips[RULE_PACK_UNDERVOLTAGE].trip = 44500;
    trips[RULE_CHARGE_OVERTEMPERATURE].trip = trips[RULE_DISCHARGE_OVERTEMPERATURE].trip = 610;
    trips[RULE_CHARGE_UNDERTEMPERATURE].trip = trips[RULE_DISCHARGE_UNDERTEMPERATURE].trip = -110;
    trips[RULE_CHARGE_OVERCURRENT].trip = 102000;
    trips[RULE_DISCHARGE_OVERCURRENT].trip = 100000;
    static const int commands[] = {0x4F, 0x42, 0x44, 0x47, 0x92};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        const char *theirs =
            captured_reply(PYLON, "## us2000", test_format("> ~200246%02X", commands[i]));
        ck_assert_str_eq(pylon_reply(&report, commands[i], "0202"),
                         without(theirs, 1, commands[i] == 0x47));
    }
}
END_TEST

START_TEST(a_pylontech_of_over_65_ah)
{
    const struct report report = up2500();
    ck_assert_str_eq(pylon_reply(&report, 0x42, "02"),
                     without(captured_reply(PYLON, "## up2500", "## up2500"), 1, 1));
    ck_assert_str_eq(pylon_reply(&report, 0x92, "02"),
                     captured_reply(PYLON, "## up2500", "= current_A"));
}
END_TEST

START_TEST(system_limits_but_for_the_sign_of_discharge)
{
    struct report report = up2500();
    report.summary.limits = (struct demands){57600, 44800, 95000, -95000};
    ck_assert_str_eq(pylon_reply(&report, 0x63, ""), captured_reply(PYLON, "## sys63", "## sys63"));
}
END_TEST

static void assert_givenergy(const struct report *report, const char *request, int first, int count)
{
    ck_assert_str_eq(without(modbus_reply(report, request), first, count),
                     without(captured_reply(GIVENERGY, "## giv1", request), first, count));
}

START_TEST(a_givenergy_battery)
{
    struct report report = givenergy();
    assert_givenergy(&report, "04 00 00 00 15", 0, 0);
    /* Flags of unknown meaning, and the version. */
    assert_givenergy(&report, "04 00 15 00 13", 3 + 26, 11);
    report.summary.now.soc_permille = 950;
    report.summary.now.pack_mv = 53110;
    report.summary.now.current_ma = -140;
    /* The version; and the greatest current, for which we repeat the charge limit as Seplos does.
     */
    const char *theirs = captured_reply(GIVENERGY, "## giv1", "03 00 00 00 1C");
    ck_assert_str_eq(without(without(modbus_reply(&report, "03 0000 001C"), 2 + 26, 2), 2 + 50, 2),
                     without(without(theirs, 2 + 26, 2), 2 + 50, 2));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, derived_vectors_hold_without_the_captures);
    add_data_test(tests, a_seplos_banks_whole_burst);
    add_data_test(tests, a_seplos_packs_burst_for_victron);
    add_data_test(tests, a_pylontech_us2000);
    add_data_test(tests, a_pylontech_of_over_65_ah);
    add_data_test(tests, system_limits_but_for_the_sign_of_discharge);
    add_data_test(tests, a_givenergy_battery);
}
