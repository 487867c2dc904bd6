/* Firmware that does not get going is told why: what it sent in vain, and what holds its FETs off.
 * Bytes are those of the chips' manuals. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "tests/e2e/play.h"

#define I2C     "bq76952-i2c"
#define I2C_CRC "bq76952-i2c-crc"
#define SPI     "bq76952"
#define SH      "sh367309"
#define LTC     "ltc6811"

/* It goes between the quotes of "afe", and brings a key of its own. */
#define SH_THAT_REFUSES SH "','afe_options.busy_eeprom_refuses':'on"

/* Scripts for tests/fixtures/scripted.c. */
#define UP            "wait 0A; "
#define SH_UP         "address 1A; wait FF; "
#define LTC_UP        "spi FF; wait 01; "
#define FET_ENABLE    "sub 00 22; "
#define SEAL          "sub 00 30; "
#define CONFIG(lines) "sub 00 90; " lines "sub 00 92; "
#define GOING(lines)  UP CONFIG("sub 93 43 50 00; sub 92 34 82 28; " lines)
#define PAUSE         "spi FF FF FF FF FF FF FF FF FF FF FF FF FF FF; " /* 112 us */
#define ADCV          "spi 03 60 F4 6C; "

#define FAILS_AT_3_S "{'wait':'3 s'},{'expect':'pack.voltage < 0 V'}"
#define BY_CHIP      "'fet.charge':'afe.chg','fet.discharge':'afe.dsg'"
#define BY_MCU       "'fet.charge':'mcu','fet.discharge':'mcu'"

static const char *options_with(const char *keys, const char *afe, const char *gates,
                                const char *script)
{
    const char *usual = strcmp(afe, LTC) == 0 ? BY_MCU : BY_CHIP;
    const char *board = write_json(
        "board.json",
        test_format(
            "{%s'cells':8,'cell':'lfp-20ah','capacity':'20 Ah','rated_current':'20 A',"
            "'afe':'%s','ntc':{'count':1},'circuit':{'shunt':'1 mOhm'},"
            "'protection.cell_overvoltage':{'trip':'3.65 V','release':'3.4 V','delay':'1 s'},"
            "'wiring':{%s,'ntc.1':'adc.0'}}",
            keys, afe, gates != NULL ? gates : usual));
    setenv("SCRIPT", script, 1);
    return test_format("--board %s" FIRMWARE("scripted"), board);
}

static const char *options_for(const char *afe, const char *gates, const char *script)
{
    return options_with("", afe, gates, script);
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++) {
        count++;
    }
    return count;
}

