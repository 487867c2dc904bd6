/* A live session on a virtual dongle. That one waits for the PC, so a busy machine is never late.
 */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hil/serial/pty.h"
#include "sim/live/recording/save.h"
#include "sim/targets/targets.h"
#include "tests/hil/hardware/desk.h"

#define TRIP       "\"parameter\": \"protection.cell_overvoltage.trip\""
#define LOWER_TRIP "{" TRIP ", \"to\": \"3.6 V\"}"
#define REPLAY     DONGLE HOST_PORT FEW_SETS "--longest 1d"

static const char *const clocks[] = {"", "free-running"};
static struct live *live;
static struct error err;

/* steps are those of a scenario to play first, or NULL. */
static struct live *open_session(const char *steps, bool has_host_port)
{
    static struct library library;
    struct live_setup setup = {.which_case = ANY_CASE, .play.seed = 1};
    library.share = test_format("%s/share", getenv("BUILD") != NULL ? getenv("BUILD") : "build");
    static struct hardware_options hardware;
    hardware = (struct hardware_options){
        test_path("dongle"), has_host_port ? test_path("host") : NULL, .period_ns = 10 * NS_PER_MS,
        .max_late_ns = HARDWARE_MAX_LATE_NS, .patience_ns = 240 * NS_PER_S};
    target_choose_dongle(&setup.play, &hardware);
    snprintf(setup.board, PATH_MAX, "%s", test_path("board.json"));
    if (steps != NULL) {
        desk_scenario("case", test_format("'steps':[%s]", steps));
        snprintf(setup.scenario, PATH_MAX, "%s", test_path("cases/case.json"));
    }
    return live_start(&setup, &library, (struct pace){.speed = 20, .polls = true}, &err);
}

static void start(const char *words, const char *steps)
{
    desk_board("board", "");
    desk_plug_in("board", words);
    live = open_session(steps, true);
    ck_assert_msg(live != NULL, "%s", err.text);
}

static void go_on(void)
{
    ck_assert_msg(live->phase != LIVE_ENDED, "%s", live->failure.text);
    live_await_news(live);
}

static void boot(const char *words)
{
    start(words, BOOTS);
    live_order(live, ORDER_RUN);
    while (!live->has_passed) {
        go_on();
    }
}

static void act(const char *json)
{
    ck_assert_msg(live_act(live, json, &err), "%s", err.text);
}

static void finish_actions(void)
{
    while (live->n_waiting > 0) {
        go_on();
    }
    ck_assert_str_eq(live->refusal.text, "");
}

/* Waits for this event, expects it, and returns its delay from the action before. */
static double expect(const char *event)
{
    for (size_t i = 0;; i++) {
        while (i == log_count(&live->events)) {
            go_on();
        }
        const struct entry *entry = log_entry(&live->events, i);
        if (entry->recordable && strcmp(entry->text, event) == 0) {
            recording_toggle(&live->recording, &entry->response);
            return to_seconds(entry->time_ns - entry->from_ns);
        }
    }
}

static void close_and_save(void)
{
    live_close(live);
    live_settle(live);
    ck_assert_int_eq(test_shell("mkdir -p $TMP/cases").status, 0);
    ck_assert_msg(live_save(live, test_path("cases/case.json"), &err), "%s", err.text);
}

static void stop(void)
{
    live_free(live);
}

START_TEST(a_recording_passes_on_the_dongle_and_on_the_host)
{
    boot(clocks[_i]);
    /* As fast as they can be sent, which is too dense for one burst. */
    for (int i = 0; i < 8; i++) {
        act(test_format("{\"load\": {\"current\": \"%d mA\"}}", i + 1));
    }
    act("{\"force\": \"cell.3.voltage\", \"to\": \"3.75 V\"}");
    /* The board's file has 1 s and 300 us. */
    ck_assert_double_eq_tol(expect("fet.charge off"), 1.1, 0.2);
    expect("bms.protection.cell_overvoltage on");
    act("{\"fault\": \"short\", \"resistance\": \"20 mOhm\"}");
    ck_assert_double_eq_tol(expect("fet.discharge off"), 300e-6, 50e-6);
    ck_assert(live->state.target.lateness.measured && !live->state.target.is_silent);
    ck_assert_uint_gt(log_count(&live->bus), 0);
    close_and_save();
    ck_assert_str_eq(live->failure.text, "");
    assert_exit(desk_run(REPLAY), 0);
    assert_exit(desk_run(""), 0);
    assert_exit(desk_run("--firmware $BUILD/tests/fixtures/closed.so"), 1);
}

