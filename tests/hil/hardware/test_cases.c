/* Cases on a dongle whose clock runs by itself: their timing, and what one leaves for the next. */
#include <stdlib.h>
#include <string.h>

#include "tests/hil/hardware/desk.h"

#define TRIP      "'parameter':'protection.cell_overvoltage.trip'"
#define PULSE(us) "{'load':{'current':'600 A'}},{'wait':'" #us " us'},{'load':'off'},"

static struct test_output play(const char *words, const char *steps, const char *options)
{
    desk_board("board", "");
    desk_plug_in("board", words);
    return desk_run_steps(steps, test_format(DONGLE FEW_SETS "%s", options));
}

/* The comparator's delay is 300 us, and a period is more than 30 times that. */
START_TEST(a_pulse_keeps_its_length_to_the_microsecond)
{
    const struct test_output output =
        play("free-running",
             BOOTS ",{'repeat':3,'steps':[" PULSE(
                 299) "{'wait':'2 ms'}]},{'expect':'fet.discharge','for':'0.1 s'},"
                      "{'mark':'t'}," PULSE(
                          302) "{'expect':'not fet.discharge','since':'t','after':'300 "
                               "us','within':'302 us'}",
             "");
    assert_exit(output, 0);
}
END_TEST

/* 53 V over 40 mOhm and the loop's 5 or so pass 500 A after about 1.5 uH / 45 mOhm * 0.55. */
START_TEST(a_short_rises_with_the_loops_inductance_and_is_cut)
{
    const struct test_output output =
        play("free-running",
             BOOTS ",{'fault':'short','resistance':'40 mOhm'},"
                   "{'expect':'not fet.discharge','after':'315 us','within':'323 us'},"
                   "{'expect':'pack.current > -10 mA'}",
             "");
    assert_exit(output, 0);
}
END_TEST

START_TEST(a_look_ahead_leaves_a_ramp_where_it_was)
{
    const struct test_output output =
        play("free-running",
             "{'force':'cell.1.voltage','to':'3 "
             "V'},{'mark':'t'},{'force':'cell.1.voltage','to':'3.4 V','over':'0.4 s'},"
             "{'wait':'0.1 s'},{'load':'off'},{'wait':'40 ms'},{'force':'cell.2.voltage','to':'3.2 "
             "V','over':'1 s'},"
             "{'expect':'cell.1.voltage >= 3.3 V','since':'t','after':'0.29 s','within':'0.32 s'}",
             "");
    assert_exit(output, 0);
}
END_TEST

START_TEST(a_board_that_has_only_its_power_wired_fails_a_reset)
{
    desk_board("deaf", "'dongle':{'reset':'none','power':'GP30'}");
    desk_board("board", "'dongle.power':'GP30'");
    desk_plug_in("deaf", "");
    const struct test_output output = desk_run_steps(
        BOOTS ",{'fault':'mcu_reset','for':'1 s'},{'expect':'not fet.discharge','within':'0.2 s'}",
        DONGLE);
    assert_exit(output, 1);
}
END_TEST

START_TEST(each_case_starts_from_a_reset)
{
    desk_scenario("again", "'steps':[{'expect':'fet.discharge','after':'1 s','within':'5 s'}]");
    const struct test_output output =
        play("free-running", "{'expect':'fet.discharge','after':'1 s','within':'5 s'}", "");
    assert_contains(output.out, "2 passed, 0 failed");
}
END_TEST

/* The case fails, and leaves the board in reset. */
START_TEST(a_parameter_is_put_back_whatever_the_verdict)
{
    desk_scenario("later", "'steps':[" BOOTS ",{" TRIP ",'is':'3.65 V'}]");
    const struct test_output output =
        play("keep-flash",
             BOOTS ",{" TRIP ",'to':'3.6 V'},{" TRIP
                   ",'to':'3.62 V'},{'wait':'3 s'},{'fault':'mcu_reset'},"
                   "{'wait':'2 s'},{" TRIP
                   ",'is':'3.62 V'},{'fault':'mcu_reset','for':'1 h'},{'expect':'pin.trip'}",
             HOST_PORT);
    assert_contains(output.out, "expected  pin.trip");
    assert_contains(output.out, "1 passed, 1 failed, 0 skipped\n");
}
END_TEST

static const char *const losses[] = {"unplugged 1 4000 0", "unplugged 1 8000 0",
                                     "underrun 2 500 0"};

START_TEST(a_parameter_that_cannot_be_put_back_is_named_and_stops_the_run)
{
    desk_scenario("later", "'steps':[" BOOTS "]");
    const struct test_output output =
        play(test_format("keep-flash %s", losses[_i]),
             "{'mark':'m'}," BOOTS ",{" TRIP
             ",'to':'3.6 V'},{'expect':'fet.charge','for':'8 s','since':'m'}",
             HOST_PORT);
    assert_exit(output, 3);
    assert_contains(output.out, "so put back: protection.cell_overvoltage.trip=3.65\n");
    assert_contains(output.out, "1 not started");
}
END_TEST

static const char *const chips[] = {"bq76952", "bq76952-i2c", "sh367309", "ltc6811"};

START_TEST(the_bus_log_names_registers_and_is_the_same_on_both_targets)
{
    static const char *const names[] = {"read Battery Status", "read Battery Status", "CELL1",
                                        "RDCVA"};
    desk_board("board", test_format("'afe':'%s'", chips[_i]));
    desk_plug_in("board", "");
    assert_exit(
        desk_run_steps("{'expect':'not pin.trip','for':'2 s'}", DONGLE "--bus-log $TMP/real.txt"),
        0);
    assert_exit(desk_run("--board $TMP/board.json --bus-log $TMP/host.txt"), 0);
    assert_contains(test_read(test_path("real.txt")), names[_i]);
    /* Only the host marks what the chip dropped. */
    const struct test_output difference =
        test_shell("cd $TMP; sed -i 's/  !! .*//' host.txt; "
                   "for log in real host; do cut -d ';' -f 1 $log.txt | head -n 20 >$log.head; "
                   "done; diff real.head host.head");
    assert_exit(difference, 0);
}
END_TEST

START_TEST(several_cases_number_their_bus_logs)
{
    desk_scenario("other", "'steps':[" BOOTS "]");
    const struct test_output output = desk_run_steps(BOOTS, "--board seplos-v3 --bus-log $TMP/bus");
    assert_contains(output.out, test_path("bus-2"));
    assert_contains(test_read(test_path("bus-1")), "read CC2 Current");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_pulse_keeps_its_length_to_the_microsecond);
    tcase_add_test(tests, a_short_rises_with_the_loops_inductance_and_is_cut);
    tcase_add_test(tests, a_look_ahead_leaves_a_ramp_where_it_was);
    tcase_add_test(tests, a_board_that_has_only_its_power_wired_fails_a_reset);
    tcase_add_test(tests, each_case_starts_from_a_reset);
    tcase_add_test(tests, a_parameter_is_put_back_whatever_the_verdict);
    tcase_add_loop_test(tests, a_parameter_that_cannot_be_put_back_is_named_and_stops_the_run, 0,
                        COUNT_OF(losses));
    tcase_add_loop_test(tests, the_bus_log_names_registers_and_is_the_same_on_both_targets, 0,
                        COUNT_OF(chips));
    tcase_add_test(tests, several_cases_number_their_bus_logs);
}
