/* Firmware that is not ours: how it boots, resets, sleeps and fails. */
#include <string.h>

#include "tests/e2e/play.h"

static const struct {
    const char *act;
    int status;
    const char *says;
} failures[] = {
    {"crash", 1, "the firmware crashed: SIGSEGV, an invalid memory access"},
    {"overflow", 1, "a stack overflow"},
    {"abort", 1, "SIGABRT"},
    {"spin", 1, "endless loop"},
    {"exit", 1, "the firmware called exit(0)"},
    {"_exit", 1, "the firmware exited with status 0"},
    {"return", 1, "returned from its entry point"},
    {"killed", 3, "ended by signal 9"},
    {"input", 1, "packsim_pin_write with pin = 65"},
    {"flash", 1, "packsim_flash_write for 2 bytes at 262143"},
    {"erase", 1, "use a multiple of 2048"},
    {"spi", 1, "packsim_spi_transfer with len = 0; use 1..256"},
    {"can", 1, "frame->id = 2048; use 0..2047"},
};

/* The first case has met its only expectation by the time that the firmware fails. */
START_TEST(a_failure_ends_its_case_with_the_cause_and_the_suite_goes_on)
{
    const struct test_output run =
        play_file("{'matrix':{'t':[2,0.5]},'steps':[{'expect':'fet.charge','within':'1 ms'},"
                  "{'wait':'${t} s'}]}",
                  test_format("%s --jobs 1", misbehaving(failures[_i].act)));
    assert_status(run, failures[_i].status);
    assert_contains(run.out, failures[_i].says);
    assert_contains(run.out, "PASS  s [plain-board, t=0.5]");
    assert_contains(run.out, "\n1 passed");
}

static const char *const unloadable[][2] = {
    {FIRMWARE("wrong_version"), "rebuild it against this packsim.h"},
    {FIRMWARE("no_entry"), "add PACKSIM_FIRMWARE"},
    {FIRMWARE("absent"), "cannot open this firmware"},
    {"--firmware Makefile", "cannot load this firmware"},
};

START_TEST(firmware_that_cannot_be_loaded_is_bad_input)
{
    const struct test_output run =
        play_steps("{'expect':'time == 0'}", test_format(PLAIN_BOARD "%s", unloadable[_i][0]));
    assert_status(run, 2);
    assert_contains(run.err, unloadable[_i][1]);
    ck_assert_str_eq(run.out, "");
}

START_TEST(what_firmware_prints_stays_out_of_the_report)
{
    const struct test_output run =
        play_steps("{'wait':'2 s'},{'expect':'fet.charge'}", misbehaving("print"));
    assert_status(run, 0);
    ck_assert_str_eq(run.err, "printed by the firmware\n");
    ck_assert_ptr_null(strstr(run.out, "printed"));
}

/* After each, the second boot shows its cause on the dry contacts and its calendar on led.alarm. */
static const char *const resets[][2] = {
    {"{'fault':'power_cycle'}", "not pin.dry1 and not pin.dry2 and not led.alarm"},
    {"{'fault':'mcu_reset'}", "pin.dry1 and not pin.dry2 and led.alarm"},
    {"{'set':'pin.switch','to':'off'},{'expect':'not led.run','after':'498 ms','within':'500 ms'},"
     "{'set':'pin.switch','to':'on'}",
     "not pin.dry1 and pin.dry2 and led.alarm"},
    {"{'set':'pin.button','to':'on'},{'expect':'not led.run','within':'2 ms'},"
     "{'set':'pin.button','to':'off'}",
     "pin.dry1 and pin.dry2 and led.alarm"},
};

START_TEST(a_reset_keeps_the_flash_and_restarts_globals_and_clocks)
{
    assert_status(
        play_file(
            test_format("{'initial':{'uptime':'999 s'},'steps':["
                        "{'expect':'pin.buzzer','after':'1 s','within':'1.002 s'},{'wait':'1 s'},"
                        "{'expect':'led.run and led.soc1 and not pin.dry1 and not pin.dry2'},%s,"
                        "{'wait':'200 ms'},{'expect':'%s'},"
                        "{'expect':'led.run and led.soc2 and not led.soc1 and not pin.buzzer'}]}",
                        resets[_i][0], resets[_i][1]),
            PLAIN_BOARD FIRMWARE("boots")),
        0);
}

static const char *const wakings[] = {
    "{'press':'button','for':'1 ms'},{'expect':'led.soc1'}",
    "{'set':'pin.switch','to':'off'},{'expect':'led.soc2','within':'10 us'}",
    "{'charger':{'voltage':'14 V','current':'1 A'}},{'expect':'led.soc3','within':'1 ms'}",
    "{'expect':'led.soc4','after':'3540 s','within':'3540.001 s'}",
};

START_TEST(sleep_pauses_the_watchdog_and_ends_for_each_source)
{
    assert_status(
        play_steps(test_format("{'wait':'1 min'},{'expect':'changes(board.awake) == 1'},%s,"
                               "{'expect':'board.awake','for':'40 ms'}",
                               wakings[_i]),
                   PLAIN_BOARD FIRMWARE("sleeper")),
        0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failure_ends_its_case_with_the_cause_and_the_suite_goes_on, 0,
                        COUNT_OF(failures));
    tcase_add_loop_test(tests, firmware_that_cannot_be_loaded_is_bad_input, 0,
                        COUNT_OF(unloadable));
    tcase_add_test(tests, what_firmware_prints_stays_out_of_the_report);
    tcase_add_loop_test(tests, a_reset_keeps_the_flash_and_restarts_globals_and_clocks, 0,
                        COUNT_OF(resets));
    tcase_add_loop_test(tests, sleep_pauses_the_watchdog_and_ends_for_each_source, 0,
                        COUNT_OF(wakings));
}