/* clang-format off */
static const struct {
    const char *afe;
    const char *script;
    const char *note;
    const char *marked; /* the end of the bus log's own words; NULL for a line of its own */
} losses[] = {
    {I2C, UP "address 50; write 00", "nobody answers I2C address 0x50: the AFE is at 0x08\n", "(NACK)"},
    {I2C, UP "address 10; read 14", "nobody answers I2C address 0x10: the AFE is at 0x08; this looks like its 8-bit form", "(NACK)"},
    {SH, "address 0D; write 00", "nobody answers I2C address 0x0D: the AFE is at 0x1A; this looks like its 7-bit form", "(NACK)"},
    {I2C, UP CONFIG("sub 92 3A 24; ") "sub 29 BC; read 14", "nobody answers I2C address 0x08: the AFE is at 0x12\n", "(NACK)"},
    {I2C, UP "spi+crc 14 00", "a transaction on SPI went unheard: the AFE is set to another bus", ""},
    {SPI, UP "read 14", "a transaction on I2C went unheard: the AFE is set to another bus", "(NACK)"},
    {SH, "spi 14 00", "a transaction on SPI went unheard: the board's AFE is on I2C", "FF FF"},
    {LTC, "read 14", "a transaction on I2C went unheard: the board's AFE is on SPI", "(NACK)"},

    {I2C, FET_ENABLE, "a transaction was lost: the AFE was still starting", "(NACK)"},
    {I2C, UP "sub 00 10; read 14", "a transaction was lost: the AFE is in SHUTDOWN", "(NACK)"},
    {I2C, UP "pin 0F; wait 01; read 14", "a transaction was lost: the AFE's RST_SHUT pin is high", "(NACK)"},
    {I2C, UP "sub 12 34", "0x1234 was ignored: it is no subcommand", "[0x1234]"},
    {I2C, UP SEAL FET_ENABLE, "FET_ENABLE was ignored: the AFE is sealed", "[FET_ENABLE]"},
    {I2C, UP "write 14 00", "a write to Cell 1 was ignored: it cannot be written", "Cell 1 00"},
    {I2C, UP "write 3E 78 92 48; write 60 00 05", "COV Threshold was not stored: the checksum or the length is wrong", "[COV Threshold]"},
    {I2C, UP "write 3E 78 92 48; sub 00 01", "COV Threshold was not stored: no checksum and length followed its data", "[DEVICE_NUMBER]"},
    {I2C, UP "sub 92 78 48", "COV Threshold has no effect yet: it was written outside CONFIG_UPDATE", NULL},
    {I2C, UP "sub 00 83 01", "CB_ACTIVE_CELLS was ignored: it came with too few bytes", NULL},
    {I2C, UP "write 3E 04 00; read 40", "IROM_SIG was read before its data was in the buffer", "[IROM_SIG]"},
    {I2C, UP "write 3E 78 92; read 40", "COV Threshold was read before the emulator's assumed time was up", "[COV Threshold]"},
    {I2C, UP "write 3E 90 00; sub 00 01", "SET_CFGUPDATE was not given its published time", "[DEVICE_NUMBER]"},
    {I2C, UP "write 3E 12 00; sub 00 22", "FET_ENABLE was lost: the AFE was still starting", "[FET_ENABLE]"},
    {I2C, UP FET_ENABLE "sub 00 1F", "CHGTEST was ignored: it works only in FET test mode", NULL},
    {I2C, GOING("sub 93 08 09; ") "sub 00 95", "ALL_FETS_OFF was ignored: HOST_FET_EN is clear", NULL},
    {I2C, GOING("sub 92 56 02; ") "sub 00 90", "SET_CFGUPDATE was ignored: LOCK_CFG is set", NULL},
    {I2C, GOING("sub 92 56 02; ") "sub 92 78 48", "COV Threshold was not stored: the AFE is locked", NULL},
    {I2C, GOING("sub 93 35 10; ") "sub 00 83 01 00", "CB_ACTIVE_CELLS was ignored: CB_NO_CMD is set", NULL},
    {I2C, UP CONFIG("sub 00 83 01 00; "), "CB_ACTIVE_CELLS was ignored: the AFE's mode", NULL},
    {I2C, UP CONFIG("sub 00 0F; sub 00 0F; "), "DEEPSLEEP was ignored: the AFE is in CONFIG_UPDATE", NULL},
    {I2C, UP CONFIG("read 34; "), "a read of Stack gave 0: CONFIG_UPDATE stopped the AFE before its first scan", "Stack 00"},
    {I2C, UP CONFIG("read 32; "), "a read of Cell 16 gave 0: CONFIG_UPDATE stopped the AFE", "Cell 16 00"},
    {I2C_CRC, UP FET_ENABLE, "a write to Subcommand was refused: the AFE is set to I2C with CRC", "(NACK)"},
    {I2C_CRC, UP "write 66 82", "a write to Alarm Enable was lost: the AFE is set to I2C with CRC", "(bad CRC)"},
    {SPI, UP "spi 14 00 00", "a read of Cell 1 was dropped: its CRC is wrong", "not ready"},
    {SPI, UP "spi E6 82", "a write to Alarm Enable was dropped: the AFE is set to SPI with CRC", "no reply"},
    {SPI, UP "spi+crc 14 00; spi+crc E6 82", "a write to Alarm Enable was dropped: it came within 50 us", "not ready"},
    {SPI, "spi+crc E6 82", "a write to Alarm Enable was lost: the AFE was still starting", "oscillator off"},
    {SPI, UP "spi+crc FF AA; wait 01; spi+crc E6 82", "a write to Alarm Enable only woke the AFE's oscillator", "oscillator off"},

    {SH, "address 1A; write+crc 40 70", "a transaction was lost: the AFE warms up for 250 ms", "(NACK)"},
    {SH, SH_UP "write 40 70 00", "a write to CONF was refused: its CRC is wrong", "(NACK)"},
    {SH, SH_UP "write 40 70", "an access to CONF ended early", "40 70"},
    {SH, SH_UP "read 40", "a transaction was refused: a read needs an address and a count", "(NACK)"},
    {SH, SH_UP "write+crc 06 7D", "a write to UV was ignored: the EEPROM needs the programming voltage", "UV 7D"},
    {SH, SH_UP "write+crc 43 00", "a write to BSTATUS1 was ignored: it cannot be written", "BSTATUS1 00"},
    {SH_THAT_REFUSES, SH_UP "pin 11; wait 20; write+crc 06 7E; write+crc 07 8D", "a transaction was refused: the AFE takes 35 ms", "(NACK)"},

    {LTC, ADCV, "ADCV MD=2 DCP=0 CH=0 was lost: the first chip's port was idle or asleep", "CH=0"},
    {LTC, LTC_UP "spi 03 60 00 00", "ADCV MD=2 DCP=0 CH=0 was ignored: its PEC is wrong", "(bad PEC)"},
    {LTC, LTC_UP "spi 00 26 2C C8", "unknown command 0x026 was ignored", "0x026"},
    {LTC, LTC_UP "spi 00 01 3D 6E", "WRCFGA does not have 6 bytes and a PEC for each chip", "WRCFGA"},
    {LTC, LTC_UP "spi 00 01 3D 6E 00 00 00 00 00 00 00 00", "WRCFGA was ignored by a chip whose data has a wrong PEC", "(bad PEC)"},
    {LTC, LTC_UP ADCV "spi 00 04 07 C2", "RDCVA gave old results", "RDCVA"},
    {LTC, LTC_UP ADCV ADCV, "ADCV MD=2 DCP=0 CH=0 cut short the conversion before it", "CH=0"},
};

