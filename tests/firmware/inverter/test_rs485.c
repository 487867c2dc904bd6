/* Every RS485 protocol's bytes, worked out by hand from its layout. */
#include "tests/firmware/inverter/battery.h"

#define CELLS  "0CE5 0CE5 0D11 0CE5 0CE5 0CE5 0CE5 0CE5 0CC6 0CE5 0CE5 0CE5 0CE5 0CE5 0CE5 0CE5"
#define ZEROS4 "0000 0000 0000 0000"

static struct report report;

static void choose(enum rs485_choice protocol)
{
    report = example_report();
    rig.bms.settings.inverter.rs485_protocol = protocol;
}

static const char *version(void)
{
    return test_format("%02X%02X", VERSION_MAJOR, VERSION_MINOR);
}

START_TEST(pylon_system_commands)
{
    choose(RS485_PYLON);
    assert_hex(pylon_reply(&report, 0x61, ""),
               "00 CE5E FB32 3E 0123 0123 5D 5D 0D11 0001 0CC6 0001 0B4B 0BA0 0001 0A88 0001"
               "0BE1 0BE1 0001 0BE1 0001 0B69 0B69 0001 0B69 0001");
    assert_hex(pylon_reply(&report, 0x63, ""), "00 DDE0 B540 03E8 FA24 C0");
    assert_hex(pylon_reply(&report, 0x62, ""), "00 00000000");
    assert_hex(bytes_of(pylon_reply(&report, 0x60, ""), 31, 19),
               test_format("%s 01 %s", version(), hex_text("0123456789ABCDEF")));
    report.summary.now.flags[GROUP_ALARM] =
        BIT(RULE_PACK_OVERVOLTAGE) | BIT(RULE_CHARGE_OVERCURRENT);
    report.summary.now.flags[GROUP_PROTECTION] =
        BIT(RULE_CELL_UNDERVOLTAGE) | BIT(RULE_SHORT_CIRCUIT);
    assert_hex(pylon_reply(&report, 0x62, ""), "00 80 40 10 20");
    assert_hex(pylon_reply(&report, 0x64, ""), "04");
    assert_hex(pylon_reply(&report, 0x94, "02"), "04");
}
END_TEST

START_TEST(pylon_module_commands)
{
    choose(RS485_PYLON);
    const char *module =
        "10" CELLS "05 0B69 0B7D 0BA0 0A88 0B87 FF85 CE5E FFFF 04 FFFF 0123 02A2D8 0445C0";
    assert_hex(pylon_reply(&report, 0x42, "02"), test_format("00 00 02 %s", module));
    assert_hex(pylon_reply(&report, 0x42, "FF"), test_format("00 00 01 %s", module));
    assert_hex(pylon_reply(&report, 0x93, "02"),
               test_format("0002%s", hex_text("0123456789ABCDEF")));
    report.summary.now.flags[GROUP_ALARM] = BIT(RULE_CHARGE_UNDERTEMPERATURE);
    report.summary.now.flags[GROUP_PROTECTION] = BIT(RULE_CELL_OVERVOLTAGE);
    assert_hex(
        pylon_reply(&report, 0x44, "02"),
        "00 00 02 10 00000200 00000000 00000000 00000000 05 00 00000100 000000 01 0E 40 0000");
}
END_TEST

START_TEST(pace_registers)
{
    choose(RS485_AUTO);
    assert_hex(modbus_reply(&report, "03 0000 000C"),
               "03 18 FB32 14A3 003E 005D 437C 6D60 7530 0123 0000 0000 0000 0E00");
    assert_hex(modbus_reply(&report, "03 001F 0009"),
               "03 12 00D2 00F5 FFDD 00DC 0136 00BE 0238 03E8 05DC");
    assert_hex(modbus_reply(&report, "03 0025 0003"), "03 06 0238 03E8 05DC");
}
END_TEST

