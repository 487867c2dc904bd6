/* Every CAN protocol's bytes, worked out by hand from its layout. */
#include "tests/firmware/inverter/battery.h"

#define LIMITS "351#3802E803DC05D001 "
#define PLAIN                                                                                      \
    LIMITS "355#3E005D0000000000 356#A31485FFA0000000 359#0000000001504E00 35C#C000000000000000 "
#define EXTENDED LIMITS "355#3E005D00110DC60C 356#A31485FFF500DDFF "
#define SEPLOS                                                                                     \
    EXTENDED "359#0000000001180101 370#F500DDFF110DC60C 371#0100010001000100 "                     \
             "35E#5348456E65726779 35C#C000230100000000 "
#define SMA(decic)                                                                                 \
    LIMITS "355#3E005D001A180000 356#A31485FF" decic "2301 35A#AAAAAA02AAAAAA02 "                  \
           "35E#5348456E65726779 35F#0000%s18010000 "

static const char *const bursts[N_CAN_CHOICES] = {
    [CAN_PYLON] = PLAIN "35E#50594C4F4E202020 ",
    [CAN_DEYE] = PLAIN "35E#4445594520202020 ",
    [CAN_LUXPOWER] = EXTENDED "359#0000000001180100 35C#C000230100000000 35E#50594C4F4E202020 ",
    [CAN_SEPLOS] = SEPLOS,
    [CAN_GOODWE] = SEPLOS,
    [CAN_SOLIS] = LIMITS "355#3E005D0000000000 356#A31485FFBE000000 359#0000000000000000 "
                         "35E#50594C4F4E201801 35C#C000000000000000 ",
    [CAN_SMA] = SMA("A000"),
    [CAN_SOFAR] = SMA("A000"),
    [CAN_VICTRON] = SMA("BE00") "370#43414E2D534D4152 371#54424D532D424154 372#0100000000000000 "
                                "373#C60C110D0E012A01 374#5061636B2D303123 375#5061636B2D303123 "
                                "376#5061636B2D303123 377#5061636B2D303123 378#0002000000010000 "
                                "379#2C01000000000000 ",
    [CAN_GROWATT] = "311#023803E805DC006B 312#0000000001000010 313#14A3FF8500F53E5D "
                    "314#437C6D60004B0123 319#C00D110CC6030900 320#4754%s60BB7EFA ",
    [CAN_STUDER] = "0A0#0000000000000010 0B0#0210FF8500F53E5D 0B1#011800AD00F5FFDD "
                   "0C0#03E8044C02380238 0C1#05DC064001D00000 ",
};

START_TEST(a_healthy_pack_in_every_protocol)
{
    struct summary summary = example_report().summary;
    /* 1000 and 500 Ah at 51.2 V. */
    summary.charged_centiah = 100000;
    summary.discharged_centiah = 50000;
    ck_assert_str_eq(
        burst_of(_i, &summary),
        test_format(bursts[_i], test_format("%02X%02X", VERSION_MAJOR, VERSION_MINOR)));
}
END_TEST

/* A protection's bytes in 359 and 312, whose warnings are the same, and its pair in 35A. */
static const struct {
    enum rule_id rule;
    const char *pylon, *growatt, *sma;
} flags[] = {
    {RULE_CELL_OVERVOLTAGE, "0200", "1000", "A6AAAA02"},
    {RULE_CELL_UNDERVOLTAGE, "0400", "0800", "9AAAAA02"},
    {RULE_PACK_OVERVOLTAGE, "0200", "0400", "A6AAAA02"},
    {RULE_PACK_UNDERVOLTAGE, "0400", "0200", "9AAAAA02"},
    {RULE_CHARGE_OVERTEMPERATURE, "0800", "0040", "AAA6AA02"},
    {RULE_CHARGE_UNDERTEMPERATURE, "1000", "0010", "AA9AAA02"},
    {RULE_DISCHARGE_OVERTEMPERATURE, "0800", "0080", "6AAAAA02"},
    {RULE_DISCHARGE_UNDERTEMPERATURE, "1000", "0020", "AAA9AA02"},
    {RULE_AMBIENT_OVERTEMPERATURE, "0800", "0000", "6AAAAA02"},
    {RULE_AMBIENT_UNDERTEMPERATURE, "1000", "0000", "AAA9AA02"},
    {RULE_FET_OVERTEMPERATURE, "0800", "0000", "6AAAAA02"},
    {RULE_CHARGE_OVERCURRENT, "0001", "4000", "AAAAA902"},
    {RULE_CHARGE_OVERCURRENT_2, "0001", "4000", "AAAAA902"},
    {RULE_DISCHARGE_OVERCURRENT, "8000", "8000", "AA6AAA02"},
    {RULE_DISCHARGE_OVERCURRENT_2, "8000", "8000", "AA6AAA02"},
};

