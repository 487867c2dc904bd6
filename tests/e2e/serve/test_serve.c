/* packsim serve, with mbpoll as a client that shares nothing with it. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "tests/e2e/served.h"

#define FAST "--speed 50"
#define STATE                                                                                      \
    "{'force':'cell.*.voltage','to':'3.3 V'},{'force':'cell.3.voltage','to':'3.4 V'},"             \
    "{'load':{'current':'40 A'}},"
#define SERVE "$BUILD/packsim serve --board seplos-v3 --host-pty $TMP/bms "

/* libmodbus takes address 0 for a broadcast, so a Seplos is served at 1. */
static const char *seplos_at_address_1(void)
{
    return write_json("board.json", "{'based_on':'seplos-v3','host.address':1}");
}

static struct test_output mbpoll(const char *options, const char *values)
{
    return test_shell("mbpoll -m rtu -P none -a 1 -0 -1 -o 5 %s $TMP/bms %s", options, values);
}

static long read_register(const char *options, int number)
{
    const struct test_output run = mbpoll(test_format("%s -r %d", options, number), "");
    return mbpoll_value(run, number);
}

START_TEST(mbpoll_reads_a_seplos_v3)
{
    served_start(seplos_at_address_1(), STATE, FAST);
    ck_assert_double_eq_tol(read_register("-b 19200 -t 3", 0x1000), 5290, 16);
    ck_assert_double_eq_tol(read_register("-b 19200 -t 3", 0x1001), -4000, 80);
    ck_assert_double_eq_tol(read_register("-b 19200 -t 3", 0x1102), 3400, 10);
    ck_assert_int_eq(read_register("-b 19200 -t 0", 0x1240), 1);
    ck_assert_int_eq(read_register("-b 19200 -t 0", 0x1241), 0);
    assert_contains(mbpoll("-b 19200 -t 3 -r 4096 -c 19", "").err, "Illegal data address");
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

START_TEST(mbpoll_reads_a_pace_and_what_it_writes_acts)
{
    served_start("kosun-48300", STATE, FAST);
    ck_assert_double_eq_tol(read_register("-b 9600", 0), -4000, 40);
    ck_assert_double_eq_tol(read_register("-b 9600", 17), 3400, 10);
    ck_assert_int_eq(read_register("-b 9600", 65), 3650);
    assert_status(mbpoll("-b 9600 -r 64", "3550 3620"), 0);
    assert_contains(served_monitor("get protection.cell_overvoltage.trip").out, " 3.62 V");
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

START_TEST(a_shell_script_reads_a_seplos_v2_in_real_time)
{
    served_start("enjie-1103d", "", "--speed 1");
    const struct test_output run = test_shell(
        "exec 3<>$TMP/bms; printf '~20004642E00200FD37\\r' >&3; timeout 10 head -c 168 <&3");
    assert_contains(run.out, "~2000460010960000");
    ck_assert_uint_eq(strlen(run.out), 168);
    ck_assert_int_eq(served_stop(SIGINT), 0);
}

static const int stops[] = {SIGINT, SIGTERM, SIGQUIT};

static void assert_no_link(void)
{
    assert_status(test_shell("test -L $TMP/bms"), 1);
}

START_TEST(a_signal_leaves_no_link)
{
    served_start("seplos-v3", "{'parameter':'heater.on','to':'2 C'},", FAST);
    assert_contains(served_monitor("get heater.on").out, " 2 C");
    ck_assert_int_eq(served_stop(stops[_i]), 0);
    assert_no_link();
}

START_TEST(the_link_of_a_killed_server_is_taken_over_and_the_duration_ends_it)
{
    served_start("seplos-v3", "", FAST);
    served_stop(SIGKILL);
    /* Another program may have been given the terminal's number since. */
    assert_status(test_shell("test -L $TMP/bms && ln -sfn /dev/pts/999999 $TMP/bms"), 0);
    const struct test_output run = test_shell(SERVE "--duration 1min --speed 1000");
    assert_status(run, 0);
    assert_contains(run.out, "Stopped at 60 s");
    assert_no_link();
}

START_TEST(a_failed_step_or_a_crash_ends_it_with_the_cause)
{
    write_json("s.json", "{'steps':[{'expect':'pack.current > 1 A','within':'1 s'}]}");
    struct test_output run = test_shell(SERVE FAST " --scenario $TMP/s.json");
    assert_status(run, 1);
    assert_contains(run.err, "s.json:1:11: it did not come true");
    assert_no_link();
    misbehaving("crash");
    run = test_shell(SERVE FAST FIRMWARE("misbehave"));
    assert_status(run, 1);
    assert_contains(run.err, "crashed");
    assert_no_link();
}

static const char *const mistakes[][2] = {
    {"$BUILD/packsim serve --board seplos-v3", "serve needs a port"},
    {"$BUILD/packsim serve --host-pty $TMP/bms" PLAIN_BOARD, "has no host port"},
    {SERVE "--speed 0", "--speed takes"},
    {SERVE "--duration 5V", "must be a time"},
    {SERVE "--scenario scenarios/host/levels.json", "plays one case"},
    {"touch $TMP/bms; " SERVE, "name is taken"},
};

START_TEST(a_mistake_is_named)
{
    const struct test_output run = test_shell("%s", mistakes[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, mistakes[_i][1]);
    assert_no_link();
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, mbpoll_reads_a_seplos_v3);
    tcase_add_test(tests, mbpoll_reads_a_pace_and_what_it_writes_acts);
    tcase_add_test(tests, a_shell_script_reads_a_seplos_v2_in_real_time);
    tcase_add_loop_test(tests, a_signal_leaves_no_link, 0, COUNT_OF(stops));
    tcase_add_test(tests, the_link_of_a_killed_server_is_taken_over_and_the_duration_ends_it);
    tcase_add_test(tests, a_failed_step_or_a_crash_ends_it_with_the_cause);
    tcase_add_loop_test(tests, a_mistake_is_named, 0, COUNT_OF(mistakes));
}
