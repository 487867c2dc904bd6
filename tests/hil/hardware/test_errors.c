/* Whatever goes wrong between the PC and the board ends the case with status 3 and its cause. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hil/serial/pty.h"
#include "sim/hardware/link/feed.h"
#include "tests/hil/hardware/desk.h"

static const struct {
    const char *mishap;
    const char *cause;
    const char *totals;
} mishaps[] = {
    {"unplugged 2 300 0", "the port has gone; check the cable",
     "1 passed, 0 failed, 0 skipped, 2 in error (1 not started"},
    {"underrun 2 300 0", "bus underrun", "2 passed, 0 failed, 0 skipped, 1 in error"},
    {"stall 2 300 50", "its values were more than 20 ms late",
     "2 passed, 0 failed, 0 skipped, 1 in error"},
    /* The case would be over, and would pass, before the dongle itself has seen a late set. */
    {"stall 2 420 100", "the PC fell behind", "2 passed, 0 failed, 0 skipped, 1 in error"},
};

START_TEST(a_mishap_is_an_error_and_the_other_reports_are_kept)
{
    desk_board("board", "");
    desk_plug_in("board", test_format("free-running %s", mishaps[_i].mishap));
    desk_scenario(
        "three",
        "'matrix':{'n':[1,2,3]},'steps':[{'expect':'not pin.trip and ${n} > 0','for':'0.5 s'}]");
    const struct test_output output = desk_run(DONGLE FEW_SETS "--junit $TMP/junit.xml");
    assert_exit(output, 3);
    assert_contains(output.out, mishaps[_i].totals);
    assert_contains(test_read(test_path("junit.xml")), mishaps[_i].cause);
    assert_contains(test_read(test_path("report.json")), mishaps[_i].cause);
    assert_contains(test_read(test_path("report.json")), "\"verdict\":\t\"passed\"");
}
END_TEST

START_TEST(lateness_within_the_limit_passes_and_is_reported)
{
    desk_board("board", "");
    desk_plug_in("board", "free-running stall 1 300 50");
    const struct test_output output = desk_run_steps("{'expect':'not pin.trip','for':'0.5 s'}",
                                                     DONGLE FEW_SETS "--max-late 80ms");
    assert_exit(output, 0);
    const char *key = strstr(test_read(test_path("report.json")), "\"values_s\":");
    ck_assert_ptr_nonnull(key);
    ck_assert_double_eq_tol(strtod(strchr(key, ':') + 1, NULL), 0.05, 0.011);
    assert_contains(output.out, "(80 ms allowed)");
}
END_TEST

START_TEST(a_step_that_misses_its_time_is_an_error)
{
    desk_board("board", "");
    desk_plug_in("board", "free-running stall 1 290 60");
    const struct test_output output = desk_run_steps(
        "{'wait':'0.3 s'},{'load':{'current':'1 A'}},{'expect':'not pin.trip'}", DONGLE FEW_SETS);
    assert_exit(output, 3);
    assert_contains(output.out, "the PC fell behind");
}
END_TEST

START_TEST(firmware_of_another_version_is_named)
{
    /* An empty IDENTITY of version 2. Its CRC is zlib's crc32() of the eight bytes before. */
    static const uint8_t frame[] = {0xB5, 0x5D, 0x02, 0x81, 0x00, 0x00,
                                    0x00, 0x7C, 0xE3, 0x8A, 0xCB, 0x21};
    struct pty pty = {0};
    uint8_t heard[64];
    desk_board("board", "");
    ck_assert(pty_open(&pty, test_path("dongle")));
    const pid_t dongle = fork();
    if (dongle == 0) {
        while (pty_read(&pty, heard, sizeof heard) == 0) {
            usleep(1000);
        }
        pty_write(&pty, frame, sizeof frame);
        _exit(EXIT_SUCCESS);
    }
    const struct test_output output = desk_run_steps(BOOTS, DONGLE);
    waitpid(dongle, NULL, 0);
    assert_exit(output, 3);
    assert_contains(output.out, "link version 2, and this packsim 1; build");
}
END_TEST

START_TEST(a_clock_that_leaps_is_not_followed)
{
    static struct feed feed = {.lock_step = true, .granted_ns = 60 * NS_PER_S};
    struct error err;
    ck_assert(feed_check(&feed, &(struct link_clock){.now_ns = 60 * NS_PER_S}, &err));
    ck_assert(!feed_check(&feed, &(struct link_clock){.now_ns = 3600 * NS_PER_S}, &err));
    assert_contains(err.text, "clock has leapt");
    ck_assert_int_eq(feed.clock_ns, 60 * NS_PER_S);
}
END_TEST