START_TEST(growatt_registers)
{
    choose(RS485_AUTO);
    assert_hex(modbus_reply(&report, "03 0001 000F"),
               "03 1E" ZEROS4 ZEROS4 ZEROS4 "0000 0000 0000");
    assert_hex(modbus_reply(&report, "03 0010 0013"),
               test_format("03 26 FB32 7EFA 60BB 006B 0000 003E 14A3 FB32 0019 2710 437C 6D60 %s"
                           "004B 0123 0000 005D 1630 0000",
                           version()));
    assert_hex(bytes_of(modbus_reply(&report, "03 0001 0028"), 2 + 2 * 34, 12),
               "3A98 0000 0D11 0CC6 0003 0009");
    assert_hex(modbus_reply(&report, "03 0070 0011"), "03 22 0001" CELLS);
    assert_hex(modbus_reply(&report, "10 0013 0001 02 0000"), "10 0013 0001");

    report.summary.requests = REQUEST_CHARGE_SOON;
    report.summary.now.flags[GROUP_ALARM] = BIT(RULE_CHARGE_UNDERTEMPERATURE);
    report.summary.now.flags[GROUP_PROTECTION] = BIT(RULE_CHARGE_OVERCURRENT);
    const char *reply = modbus_reply(&report, "03 0013 0011");
    assert_hex(bytes_of(reply, 2, 4), "106F 0800");
    assert_hex(bytes_of(reply, 2 + 2 * 15, 2), "0200");
}
END_TEST

START_TEST(voltronic_registers)
{
    choose(RS485_VOLTRONIC);
    assert_hex(modbus_reply(&report, "03 0010 0004"), "03 0004 0010 0021 0021 0021");
    assert_hex(modbus_reply(&report, "03 0025 0006"), "03 0006 0004 0B7D 0BA0 0A88 0B87 0000");
    assert_hex(modbus_reply(&report, "03 0030 0007"), "03 0007 0000 007B 0210 003E 000445C0 0001");
    assert_hex(modbus_reply(&report, "03 003E 0002"), "03 0002 000493E0");
    /* 172.76 Ah last 842 minutes at 12.3 A. */
    assert_hex(modbus_reply(&report, "03 0070 0008"),
               "03 0008 0238 01D0 03E8 05DC 00C0 034A 0002A2D8");
    report.summary.now.flags[GROUP_ALARM] =
        BIT(RULE_CELL_OVERVOLTAGE) | BIT(RULE_CELL_UNDERVOLTAGE);
    report.summary.now.flags[GROUP_PROTECTION] = BIT(RULE_FET_OVERTEMPERATURE);
    assert_hex(modbus_reply(&report, "03 0037 0005"), "03 0005 0002 0008 0040 0000 0400");
    assert_hex(modbus_reply(&report, "03 0077 0002"), "83 01");
    assert_hex(modbus_reply(&report, "04 0033 0001"), "84 02");
    rig.bms.settings.inverter.voltronic_bytes = 1;
    assert_hex(modbus_reply(&report, "03 0033 0001"), "03 0002 003E");
}
END_TEST

START_TEST(epever_registers)
{
    choose(RS485_AUTO);
    /* 52.83 V at 12.3 A are 649.81 W. */
    assert_hex(modbus_reply(&report, "04 3100 002C"),
               "04 58 0010 14A3 FB32 FDD5 0000 0118 003E 034A 0992 FEA2 076C 076C 0C1C 0123 0000"
               "0000 0000 0003" ZEROS4 ZEROS4 ZEROS4 ZEROS4 ZEROS4 "000A 0000 0000 0210 FF85 0000");
    assert_hex(modbus_reply(&report, "03 9000 001A"),
               "03 34 1220 10E0 1630 1680 3A98 2710 3A98 3A98 157C FC18 1770 FA24 1770 FA24"
               "1770 FC18 1770 FC18 2AF8 FC18 000A 0000 01D0 0238 03E8 05DC");
    report.summary.limits.discharge_ma = 0;
    report.summary.now.flags[GROUP_ALARM] = BIT(RULE_CHARGE_OVERCURRENT);
    report.summary.now.flags[GROUP_PROTECTION] = BIT(RULE_CELL_UNDERVOLTAGE);
    const char *reply = modbus_reply(&report, "04 3100 0028");
    assert_hex(bytes_of(reply, 2 + 2 * 0x0F, 4), "00F1 0002");
    assert_hex(bytes_of(reply, 2 + 2 * (0x16 + 7), 6), "0000 00F1 0000");
    assert_hex(bytes_of(reply, 2 + 2 * 0x27, 2), "4002");
}
END_TEST

