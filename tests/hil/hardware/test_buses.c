/* A hardware run as the inverter of the virtual dongle's board, over SLCAN and RS485. */
#include "tests/hil/hardware/desk.h"

#define PORTS "free-running slcan $TMP/slcan inverter $TMP/rs485 "
#define CAN   DONGLE FEW_SETS " --can $TMP/slcan "
#define RS485 DONGLE FEW_SETS " --inverter-port $TMP/rs485 "
#define LIMIT(volts)                                                                               \
    "{'expect':'abs(can.limits.charge_voltage_limit - " volts ") < 0.01 V','within':'3 s'}"

START_TEST(the_boards_frames_are_judged)
{
    desk_board("board", "");
    desk_plug_in("board", PORTS);
    assert_exit(desk_run_steps(LIMIT("57.6 V"), CAN), 0);
    assert_exit(desk_run_steps(LIMIT("57.5 V"), CAN), 1);
}

START_TEST(a_frame_from_before_time_0_does_not_count)
{
    const int from_after = _i;
    desk_board("board", "");
    desk_plug_in("board", test_format(PORTS "stray-frame 1 %d 0", from_after ? 100 : -100));
    assert_exit(desk_run_steps("{'expect':'can.frames == 0','for':'200 ms'}," BOOTS, CAN),
                from_after);
}

START_TEST(an_inverter_polls_the_rs485_port)
{
    desk_board("board", "");
    desk_plug_in("board", PORTS);
    assert_exit(desk_run_steps(BOOTS
                               ",{'inverter':{'protocol':'rs485-pylon'}},"
                               "{'expect':'inverter.online','within':'5 s'},"
                               "{'expect':'abs(inverter.charge_voltage_limit - 57.6 V) < 0.01 V'}",
                               RS485),
                0);
}

static const char *const limits[] = {LIMIT("57.6 V"), LIMIT("57.5 V")};

START_TEST(a_lost_frame_is_an_error_whatever_the_verdict_and_the_next_case_plays)
{
    desk_board("board", "");
    desk_plug_in("board", PORTS "torn-frame 1 300 0");
    desk_scenario("later", "'steps':[" LIMIT("57.6 V") "]");
    const struct test_output run = desk_run_steps(limits[_i], CAN);
    assert_exit(run, 3);
    assert_contains(run.out, "CAN frames were lost on");
    assert_contains(run.out, "1 passed");
}

START_TEST(a_port_that_is_missing_or_lacks_a_dongle_is_named)
{
    desk_board("board", "");
    desk_plug_in("board", "");
    struct test_output run = desk_run_steps(BOOTS, CAN);
    assert_exit(run, 3);
    assert_contains(run.out, "slcan: there is no such port");
    run = desk_run(RS485);
    assert_exit(run, 3);
    assert_contains(run.out, "rs485: there is no such port");
    run = desk_run("--board seplos-v3 --can $TMP/slcan");
    assert_exit(run, 2);
    assert_contains(run.err, "--can is for a real board");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_boards_frames_are_judged);
    tcase_add_loop_test(tests, a_frame_from_before_time_0_does_not_count, 0, 2);
    tcase_add_test(tests, an_inverter_polls_the_rs485_port);
    tcase_add_loop_test(tests,
                        a_lost_frame_is_an_error_whatever_the_verdict_and_the_next_case_plays, 0,
                        COUNT_OF(limits));
    tcase_add_test(tests, a_port_that_is_missing_or_lacks_a_dongle_is_named);
}