START_TEST(nothing_pauses_it)
{
    boot("free-running");
    live_set_pace(live, (struct pace){.speed = 0.001, .stops_at_trip = true});
    live_order(live, ORDER_PAUSE);
    live_order(live, ORDER_STEP);
    act("{\"fault\": \"short\", \"resistance\": \"20 mOhm\"}");
    expect("fet.discharge off");
    for (const int64_t end_ns = live->state.now_ns + NS_PER_S; live->state.now_ns < end_ns;) {
        go_on();
        ck_assert(live->state.running);
    }
}

static const char *const refusals[][2] = {
    {"{\"force\": \"ntc.fet.temperature\", \"to\": \"90 C\"}", "ntc.fet is on the MCU's own ADC"},
    {"{\"set\": \"ambient.temperature\", \"to\": \"80 C\"}", "and it should be at 80 C"},
    {"{\"fault\": \"power_cycle\"}", "gives dongle.power no pin"},
    {"{\"press\": \"button\", \"for\": \"10 ms\"}", "it takes at least 50 ms"},
    {LOWER_TRIP, "add --host-port"},
};

START_TEST(what_a_dongle_cannot_play_is_refused_as_an_action_and_in_a_scenario)
{
    desk_board("board", "");
    live = open_session(NULL, false);
    for (int i = 0; i < COUNT_OF(refusals); i++) {
        ck_assert(!live_act(live, refusals[i][0], &err));
        assert_contains(err.text, refusals[i][1]);
    }
    ck_assert_uint_eq(live->n_waiting, 0);
    act("{\"set\": \"ambient.temperature\", \"to\": \"30 C\"}");
    ck_assert_ptr_null(open_session(LOWER_TRIP "," BOOTS, false));
    assert_contains(err.text, "add --host-port");
}

START_TEST(a_pin_without_a_wire_has_no_value)
{
    boot("");
    ck_assert(isnan(live_named(live, "led.soc1")) && isnan(live_named(live, "board.awake")));
    ck_assert_double_eq(live_named(live, "led.alarm"), 0);
}

static const char *const mishaps[][2] = {
    {"unplugged 1 4000 0", "the port has gone; check the cable"},
    {"stall 1 4000 50", "its values were more than 20 ms late"},
    {"underrun 1 4000 0", "bus underrun"},
};

START_TEST(a_mishap_shows_its_cause_and_loses_no_recording)
{
    start(test_format("free-running %s", mishaps[_i][0]), NULL);
    act("{\"force\": \"cell.3.voltage\", \"to\": \"3.75 V\"}");
    live_order(live, ORDER_RUN);
    live_settle(live);
    ck_assert_int_eq(live->verdict, VERDICT_BROKEN);
    assert_contains(live->failure.text, mishaps[_i][1]);
    close_and_save();
    assert_contains(test_read(test_path("cases/case.json")), "\"to\": \"3.75 V\"");
    assert_exit(desk_run(""), 0);
}

START_TEST(a_dongle_of_another_version_is_named)
{
    /* An empty IDENTITY of version 2, and zlib's crc32() of it. */
    static const char frame[] = "\xB5\x5D\x02\x81\x00\x00\x00\x7C\xE3\x8A\xCB\x21";
    struct pty pty = {0};
    desk_board("board", "");
    ck_assert(pty_open(&pty, test_path("dongle")));
    live = open_session(NULL, false);
    live_order(live, ORDER_RUN);
    for (uint8_t heard = 0; pty_read(&pty, &heard, 1) == 0;) {
        usleep(1000);
    }
    pty_write(&pty, (const uint8_t *)frame, sizeof frame - 1);
    live_settle(live);
    assert_contains(live->failure.text, "its firmware has link version 2");
}