START_TEST(givenergy_registers)
{
    choose(RS485_AUTO);
    assert_hex(modbus_reply(&report, "04 0028 0014"), "04 0028" CELLS "00F5 FFDD 0D11 0CC6");
    assert_hex(modbus_reply(&report, "06 0002 0001"), "06 0002 0001");
    report.summary.limits.charge_ma = 0;
    report.summary.now.flags[GROUP_PROTECTION] = BIT(RULE_CHARGE_UNDERTEMPERATURE);
    assert_hex(bytes_of(modbus_reply(&report, "03 0000 001C"), 2 + 2 * 19, 18),
               "004F 0080 003E 14A3 FB32 0010 0000 0000 3A98");
}
END_TEST

static const struct {
    enum rs485_choice protocol;
    const char *request;
} known[] = {
    {RS485_PACE, "03 0000 000C"},           {RS485_PACE, "03 001F 0009"},
    {RS485_GROWATT, "03 0001 0023"},        {RS485_GROWATT, "03 0070 0011"},
    {RS485_VOLTRONIC, "03 0033 0001"},      {RS485_VOLTRONIC, "03 0034 0002"},
    {RS485_VOLTRONIC, "03 0070 0001"},      {RS485_VOLTRONIC, "03 0071 0001"},
    {RS485_VOLTRONIC, "03 0072 0001"},      {RS485_VOLTRONIC, "03 0073 0001"},
    {RS485_VOLTRONIC, "03 0074 0001"},      {RS485_EPEVER, "03 9000 0015"},
    {RS485_EPEVER, "10 9014 0001 02 000A"}, {RS485_GIVENERGY, "03 0000 001C"},
    {RS485_GIVENERGY, "04 0000 0015"},      {RS485_GIVENERGY, "04 0015 0013"},
};

START_TEST(detection_finds_the_protocol_that_a_choice_would)
{
    choose(known[_i].protocol);
    const char *chosen = modbus_reply(&report, known[_i].request);
    ck_assert_mem_eq(chosen, known[_i].request, 2);
    choose(RS485_AUTO);
    ck_assert_str_eq(modbus_reply(&report, known[_i].request), chosen);
}
END_TEST

START_TEST(detection_never_guesses)
{
    choose(RS485_AUTO);
    assert_hex(modbus_reply(&report, "01 0000 0001"), "81 01");
    assert_hex(modbus_reply(&report, "2B"), "AB 01");
    assert_hex(modbus_reply(&report, "03 1000 0015"), "83 02");
    assert_hex(modbus_reply(&report, "03 0000 0002"), "83 03");
    choose(RS485_PACE);
    assert_hex(modbus_reply(&report, "03 0000 0002"), "03 04 FB32 14A3");
    assert_hex(modbus_reply(&report, "03 0027 0002"), "83 02");
    assert_hex(modbus_reply(&report, "03 0000 0000"), "83 03");
    assert_hex(modbus_reply(&report, "04 3100 0028"), "84 01");
    assert_hex(modbus_reply(&report, "06 0002 0001"), "86 01");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, pylon_system_commands);
    tcase_add_test(tests, pylon_module_commands);
    tcase_add_test(tests, pace_registers);
    tcase_add_test(tests, growatt_registers);
    tcase_add_test(tests, voltronic_registers);
    tcase_add_test(tests, epever_registers);
    tcase_add_test(tests, givenergy_registers);
    tcase_add_loop_test(tests, detection_finds_the_protocol_that_a_choice_would, 0,
                        COUNT_OF(known));
    tcase_add_test(tests, detection_never_guesses);
}