START_TEST(each_rule_has_its_bits)
{
    struct summary summary = example_report().summary;
    summary.now.flags[GROUP_ALARM] = BIT(flags[_i].rule);
    assert_hex(bytes_of(frame_of(CAN_PYLON, 0x359, &summary), 0, 4),
               test_format("0000%s", flags[_i].pylon));
    assert_hex(bytes_of(frame_of(CAN_GROWATT, 0x312, &summary), 0, 4),
               test_format("0000%s", flags[_i].growatt));
    assert_hex(frame_of(CAN_VICTRON, 0x35A, &summary), test_format("AAAAAA02%s", flags[_i].sma));

    summary.now.flags[GROUP_ALARM] = 0;
    summary.now.flags[GROUP_PROTECTION] = BIT(flags[_i].rule);
    assert_hex(bytes_of(frame_of(CAN_PYLON, 0x359, &summary), 0, 4),
               test_format("%s0000", flags[_i].pylon));
    assert_hex(bytes_of(frame_of(CAN_GROWATT, 0x312, &summary), 0, 4),
               test_format("%s0000", flags[_i].growatt));
    assert_hex(frame_of(CAN_VICTRON, 0x35A, &summary),
               test_format("%s%s", flags[_i].sma, flags[_i].sma));
}
END_TEST

START_TEST(sma_hears_an_alarm_only_when_nothing_may_flow)
{
    struct summary summary = example_report().summary;
    summary.now.flags[GROUP_PROTECTION] = BIT(RULE_CELL_OVERVOLTAGE);
    summary.limits.charge_ma = 0;
    assert_hex(frame_of(CAN_SMA, 0x35A, &summary), "AAAAAA02 A6AAAA02");
    summary.now.flags[GROUP_FAULT] = BIT(FAULT_AFE) | BIT(FAULT_CHARGE_FET);
    summary.limits.discharge_ma = 0;
    assert_hex(frame_of(CAN_SMA, 0x35A, &summary), "A6AA6602 A6AA6602");
}
END_TEST

START_TEST(a_stopped_direction_is_forbidden_and_the_other_is_not)
{
    struct summary summary = example_report().summary;
    summary.limits.charge_ma = 0;
    assert_hex(frame_of(CAN_PYLON, 0x35C, &summary), "40 00000000000000");
    assert_hex(frame_of(CAN_GROWATT, 0x311, &summary), "0238 0000 05DC 002B");
    assert_hex(frame_of(CAN_STUDER, 0x0C0, &summary), "0000 0000 0238 0238");
    summary.limits = (struct demands){56800, 46400, 100000, 0};
    summary.requests = REQUEST_CHARGE_NOW | REQUEST_FULL_CHARGE;
    assert_hex(frame_of(CAN_PYLON, 0x35C, &summary), "A8 00000000000000");
    assert_hex(bytes_of(frame_of(CAN_GROWATT, 0x319, &summary), 0, 1), "A0");
    assert_hex(frame_of(CAN_STUDER, 0x0C1, &summary), "0000 0000 01D0 0000");
}
END_TEST

START_TEST(one_packs_trouble_does_not_stop_a_bank)
{
    struct summary summary = example_report().summary;
    summary.now.flags[GROUP_PROTECTION] =
        BIT(RULE_CELL_UNDERVOLTAGE) | BIT(RULE_CHARGE_OVERCURRENT);
    summary.now.flags[GROUP_FAULT] = BIT(FAULT_NTC);
    summary.limits.charge_ma = 0;
    summary.n_offline = 1;
    soften_protections(&summary);
    assert_hex(bytes_of(frame_of(CAN_PYLON, 0x359, &summary), 0, 4), "00 01 04 08");
    summary.limits.discharge_ma = 0;
    assert_hex(bytes_of(frame_of(CAN_PYLON, 0x359, &summary), 0, 2), "00 09");
    assert_hex(bytes_of(frame_of(CAN_GROWATT, 0x312, &summary), 0, 4), "40 08 08 01");
}
END_TEST

START_TEST(a_large_bank_saturates_and_never_wraps)
{
    struct summary summary = example_report().summary;
    summary.n_online = 20;
    summary.now.current_ma = -4000000;
    summary.now.full_mah = summary.now.remaining_mah = 6000000;
    summary.limits.charge_ma = summary.limits.discharge_ma = 5800000;
    summary.cell_mv.lowest.pack = 17;
    assert_hex(frame_of(CAN_PYLON, 0x351, &summary), "3802 FF7F FF7F D001");
    assert_hex(bytes_of(frame_of(CAN_PYLON, 0x356, &summary), 2, 2), "0180");
    assert_hex(frame_of(CAN_GROWATT, 0x312, &summary), "00000000 14 0000 FF");
    assert_hex(frame_of(CAN_GROWATT, 0x314, &summary), "FFFF FFFF 004B 0123");
    assert_hex(frame_of(CAN_VICTRON, 0x374, &summary), hex_text("Pack-17#"));
}
END_TEST

/* One of two packs of 300 Ah is silent. */
START_TEST(victrons_installed_capacity_counts_the_packs_that_are_offline)
{
    struct summary summary = example_report().summary;
    summary.n_offline = 1;
    assert_hex(frame_of(CAN_VICTRON, 0x379, &summary), "5802 0000 0000 0000");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, victrons_installed_capacity_counts_the_packs_that_are_offline);
    tcase_add_loop_test(tests, a_healthy_pack_in_every_protocol, CAN_SEPLOS, N_CAN_CHOICES);
    tcase_add_loop_test(tests, each_rule_has_its_bits, 0, COUNT_OF(flags));
    tcase_add_test(tests, sma_hears_an_alarm_only_when_nothing_may_flow);
    tcase_add_test(tests, a_stopped_direction_is_forbidden_and_the_other_is_not);
    tcase_add_test(tests, one_packs_trouble_does_not_stop_a_bank);
    tcase_add_test(tests, a_large_bank_saturates_and_never_wraps);
}