static const struct {
    const char *afe;
    const char *gates;
    const char *script;
    const char *steps;
    const char *reason;
} holds[] = {
    {I2C, NULL, "", "", "both FETs are off: the AFE is in FET test mode, as neither FET_ENABLE nor Mfg Status Init has set FET_EN since its last reset\n"},
    {I2C, NULL, UP FET_ENABLE FET_ENABLE, "", "both FETs are off: the AFE is in FET test mode, as FET_ENABLE toggles FET_EN"},
    {I2C, NULL, UP FET_ENABLE CONFIG(""), "", "as SET_CFGUPDATE cleared FET_EN by loading Mfg Status Init"},
    {I2C, NULL, UP FET_ENABLE SEAL, "", "as SEAL cleared FET_EN"},
    {I2C, NULL, "", "", "  fet.charge is also held off: the AFE is in SLEEP"},
    {I2C, NULL, UP "sub 00 90", "", "both FETs are off: the AFE is in CONFIG_UPDATE"},
    {I2C, NULL, UP FET_ENABLE, "", "fet.charge is off: the AFE is in SLEEP, and SLEEPCHG is clear in FET Options\n"},
    {I2C, NULL, GOING("") "sub 00 0F; sub 00 0F", "", "both FETs are off: the AFE is in DEEPSLEEP\n"},
    {I2C, NULL, GOING("") "sub 00 10", "", "both FETs are off: the AFE is in SHUTDOWN\n"},
    {I2C, NULL, GOING("sub 93 08 05; "), "", "both FETs are off: FET_CTRL_EN is clear"},
    {I2C, NULL, GOING("sub 93 08 2D; "), "", "both FETs are off: FET_INIT_OFF makes the AFE wait"},
    {I2C, NULL, GOING("sub 93 09 00; "), "", "both FETs are off: the AFE's charge pump is off"},
    {I2C, NULL, GOING("") "sub 00 93; sub 00 94", "", "fet.discharge is off: the firmware sent DSG_PDSG_OFF, and no ALL_FETS_ON"},
    {I2C, NULL, GOING("") "sub 00 97 01", "", "fet.discharge is off: the firmware sent FET_CONTROL 0x01, which forces off DSG ("},
    {I2C, NULL, GOING("") "sub 00 97 0D", "", "both FETs are off: the firmware sent FET_CONTROL 0x0D, which forces off DSG, CHG and PCHG ("},
    {I2C, NULL, GOING("sub 92 78 30; "), "", "fet.charge is off: the AFE has tripped on COV\n"},
    /* Without Vcell Mode the unused inputs count, and TS1 has no thermistor. */
    {I2C, NULL, GOING("sub 92 61 8C 02; "), "{'wait':'1 s'},", "fet.discharge is off: the AFE has tripped on CUV and UTD\n"},
    {I2C, NULL, GOING("sub 92 C2 80; ") "sub 28 57; sub 29 A3", "", "both FETs are off: the AFE has failed permanently on CMDF\n"},
    {I2C, NULL, GOING("sub 93 0A 00 10; "), "", "fet.charge is off: the AFE precharges through PCHG"},
    {I2C, NULL, GOING("sub 93 08 1D; sub 93 0E 00 00; "), "", "fet.discharge is off: the AFE predischarges through PDSG"},
    {I2C, NULL, GOING(""), "{'fault':'afe_dead','outputs':'off'},", "both FETs are off: the scenario has made the AFE fail\n"},
    {I2C, "'fet.charge':'afe.dchg','fet.discharge':'afe.dsg'", GOING(""), "", "fet.charge is off: the AFE's DCHG Pin Config is 0x00, and 0xAA would make the pin high"},
    {I2C, "'fet.charge':'afe.chg','fet.discharge':'not afe.ddsg'", GOING("sub 93 02 AA; "), "", "fet.discharge is off: the AFE's DDSG Pin Config is 0xAA, and 0x2A would make the pin low"},
    {I2C, "'fet.charge':'not afe.chg','fet.discharge':'afe.dsg'", GOING(""), "", "fet.charge is off: the board's wiring needs afe.chg low, and it is high\n"},
    {I2C, "'fet.charge':'mcu and afe.chg','fet.discharge':'afe.dsg'", GOING("") "sub 00 94", "", "fet.charge is off: the board's wiring needs the MCU's pin for the gate, which is off; the firmware sent CHG_PCHG_OFF"},
    {LTC, NULL, "pin 00", "", "fet.discharge is off: the board's wiring needs the MCU's pin"},
    {LTC, NULL, "pin 00; pin 01", "{'fault':'mcu_reset','for':'4 s'},", "both FETs are off: the MCU is held in reset\n"},
    {LTC "','mcu.boot_delay':'4 s", BY_MCU, "pin 00; pin 01", "", "both FETs are off: the MCU is still in its boot delay\n"},
    {LTC, NULL, "sleep", "", "both FETs are off: the MCU is asleep"},
    {SH, NULL, SH_UP "write+crc 40 50", "", "fet.discharge is off: the firmware has cleared DSGMOS in the AFE's CONF\n"},
    {SH, NULL, SH_UP "write+crc 40 72", "", "both FETs are off: the AFE is in SLEEP\n"},
    {SH, NULL, "pin 11", "", "both FETs are off: the AFE's VPRO pin has the programming voltage\n"},
    {SH, NULL, "pin 0F", "", "both FETs are off: the AFE's SHIP pin holds it off\n"},
    {SH, NULL, "", "{'force':'cell.2.voltage','to':'3.8 V'},", "fet.charge is off: the AFE has tripped on OV\n"},
    {SH, NULL, SH_UP "pin 11; wait 20; write+crc 01 0C; wait 30; write+crc EA C0; pin 12", "", "the AFE's CTL pin is low"},
};