START_TEST(a_board_that_never_speaks_does_not_pass)
{
    desk_board("wired", "'afe':'bq76952-i2c'");
    desk_board("board", "");
    desk_plug_in("wired", "");
    live = open_session("{'expect':'not pin.trip','for':'0.5 s'}", false);
    live_order(live, ORDER_RUN);
    while (live->phase == LIVE_PLAYING) {
        go_on();
    }
    ck_assert(!live->has_passed);
    assert_contains(live->failure.text, "never spoke to its AFE");
}

/* The board has had the time to save it. */
static void lower_the_trip(void)
{
    act(LOWER_TRIP);
    finish_actions();
    for (const int64_t end_ns = live->state.now_ns + 3 * NS_PER_S; live->state.now_ns < end_ns;) {
        go_on();
    }
    ck_assert_str_eq(live->changed.text, "protection.cell_overvoltage.trip=3.65");
}

static void assert_trip_is(const char *value)
{
    assert_exit(desk_run_steps(test_format(BOOTS ",{" TRIP ",'is':'%s'}", value), REPLAY), 0);
}

START_TEST(closing_puts_the_parameters_back_and_frees_the_dongle_for_the_next)
{
    boot("keep-flash");
    struct live *next = open_session(BOOTS ",{" TRIP ",'is':'3.65 V'}", true);
    lower_the_trip();
    close_and_save();
    ck_assert(!live_has_left_changes(live));
    live_free(live);
    live = next;
    live_order(live, ORDER_RUN);
    while (!live->has_passed) {
        go_on();
    }
}

START_TEST(a_window_that_is_killed_has_the_parameters_put_back)
{
    desk_board("board", "");
    desk_plug_in("board", "keep-flash");
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    const pid_t window = fork();
    if (window == 0) {
        live = open_session(BOOTS, true);
        live_order(live, ORDER_RUN);
        while (!live->has_passed) {
            go_on();
        }
        lower_the_trip();
        raise(SIGKILL);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(window, &status, 0), window);
    ck_assert(WIFSIGNALED(status));
    ck_assert_int_gt(wait(&status), 0);
    ck_assert_int_eq(status, 0);
    assert_trip_is("3.65 V");
}

START_TEST(a_parameter_that_cannot_be_put_back_is_named)
{
    boot("keep-flash");
    lower_the_trip();
    kill(live->child, SIGKILL);
    live_settle(live);
    assert_contains(live->failure.text, "the bench's process was ended by a signal");
    ck_assert(live_has_left_changes(live));
    assert_trip_is("3.6 V");
}

/* Far more than a socket holds, so a writer that waited would hang here. */
START_TEST(a_window_that_does_not_listen_holds_nothing_up_and_misses_nothing)
{
    static struct wire bench = {.holds_back = true};
    static struct wire window;
    static const char filling[1000];
    const int n_messages = 4000;
    int ends[2];
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    bench.fd = ends[0];
    window.fd = ends[1];
    for (int i = 0; i < n_messages; i++) {
        wire_put(&bench, NEWS_NOTE, &i, sizeof i, filling, sizeof filling);
    }
    for (int n_heard = 0; n_heard < n_messages;) {
        wire_flush(&bench);
        for (struct message message; wire_get(&window, &message); n_heard++) {
            ck_assert_mem_eq(message.bytes, &n_heard, sizeof n_heard);
        }
        ck_assert(!window.closed);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, stop);
    tcase_add_loop_test(tests, a_recording_passes_on_the_dongle_and_on_the_host, 0,
                        COUNT_OF(clocks));
    tcase_add_test(tests, nothing_pauses_it);
    tcase_add_test(tests, what_a_dongle_cannot_play_is_refused_as_an_action_and_in_a_scenario);
    tcase_add_test(tests, a_pin_without_a_wire_has_no_value);
    tcase_add_loop_test(tests, a_mishap_shows_its_cause_and_loses_no_recording, 0,
                        COUNT_OF(mishaps));
    tcase_add_test(tests, a_dongle_of_another_version_is_named);
    tcase_add_test(tests, a_board_that_never_speaks_does_not_pass);
    tcase_add_test(tests, closing_puts_the_parameters_back_and_frees_the_dongle_for_the_next);
    tcase_add_test(tests, a_window_that_is_killed_has_the_parameters_put_back);
    tcase_add_test(tests, a_parameter_that_cannot_be_put_back_is_named);
    tcase_add_test(tests, a_window_that_does_not_listen_holds_nothing_up_and_misses_nothing);
}