START_TEST(a_port_that_is_missing_or_mute_is_an_error)
{
    struct pty pty = {0};
    desk_board("board", "");
    struct test_output output = desk_run_steps(BOOTS, DONGLE);
    assert_exit(output, 3);
    assert_contains(output.out, "there is no such port");
    ck_assert(pty_open(&pty, test_path("dongle")));
    output = desk_run(DONGLE "--patience 0.2s");
    assert_exit(output, 3);
    assert_contains(output.out, "it does not answer");
}
END_TEST

static const struct {
    const char *wired;
    const char *written;
    const char *clock;
    const char *cause;
} loose_wires[] = {
    {"'dongle.reset':'GP20'", "", "", "went on talking while held in reset"},
    {"'afe':'bq76952-i2c','dongle.reset':'GP20'", "'afe':'bq76952-i2c'", "free-running",
     "went on talking while held in reset"},
    {"'dongle.reset':'GP2 open-drain'", "", "", "went on talking while held in reset"},
    {"'afe':'bq76952-i2c'", "", "", "never spoke to its AFE"},
    {"'afe':'bq76952-i2c'", "", "free-running", "never spoke to its AFE"},
};

/* The case expects nothing that a dead board would not do. */
START_TEST(a_board_that_is_not_reset_or_not_heard_does_not_pass)
{
    desk_board("wired", loose_wires[_i].wired);
    desk_board("board", loose_wires[_i].written);
    desk_plug_in("wired", loose_wires[_i].clock);
    const struct test_output output =
        desk_run_steps("{'expect':'not pin.trip','for':'0.5 s'}", DONGLE FEW_SETS);
    assert_exit(output, 3);
    assert_contains(output.out, loose_wires[_i].cause);
}
END_TEST

START_TEST(a_dongle_is_known_by_its_number_and_its_name)
{
    ck_assert(dongle_has_usb_identity(0x1209, 0x0001, "packsim dongle"));
    ck_assert(!dongle_has_usb_identity(0x1209, 0x0001, "somebody's prototype"));
    ck_assert(!dongle_has_usb_identity(0x1209, 0x0001, NULL));
    ck_assert(!dongle_has_usb_identity(0x2E8A, 0x0001, "packsim dongle"));
    ck_assert(!dongle_has_usb_identity(0x1209, 0x000A, "packsim dongle"));
}
END_TEST

static const struct {
    const char *keys;
    const char *options;
    const char *message;
} misuses[] = {
    {"", "--board seplos-v3 --host-port p", "--host-port is for a real board; add --dongle"},
    {"", DONGLE "--firmware x.so", "--firmware is for the host target"},
    {"", DONGLE "--jobs 2", "--jobs is for the host target"},
    {"", DONGLE "--max-late 1s", "--max-late"},
    {"", "--dongle $TMP/dongle --board all", "a dongle has one board; name it with --board"},
    {"'dongle.led.run':'6'", DONGLE, "board.json:1:42: dongle.led.run takes \"none\" or a pin"},
    {"'dongle.led.run':'GP6 open-drain'", DONGLE, "\"GP6 active-low\", not"},
    {"'dongle.led.run':'GP64'", DONGLE, "not \"GP64\""},
    {"'dongle':{'led.run':'GP6','led.alarm':'GP6'}", DONGLE, "GP6 already carries led.run"},
    {"'dongle.led.run':'GP6'", DONGLE, "no case can run without fet.charge"},
    {"'dongle.reset':'none'", DONGLE, "no case can run without reset"},
};

START_TEST(misuse_is_bad_input_before_any_port_is_opened)
{
    desk_board("board", misuses[_i].keys);
    const struct test_output output = desk_run_steps(BOOTS, misuses[_i].options);
    assert_exit(output, 2);
    assert_contains(output.err, misuses[_i].message);
}
END_TEST

START_TEST(a_pin_that_the_dongle_refuses_is_named)
{
    desk_board("board", "'dongle.led.run':'GP15'");
    desk_plug_in("board", "");
    const struct test_output output = desk_run_steps(BOOTS, DONGLE);
    assert_exit(output, 3);
    assert_contains(output.out, "keeps it for itself (dongle.led.run on GP15)");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_mishap_is_an_error_and_the_other_reports_are_kept, 0,
                        COUNT_OF(mishaps));
    tcase_add_test(tests, lateness_within_the_limit_passes_and_is_reported);
    tcase_add_test(tests, a_step_that_misses_its_time_is_an_error);
    tcase_add_test(tests, firmware_of_another_version_is_named);
    tcase_add_test(tests, a_clock_that_leaps_is_not_followed);
    tcase_add_test(tests, a_port_that_is_missing_or_mute_is_an_error);
    tcase_add_loop_test(tests, a_board_that_is_not_reset_or_not_heard_does_not_pass, 0,
                        COUNT_OF(loose_wires));
    tcase_add_test(tests, a_dongle_is_known_by_its_number_and_its_name);
    tcase_add_loop_test(tests, misuse_is_bad_input_before_any_port_is_opened, 0, COUNT_OF(misuses));
    tcase_add_test(tests, a_pin_that_the_dongle_refuses_is_named);
}