static const struct {
    const char *keys;
    const char *afe;
    const char *script;
    const char *text; /* that the keys bring about, or do away with */
    bool comes;
} choices[] = {
    {"'afe_options':{'config_update_stores_fet_enable':false},", I2C, UP CONFIG(FET_ENABLE), "as EXIT_CFGUPDATE cleared FET_EN", true},
    {"'afe_options':{'overrun_drops_subcommand':true},", I2C, UP "write 3E 90 00; sub 00 01", "SET_CFGUPDATE was lost: the next code came", true},
    {"'afe_options':{'bus':'spi'},", SPI, UP "spi+crc 14 00", "the AFE is set to SPI without CRC", true},
    {"'afe_options':{'early_write_is_dropped':true},", SH, SH_UP "write+crc 40 70; write+crc 41 00", "a write to BALANCEH was dropped", true},
    {"'afe_options':{'chips':2},", LTC, "spi FF; " PAUSE PAUSE ADCV, "was lost part of the way up the chain", true},
    {"'mcu':{'boot_delay':'200 ms'},", I2C, UP CONFIG("read 34; "), "gave 0", false},
    {"'mcu':{'boot_delay':'4 s'},", I2C, UP FET_ENABLE, "the firmware is not running: mcu.boot_delay holds it back until 4.000000 s", true},
};
/* clang-format on */

START_TEST(a_lost_command_is_named_in_the_failure_and_marked_in_the_bus_log)
{
    const char *options = options_for(losses[_i].afe, NULL, losses[_i].script);
    const struct test_output run = play_steps(FAILS_AT_3_S, options);
    assert_status(run, 1);
    assert_contains(run.out, "  notes  ");
    assert_contains(strstr(run.out, "  notes  "), losses[_i].note);
    play_steps(FAILS_AT_3_S, test_format("%s --bus-log $TMP/bus.txt", options));
    const char *marked = losses[_i].marked != NULL ? losses[_i].marked : " s";
    assert_contains(test_read(test_path("bus.txt")),
                    test_format("%s  !! %s", marked, losses[_i].note));
}

