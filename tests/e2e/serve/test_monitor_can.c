/* packsim monitor --can, on the SLCAN link of a served board. */
#include <signal.h>

#include "tests/e2e/served.h"

#define PLAIN   "tests/fixtures/plain-board.json"
#define SLCAN   " --slcan-pty $TMP/slcan --speed 20 "
#define MONITOR "$BUILD/packsim monitor --can $TMP/slcan "
#define PATIENT " --timeout 1min --interval 200ms "

START_TEST(the_boards_own_dbc_decodes_it)
{
    served_start_on("seplos-v3", "{'load':{'current':'40 A'}},", SLCAN);
    assert_status(test_shell(MONITOR "--board seplos-v3 watch --json" PATIENT
                                     "| jq -en 'first(inputs | select(.[\"limits.age\"] and "
                                     ".[\"measurements.age\"])) | "
                                     ".[\"limits.charge_voltage_limit\"] == 57.6 and "
                                     "(.[\"measurements.current\"] + 40 | fabs) < 0.8'"),
                  0);
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

START_TEST(frames_that_the_dbc_lacks_are_shown_raw_and_fail_it)
{
    served_start_on(PLAIN, "", FIRMWARE("talker") SLCAN);
    const struct test_output run = test_shell(MONITOR "--dbc tests/fixtures/mixed.dbc" PATIENT);
    assert_status(run, 1);
    assert_contains(run.out, "(not in the DBC)");
    assert_contains(run.err, "none of the frames is in this DBC");
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

START_TEST(silence_and_a_lost_adapter_are_errors)
{
    served_start_on(PLAIN, "", FIRMWARE("closed") SLCAN "2>/dev/null");
    struct test_output run = test_shell(MONITOR "--dbc pylon --timeout 100ms");
    assert_status(run, 3);
    assert_contains(run.err, "no frame came in 100 ms");
    served_stop(SIGINT);
    served_start_on(PLAIN, "", FIRMWARE("talker") SLCAN);
    run = test_shell(MONITOR "--dbc pylon watch" PATIENT
                             "| { read -r line; kill %d; cat >/dev/null; }",
                     served_pid());
    assert_contains(run.err, "the port has gone");
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

static const char *const mistakes[][2] = {
    {MONITOR "--board seplos-v3 get", "get needs the host port"},
    {MONITOR "--board seplos-v3 --port $TMP/bms", "--port is for the host port"},
    {MONITOR "--board enjie-1003d", "names no can.dbc"},
    {MONITOR "--dbc pylno", "pylon"},
    {MONITOR, "--board is missing"},
    {"$BUILD/packsim monitor --board seplos-v3 --port $TMP/bms --dbc pylon", "--dbc needs --can"},
};

START_TEST(a_mistake_is_named)
{
    const struct test_output run = test_shell("%s", mistakes[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, mistakes[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_boards_own_dbc_decodes_it);
    tcase_add_test(tests, frames_that_the_dbc_lacks_are_shown_raw_and_fail_it);
    tcase_add_test(tests, silence_and_a_lost_adapter_are_errors);
    tcase_add_loop_test(tests, a_mistake_is_named, 0, COUNT_OF(mistakes));
}
