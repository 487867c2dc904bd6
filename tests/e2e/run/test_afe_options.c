/* What a board file says of its AFE and its MCU reaches the run. */
#include <string.h>

#include "tests/e2e/play.h"

#define READS                                                                                      \
    "{'expect':'logged(\\u0027cell 1 has 3200 mV\\u0027) >= 5 and afe.warnings == 0','within':'1 " \
    "s'}"

static struct test_output play_on(const char *keys, const char *steps, const char *options)
{
    ck_assert_int_eq(test_shell("cp tests/fixtures/*.json $TMP").status, 0);
    write_json(
        "b.json",
        test_format("{'based_on':'plain-board.json','cells':12,'accuracy.cell':'0 V',%s}", keys));
    return play_steps(steps,
                      test_format("--board $TMP/b.json %s" FIRMWARE("ltc_no_wake"), options));
}

static const struct {
    const char *keys;
    const char *options;
    int status;
} ports[] = {
    {"'afe':'ltc6813'", "", 0},
    {"'afe':'ltc6813','afe_options':{'first_port':'spi'}", "", 0},
    {"'afe':'ltc6813','afe_options':{'first_port':'isospi'}", "", 1},
    {"'afe':'ltc6813','afe_options':{'first_port':'isospi'}", "--afe ltc6811", 1},
    {"'afe':'bq76952','afe_options':{'bus':'spi','cell_inputs':'5-16'}", "--afe ltc6811", 0},
};

START_TEST(a_driver_that_never_wakes_the_port_works_only_on_plain_spi)
{
    assert_status(play_on(ports[_i].keys, READS, ports[_i].options), ports[_i].status);
}

START_TEST(an_option_outlasts_a_loss_of_power)
{
    assert_status(play_on("'afe':'ltc6811','afe_options.first_port':'isospi'",
                          "{'fault':'afe_reset'},{'expect':'afe.warnings > 9','within':'1 s'}", ""),
                  0);
}

START_TEST(the_firmware_starts_after_the_boot_delay_and_again_after_a_reset)
{
    assert_status(play_on("'afe':'ltc6811','mcu':{'boot_delay':'500 ms'}",
                          "{'expect':'logged(\\u0027started\\u0027) == 0','for':'499 ms'},"
                          "{'expect':'logged(\\u0027started\\u0027) == 1','within':'2 ms'},"
                          "{'fault':'mcu_reset'},"
                          "{'expect':'logged(\\u0027started\\u0027) == 1','for':'499 ms'},"
                          "{'expect':'logged(\\u0027started\\u0027) == 2','within':'100 ms'}",
                          ""),
                  0);
}

START_TEST(a_case_that_is_over_before_the_firmware_starts_does_not_pass)
{
    const struct test_output run =
        play_on("'afe':'ltc6811','mcu.boot_delay':'500 ms'",
                test_format("{'expect':'afe.warnings == 0','for':'%d ms'}", 500 + _i), "");
    assert_status(run, _i == 0 ? 2 : 0);
    assert_contains(run.out, _i == 0 ? "ended within mcu.boot_delay" : "1 passed");
}

static const char *const patient_commands[] = {
    "verify",
    "explore --runs 40 --out $TMP/found",
    "serve --slcan-pty $TMP/slcan --speed 1000 --duration 50s",
};

START_TEST(a_long_boot_delay_is_not_held_against_the_firmware)
{
    write_json("bare.json", "{'based_on':'enjie-1103d','alarm':null,'mcu.boot_delay':'40 s'}");
    const struct test_output run =
        test_shell("$BUILD/packsim %s --board $TMP/bare.json", patient_commands[_i]);
    assert_status(run, 0);
    ck_assert_ptr_null(strstr(run.err, "has not opened"));
}

START_TEST(a_parameter_step_at_time_0_waits_for_the_firmware)
{
    write_json("slow.json", "{'based_on':'enjie-1103d','mcu.boot_delay':'20 s'}");
    assert_status(play_steps("{'parameter':'protection.cell_overvoltage.trip','to':'3.61 V'},"
                             "{'parameter':'protection.cell_overvoltage.trip','is':'3.61 V'},"
                             "{'expect':'time > 20 s and time < 25 s'}",
                             "--board $TMP/slow.json"),
                  0);
}

static const char *const layouts[] = {
    "'afe_options.cell_inputs':'1-3, 5, 6, 8-10'",
    "'afe':'ltc6811','afe_options.chips':2",
    "'afe':'ltc6811','afe_options.cell_inputs':'1-4, 7-10'",
};

/* Some of its scenarios change the count of cells, or the chip. */
START_TEST(the_suite_takes_a_board_that_states_its_layout)
{
    const char *board =
        write_json("b.json", test_format("{'based_on':'enjie-1003d',%s}", layouts[_i]));
    assert_status(test_shell("$BUILD/packsim check scenarios --board %s", board), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_suite_takes_a_board_that_states_its_layout, 0,
                        COUNT_OF(layouts));
    tcase_add_loop_test(tests, a_driver_that_never_wakes_the_port_works_only_on_plain_spi, 0,
                        COUNT_OF(ports));
    tcase_add_loop_test(tests, a_long_boot_delay_is_not_held_against_the_firmware, 0,
                        COUNT_OF(patient_commands));
    tcase_add_loop_test(tests, a_case_that_is_over_before_the_firmware_starts_does_not_pass, 0, 2);
    tcase_add_test(tests, a_parameter_step_at_time_0_waits_for_the_firmware);
    tcase_add_test(tests, an_option_outlasts_a_loss_of_power);
    tcase_add_test(tests, the_firmware_starts_after_the_boot_delay_and_again_after_a_reset);
}