START_TEST(a_fet_that_is_off_has_its_reason)
{
    const struct test_output run =
        play_steps(test_format("%s" FAILS_AT_3_S, holds[_i].steps),
                   options_for(holds[_i].afe, holds[_i].gates, holds[_i].script));
    assert_status(run, 1);
    assert_contains(run.out, holds[_i].reason);
}

START_TEST(the_reasons_follow_the_board_file)
{
    for (int chosen = 0; chosen <= 1; chosen++) {
        const struct test_output run =
            play_steps(FAILS_AT_3_S, options_with(chosen ? choices[_i].keys : "", choices[_i].afe,
                                                  NULL, choices[_i].script));
        assert_status(run, 1);
        ck_assert_msg(count_of(run.out, choices[_i].text) == (chosen == choices[_i].comes), "%s",
                      run.out);
    }
}

START_TEST(firmware_that_gets_going_has_no_notes)
{
    const char *options = options_for(I2C, NULL, "wait FF; " GOING("read 34; read 32; "));
    const struct test_output run =
        play_steps(FAILS_AT_3_S, test_format("%s --bus-log $TMP/bus.txt", options));
    assert_contains(run.out, "fet.discharge on");
    ck_assert_uint_eq(count_of(run.out, " notes ") + count_of(run.out, " FETs "), 0);
    ck_assert_uint_eq(count_of(test_read(test_path("bus.txt")), "!!"), 0);
}

/* 10 ms of waiting and 0.1 ms on the bus make 297 rounds in 3 s. */
START_TEST(repeats_are_counted_and_push_no_event_out)
{
    const char *options = options_for(I2C, NULL, UP "address 10; write 00; again");
    const struct test_output run = play_steps("{'load':{'current':'1 A'}}," FAILS_AT_3_S,
                                              test_format("%s --timeline", options));
    ck_assert_uint_eq(count_of(run.out, "nobody answers"), 1);
    ck_assert_uint_eq(count_of(run.err, "nobody answers"), 1);
    assert_contains(run.out, " (296 more like it, until 2.99");
    assert_contains(run.out, "last events  0.000000 s  load current 1 A\n\n");
}

START_TEST(a_note_outlasts_the_last_events)
{
    const struct test_output run =
        play_steps("{'repeat':20,'steps':[{'wait':'20 ms'},{'load':'off'}]}," FAILS_AT_3_S,
                   options_for(I2C, NULL, UP "sub 12 34"));
    ck_assert_uint_eq(count_of(run.out, "load off"), 12);
    assert_contains(run.out, "0x1234 was ignored");
}

START_TEST(each_warning_of_the_firmware_is_a_note)
{
    const struct test_output run =
        play_steps(FAILS_AT_3_S, options_for(I2C, NULL, "warn 61; warn 3C 62; warn 61"));
    assert_contains(strstr(run.out, " notes "), "firmware: a (1 more like it");
    assert_contains(strstr(run.out, " notes "), "firmware: <b\n");
}

START_TEST(a_note_is_no_warning_and_fails_nothing)
{
    const struct test_output run = play_steps("{'wait':'1 s'},{'expect':'afe.warnings == 0'}",
                                              options_for(I2C, NULL, UP "address 50; write 00"));
    assert_status(run, 0);
    ck_assert_uint_eq(count_of(run.out, "nobody"), 0);
}

START_TEST(what_noise_breaks_is_marked_but_not_noted)
{
    const char *options = options_for(SPI, NULL, UP "spi+crc 14 00; again");
    const struct test_output run = play_steps("{'fault':'bus_noise','rate':'50 %'}," FAILS_AT_3_S,
                                              test_format("%s --bus-log $TMP/bus.txt", options));
    ck_assert_uint_eq(count_of(run.out, " notes "), 0);
    assert_contains(test_read(test_path("bus.txt")), "its CRC is wrong (bus noise flipped a bit)");
}

START_TEST(the_packs_of_a_bank_share_a_note_and_four_lines)
{
    const struct test_output run = play_file(
        "{'packs':[{'count':6}],'steps':[{'wait':'0.5 s'},{'expect':'packs.1.fet.charge'}]}",
        options_for(I2C, NULL, UP "address 10; write 00"));
    assert_status(run, 1);
    assert_contains(run.out, "pack 1: nobody answers");
    assert_contains(run.out, "(5 more like it");
    assert_contains(run.out, "pack 4: both FETs are off");
    ck_assert_uint_eq(count_of(run.out, "both FETs are off"), 4);
}

/* With both FETs on, FET Status is 0x05. A driver that takes FET_CONTROL to be laid out alike
 * writes that back, and follows it with ALL_FETS_ON. A sound one writes 0. */
START_TEST(the_suite_shows_fet_status_written_to_fet_control)
{
    const char *script =
        test_format(GOING("") "wait FF; wait FF; sub 00 97 %s; sub 00 96", _i ? "05" : "00");
    const struct test_output run =
        test_shell("$BUILD/packsim run scenarios/switching/stays-closed.json %s",
                   options_for(I2C, NULL, script));
    assert_status(run, _i);
    assert_contains(run.out,
                    _i ? "both FETs are off: the firmware sent FET_CONTROL 0x05" : "1 passed");
}

#define WRONG_ADDRESS UP "address 10; " FET_ENABLE

static void assert_says_why(const char *report)
{
    assert_contains(report, "both FETs are off: the AFE is in FET test mode");
    assert_contains(report, "nobody answers I2C address 0x10");
}

static const char *const commands[] = {
    "run $TMP/s.json --html $TMP/r.html",
    "verify --html $TMP/r.html",
    "explore --runs 2 --out $TMP/found",
};

START_TEST(every_report_says_why)
{
    write_json("s.json", "{'steps':[{'expect':'fet.charge','within':'1 s'}]}");
    const struct test_output run =
        test_shell("$BUILD/packsim %s %s --json $TMP/r.json --junit $TMP/r.xml", commands[_i],
                   options_for(I2C, NULL, WRONG_ADDRESS));
    assert_status(run, 1);
    assert_says_why(run.out);
    ck_assert_uint_eq(count_of(run.out, "nobody answers"), 1);
    assert_says_why(test_read(test_path("r.json")));
    assert_says_why(test_read(test_path("r.xml")));
    if (strstr(commands[_i], "--html") != NULL) {
        assert_says_why(test_read(test_path("r.html")));
    }
}

START_TEST(merged_reports_say_why_and_older_ones_still_merge)
{
    const char *verb = _i == 0 ? "run" : "explore";
    write_json("s.json", "{'steps':[{'expect':'fet.charge','within':'1 s'}]}");
    test_shell("$BUILD/packsim %s %s --json $TMP/r.json", commands[_i == 0 ? 0 : 2],
               options_for(I2C, NULL, WRONG_ADDRESS));
    assert_says_why(test_shell("$BUILD/packsim %s --merge $TMP/r.json", verb).out);
    const struct test_output older =
        test_shell("jq 'del(.. | .why?, .notes?, .fets_off?)' $TMP/r.json >$TMP/old.json; "
                   "$BUILD/packsim %s --merge $TMP/old.json",
                   verb);
    assert_status(older, 1);
    ck_assert_uint_eq(count_of(older.out, "nobody answers"), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_lost_command_is_named_in_the_failure_and_marked_in_the_bus_log, 0,
                        COUNT_OF(losses));
    tcase_add_loop_test(tests, a_fet_that_is_off_has_its_reason, 0, COUNT_OF(holds));
    tcase_add_loop_test(tests, the_reasons_follow_the_board_file, 0, COUNT_OF(choices));
    tcase_add_test(tests, firmware_that_gets_going_has_no_notes);
    tcase_add_test(tests, repeats_are_counted_and_push_no_event_out);
    tcase_add_test(tests, a_note_outlasts_the_last_events);
    tcase_add_test(tests, each_warning_of_the_firmware_is_a_note);
    tcase_add_test(tests, a_note_is_no_warning_and_fails_nothing);
    tcase_add_test(tests, what_noise_breaks_is_marked_but_not_noted);
    tcase_add_test(tests, the_packs_of_a_bank_share_a_note_and_four_lines);
    tcase_add_loop_test(tests, the_suite_shows_fet_status_written_to_fet_control, 0, 2);
    tcase_add_loop_test(tests, every_report_says_why, 0, COUNT_OF(commands));
    tcase_add_loop_test(tests, merged_reports_say_why_and_older_ones_still_merge, 0, 2);
}
