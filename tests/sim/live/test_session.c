/* A live session with its child process, from the first action to a file that packsim run plays. */
#include <stdlib.h>
#include <string.h>

#include "sim/live/limits.h"
#include "sim/live/recording/compose.h"
#include "sim/live/recording/save.h"
#include "tests/support/test.h"

#define PLAIN_BOARD "tests/fixtures/plain-board.json"
#define TWO_PACKS                                                                                  \
    "{\"packs\": [{}, {\"temperature\": \"35 C\"}], \"steps\": [{\"expect\": "                     \
    "\"packs.min.fet.discharge\", \"within\": \"9 s\"}]}"

static struct library library;
static struct arena arena;
static struct live *live;
static struct error err;
/* What start() does not take. */
static struct live_setup setup = {.insists_on_board = true, .which_case = ANY_CASE, .play.seed = 1};

static const char *built(const char *name)
{
    const char *build = getenv("BUILD");
    return test_format("%s/%s", build != NULL ? build : "build", name);
}

/* A step is a tenth of a second's worth, so at this speed it is 10 s, and takes 0.1 s. */
static bool start(const char *board, const char *fixture, const char *scenario)
{
    library = (struct library){built("share"), built("firmware/reference.so")};
    snprintf(setup.board, PATH_MAX, "%s", board);
    snprintf(setup.scenario, PATH_MAX, "%s",
             scenario != NULL ? test_write("in.json", scenario) : "");
    snprintf(setup.firmware, PATH_MAX, "%s",
             fixture != NULL ? built(test_format("tests/fixtures/%s.so", fixture)) : "");
    live = live_start(&setup, &library, (struct pace){.speed = 100, .polls = true}, &err);
    return live != NULL;
}

static void order(enum message_kind kind)
{
    live_order(live, kind);
    live_settle(live);
}

static void show_pack(int index)
{
    struct pace pace = live->pace;
    pace.pack = index;
    live_set_pace(live, pace);
    live_settle(live);
}

static void act(const char *json)
{
    ck_assert_msg(live_act(live, json, &err), "%s", err.text);
    live_settle(live);
}

/* The last entry that holds this text. */
static const struct entry *logged(const struct log *log, const char *text)
{
    for (size_t i = log_count(log); i-- > 0;) {
        if (strstr(log_entry(log, i)->text, text) != NULL) {
            return log_entry(log, i);
        }
    }
    ck_abort_msg("nothing was logged with \"%s\"", text);
    return NULL;
}

static void expect(const char *event)
{
    recording_toggle(&live->recording, &logged(&live->events, event)->response);
}

static struct test_output save_and_run(const char *options)
{
    ck_assert_msg(live_save(live, test_path("saved.json"), &err), "%s", err.text);
    ck_assert(!live->recording.unsaved);
    return test_shell("$BUILD/packsim run $TMP/saved.json %s", options);
}

static void assert_saved_file_passes(void)
{
    const struct test_output run = save_and_run("");
    ck_assert_msg(run.status == 0, "%s%s%s", run.out, run.err, test_read(test_path("saved.json")));
}

static void stop(void)
{
    live_free(live);
}

START_TEST(a_recording_passes_with_its_firmware_and_fails_with_one_that_does_not_protect)
{
    ck_assert(start(library_ids(&(struct library){.share = "models"}, &arena, "board").paths[_i],
                    NULL, NULL));
    order(ORDER_STEP);
    act("{\"force\": \"cell.3.voltage\", \"to\": \"3.75 V\"}");
    order(ORDER_STEP);
    expect("fet.charge off");
    expect("bms.protection.cell_overvoltage on");
    act("{\"release\": \"cell.3.voltage\"}");
    act("{\"load\": {\"current\": \"20 A\"}}");
    order(ORDER_STEP);
    expect("fet.charge on");
    assert_saved_file_passes();
    ck_assert_int_eq(save_and_run("--firmware $BUILD/tests/fixtures/closed.so").status, 1);
}

/* 12.8 V behind 10 mOhm and 10 uH into 10 mOhm: 640 A, with a time constant of 500 us. */
START_TEST(the_history_holds_a_short_circuit_as_the_closed_form_has_it)
{
    ck_assert(start(PLAIN_BOARD, "closed", NULL));
    order(ORDER_STEP);
    act("{\"fault\": \"short\", \"resistance\": \"10 mOhm\"}");
    ck_assert_uint_eq(live->n_faults, 1);
    order(ORDER_STEP);
    const struct history *current =
        &live->tracks[channel_find(&live->channels, "pack.current")].history;
    ck_assert_double_eq_tol(history_value(current, 10 * NS_PER_S - 1), 0, 1e-3);
    ck_assert_double_eq_tol(history_value(current, 10 * NS_PER_S + 500 * NS_PER_US),
                            -640 * (1 - exp(-1)), 6);
    act(compose_clear(&arena, live->which.board, live->faults[0].pack, live->faults[0].kind,
                      live->faults[0].place));
    ck_assert_uint_eq(live->n_faults, 0);
}

START_TEST(it_stops_just_after_the_next_trip)
{
    ck_assert(start("enjie-1103d", NULL, NULL));
    order(ORDER_STEP);
    live_set_pace(live, (struct pace){FLAT_OUT, .stops_at_trip = true});
    act("{\"fault\": \"short\", \"resistance\": \"20 mOhm\"}");
    order(ORDER_RUN);
    ck_assert_double_eq(live_named(live, "fet.discharge"), 0);
    const int64_t trip_ns = logged(&live->events, "fet.discharge off")->time_ns;
    ck_assert_int_eq(live->state.now_ns, trip_ns + 100 * NS_PER_US);
    /* The board's file gives its comparator 300 us. */
    ck_assert_double_eq_tol(to_seconds(trip_ns), 10.0003, 50e-6);
}

/* The firmware opens one FET and then the other. */
START_TEST(a_stop_shows_the_whole_trip_and_a_recording_that_ends_there_passes)
{
    ck_assert(start("enjie-1103d", NULL, NULL));
    order(ORDER_STEP);
    live_set_pace(live, (struct pace){FLAT_OUT, .stops_at_trip = true, .polls = true});
    act("{\"fault\": \"afe_dead\"}");
    order(ORDER_RUN);
    assert_saved_file_passes();
    assert_contains(test_read(test_path("saved.json")),
                    "\"fet.charge == off and fet.discharge == off\", \"within\": \"250 ms\"");
}

START_TEST(the_afe_is_chosen_on_a_board_without_a_factory_page)
{
    strcpy(setup.afe, "ltc6811");
    ck_assert_msg(
        start("examples/adapters/demo-board.json", "closed",
              _i == 0 ? NULL : "{\"steps\": [{\"expect\": \"fet.charge\", \"within\": \"1 s\"}]}"),
        "%s", err.text);
    ck_assert_str_eq(live->which.board->afe->name, "ltc6811");
    order(ORDER_STEP);
    ck_assert_int_eq(save_and_run("--firmware $BUILD/tests/fixtures/closed.so").status, 0);
    assert_contains(test_read(test_path("saved.json")), "// Recorded with --afe ltc6811.");
}

START_TEST(a_scenario_for_all_boards_is_opened_on_the_users_own)
{
    static const char *const boards[][2] = {{"all", "plain-board"}, {"enjie-1204", "enjie-1204"}};
    setup.insists_on_board = false;
    ck_assert(start(PLAIN_BOARD, "closed",
                    test_format("{\"board\": \"%s\", \"steps\": [{\"expect\": \"fet.charge\"}]}",
                                boards[_i][0])));
    ck_assert_str_eq(live->which.board->id, boards[_i][1]);
}

START_TEST(a_scenario_keeps_its_files_and_words_when_it_is_saved_elsewhere)
{
    test_shell("mkdir $TMP/other; sed s/limits/mine/ models/dbc/pylon.dbc >$TMP/my.dbc");
    ck_assert_msg(
        start("seplos-v3", NULL,
              "{\"description\": \"see a.json\", \"dbc\": \"my.dbc\", \"steps\": [{"
              "\"expect\": \"can.mine.charge_voltage_limit > 50 V\", \"within\": \"9 s\"}]}"),
        "%s", err.text);
    ck_assert(live_save(live, test_path("other/s.json"), &err));
    assert_contains(test_read(test_path("other/s.json")), "\"description\": \"see a.json\"");
    const struct test_output run = test_shell("$BUILD/packsim run $TMP/other/s.json");
    ck_assert_msg(run.status == 0, "%s%s", run.out, run.err);
}

START_TEST(a_bank_is_followed_a_pack_at_a_time_and_its_recording_passes)
{
    ck_assert(start("enjie-1204", NULL, TWO_PACKS));
    order(ORDER_RUN);
    act("{\"load\": {\"current\": \"20 A\"}}");
    show_pack(1);
    order(ORDER_STEP);
    ck_assert_double_eq_tol(live_named(live, "bms.ntc.1.temperature"), 35, 2);
    ck_assert(isnan(live_value(live, channel_find(&live->channels, "packs.1.bms.voltage"))));
    ck_assert_double_eq(live->state.circuit.load_value, 20);
    logged(&live->port, "from here on, pack 2");

    act("{\"fault\": \"packs.2.ntc_open\", \"ntc\": 1}");
    act("{\"force\": \"packs.2.cell.1.voltage\", \"to\": \"3.2 V\"}");
    order(ORDER_STEP);
    ck_assert(live->tracks[live_channel(live, "cell.1.voltage")].forced);
    expect("packs.2.fet.discharge off");
    show_pack(0);
    ck_assert(!live->tracks[live_channel(live, "cell.1.voltage")].forced);
    ck_assert(live->state.circuit.discharge_gate);
    ck_assert_double_eq_tol(live_named(live, "pack.current"), -20, 1e-3);
    ck_assert(!live_act(live, "{\"press\": \"button\"}", &err));

    const struct test_output run = save_and_run("");
    ck_assert_msg(run.status == 0, "%s%s", run.out, run.err);
    assert_contains(run.out, "packs.2.fet.discharge == off");
}

START_TEST(every_fault_of_the_table_can_be_injected_and_cleared)
{
    ck_assert(start("enjie-1103d", NULL, _i == 0 ? NULL : TWO_PACKS));
    if (_i == 1) {
        order(ORDER_RUN);
        show_pack(1);
    }
    size_t n_lasting = 0;
    for (const struct fault_kind *kind = fault_kinds; kind->name != NULL; kind++) {
        const char *typed[FAULT_MAX_AMOUNTS];
        for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
            typed[i] = isnan(kind->amounts[i].fallback) ? "2" : "";
        }
        const bool suits = live_act(
            live, compose_fault(&arena, live->which.board, live_pack(live), kind, 0, typed), &err);
        ck_assert_msg(suits || (kind->reach == ON_PACK_OF_BANK && _i == 0) ||
                          strstr(err.text, live->which.board->afe->name) != NULL,
                      "%s", err.text);
        live_settle(live);
        n_lasting += suits && !kind->momentary;
        ck_assert_uint_eq(live->n_faults, n_lasting);
    }
    for (; n_lasting > 0; n_lasting--) {
        act(compose_clear(&arena, live->which.board, live->faults[0].pack, live->faults[0].kind,
                          live->faults[0].place));
    }
    ck_assert_uint_eq(live->n_faults, 0);
}

/* The runner does not blame the firmware for SIGKILL. */
static const struct {
    const char *act, *cause;
    int status;
} misdeeds[] = {{"crash", "SIGSEGV", 1},
                {"spin", "endless loop", 1},
                {"_exit", "status 0", 1},
                {"killed", "Killed", 3}};

START_TEST(firmware_that_dies_leaves_a_recording_that_shows_it)
{
    setenv("MISBEHAVE", misdeeds[_i].act, 1);
    ck_assert(start(PLAIN_BOARD, "misbehave", NULL));
    act("{\"load\": {\"current\": \"5 A\"}}");
    order(ORDER_RUN);
    ck_assert_int_eq(live->phase, LIVE_ENDED);
    assert_contains(live->failure.text, misdeeds[_i].cause);
    ck_assert(!live_act(live, "{\"load\": \"off\"}", &err));
    ck_assert_int_eq(save_and_run("--firmware $BUILD/tests/fixtures/misbehave.so").status,
                     misdeeds[_i].status);
    assert_contains(test_read(test_path("saved.json")), "{\"load\": {\"current\": \"5 A\"}}");
}

START_TEST(a_crash_is_reached_by_a_recording_without_an_action)
{
    setenv("MISBEHAVE", "crash", 1);
    ck_assert(start(PLAIN_BOARD, "misbehave", NULL));
    order(ORDER_RUN);
    expect("fet.charge on");
    assert_contains(save_and_run("--firmware $BUILD/tests/fixtures/misbehave.so").out, "SIGSEGV");
}

START_TEST(a_bad_step_is_explained_and_not_recorded)
{
    ck_assert(start(PLAIN_BOARD, "closed", NULL));
    ck_assert(!live_act(live, "{\"force\": \"cell.9.voltage\", \"to\": \"3 V\"}", &err));
    ck_assert_str_eq(err.text, "cell 9 is not in this pack (use 1..4)");
    ck_assert(!live_act(live, "{\"wait\": \"1 s\"}", &err));
    act("{\"force\": \"cell.1.voltage\", \"to\": \"100 * pack.voltage\"}");
    assert_contains(live->refusal.text, "1280 V");
    order(ORDER_STEP);
    ck_assert_int_eq(live->phase, LIVE_OPEN);
    save_and_run("");
    ck_assert_ptr_null(strstr(test_read(test_path("saved.json")), "force"));
}

START_TEST(a_scenario_is_played_and_then_recorded_onto)
{
    ck_assert(start("enjie-1103d", NULL,
                    "{\"matrix\": {\"n\": [2]}, \"steps\": [{\"repeat\": \"${n}\", \"steps\": ["
                    "{\"expect\": \"fet.discharge\", \"within\": \"10 s\"}]}]}"));
    ck_assert(!live_act(live, "{\"load\": \"off\"}", &err));
    order(ORDER_RUN);
    ck_assert_int_eq(live->phase, LIVE_OPEN);
    ck_assert_int_eq(live->rows[1].state, ROW_DONE);
    act("{\"force\": \"ntc.fet.temperature\", \"to\": \"120 C\"}");
    order(ORDER_STEP);
    expect("fet.discharge off");
    assert_saved_file_passes();
}

START_TEST(a_step_that_fails_stops_the_bench_and_says_what_was_seen)
{
    ck_assert(
        start(PLAIN_BOARD, "closed",
              "{\"steps\": [{\"wait\": \"1 s\"},\n"
              "{\"expect\": \"pack.voltage < 10 V\", \"within\": \"2 s\"}, {\"wait\": \"1 s\"}]}"));
    order(ORDER_RUN);
    ck_assert_int_eq(live->rows[0].state, ROW_DONE);
    ck_assert_int_eq(live->rows[1].state, ROW_FAILED);
    ck_assert_int_eq(live->rows[2].state, ROW_AHEAD);
    ck_assert_int_eq(live->state.now_ns, 3 * NS_PER_S);
    assert_contains(live->failure.text, "Line 2");
    assert_contains(live->failure.text, "pack.voltage = 12.8 V");
}

START_TEST(a_failure_logs_each_thing_that_holds_a_fet_off)
{
    ck_assert(start("seplos-v3", "scripted",
                    "{\"steps\": [{\"expect\": \"fet.charge\", \"within\": \"1 s\"}]}"));
    order(ORDER_RUN);
    ck_assert_str_eq(logged(&live->events, "MCU's pin")->text,
                     "both FETs are off: the board's wiring needs the MCU's pin for the gate, "
                     "which is off");
    logged(&live->events, "both FETs are off: the AFE is in FET test mode");
    logged(&live->events, "fet.discharge is also held off: the AFE's DDSG Pin Config");
}

/* Pauses and slices of time must not show in what is measured. */
START_TEST(a_scenario_ends_at_the_same_instant_as_under_packsim_run)
{
    ck_assert(start("enjie-1103d", NULL,
                    test_read("scenarios/voltage/overvoltage-release-by-discharge.json")));
    live_set_pace(live, (struct pace){FLAT_OUT, .stops_at_trip = true});
    while (live->phase == LIVE_PLAYING) {
        order(ORDER_RUN);
    }
    ck_assert_int_eq(live->phase, LIVE_OPEN);
    const struct test_output run = test_shell("$BUILD/packsim run $TMP/in.json --board enjie-1103d "
                                              "--trace $TMP/t.csv >&2 && tail -n 1 $TMP/t-1.csv");
    ck_assert_double_eq_tol(strtod(run.out, NULL), to_seconds(live->state.now_ns), 1e-6);
}

static double overvoltage_limit(void)
{
    const int cell = channel_find(&live->channels, "cell.1.voltage");
    const struct limits limits = channel_limits(&live->figures[0], &live->channels.items[cell]);
    return limits_nearest(&limits, true);
}

START_TEST(a_written_parameter_moves_the_limit_and_a_refused_one_does_not)
{
    ck_assert(start("enjie-1103d", NULL, NULL));
    order(ORDER_STEP);
    act("{\"parameter\": \"protection.cell_overvoltage.trip\", \"to\": \"9 V\"}");
    order(ORDER_STEP);
    assert_contains(live->refusal.text, "refuse");
    ck_assert_double_eq_tol(overvoltage_limit(), 3.65, 1e-9);
    act("{\"parameter\": \"protection.cell_overvoltage.trip\", \"to\": \"3.6 V\"}");
    order(ORDER_STEP);
    ck_assert_double_eq_tol(overvoltage_limit(), 3.6, 1e-9);
    act("{\"force\": \"cell.1.voltage\", \"to\": \"3.625 V\"}");
    order(ORDER_STEP);
    expect("fet.charge off");
    assert_saved_file_passes();
}

START_TEST(actions_and_polls_go_on_while_the_parameters_are_read)
{
    ck_assert(start("enjie-1103d", NULL, NULL));
    order(ORDER_STEP);
    order(ORDER_PARAMETERS);
    act("{\"load\": {\"current\": \"20 A\"}}");
    order(ORDER_STEP);
    ck_assert(live->reads_parameters);
    ck_assert_double_eq_tol(live_named(live, "bms.current"), -20, 0.3);
    while (live->reads_parameters) {
        order(ORDER_STEP);
    }
    ck_assert_uint_gt(live->parameters.count, 100);
    ck_assert_double_eq_tol(overvoltage_limit(), 3.65, 1e-9);
}

START_TEST(traffic_is_put_into_words)
{
    ck_assert(start("enjie-1103d", NULL, NULL));
    order(ORDER_STEP);
    ck_assert_int_eq(logged(&live->port, "42 00  read status")->kind, ENTRY_REQUEST);
    ck_assert_int_eq(logged(&live->port, "voltage 52.")->kind, ENTRY_REPLY);
    logged(&live->bus, "Cell");
    for (int second = 0; second < 5; second++) {
        order(ORDER_STEP);
    }
    logged(&live->port, "CAN 351#30029001C201D001  limits: charge_voltage_limit 56 V");
    for (size_t i = 1; i < log_count(&live->port); i++) {
        ck_assert_int_le(log_entry(&live->port, i - 1)->time_ns,
                         log_entry(&live->port, i)->time_ns);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, stop);
    tcase_add_loop_test(
        tests, a_recording_passes_with_its_firmware_and_fails_with_one_that_does_not_protect, 0, 5);
    tcase_add_test(tests, the_history_holds_a_short_circuit_as_the_closed_form_has_it);
    tcase_add_test(tests, it_stops_just_after_the_next_trip);
    tcase_add_loop_test(tests, every_fault_of_the_table_can_be_injected_and_cleared, 0, 2);
    tcase_add_test(tests, a_bank_is_followed_a_pack_at_a_time_and_its_recording_passes);
    tcase_add_loop_test(tests, firmware_that_dies_leaves_a_recording_that_shows_it, 0,
                        COUNT_OF(misdeeds));
    tcase_add_test(tests, a_crash_is_reached_by_a_recording_without_an_action);
    tcase_add_test(tests, a_stop_shows_the_whole_trip_and_a_recording_that_ends_there_passes);
    tcase_add_loop_test(tests, the_afe_is_chosen_on_a_board_without_a_factory_page, 0, 2);
    tcase_add_loop_test(tests, a_scenario_for_all_boards_is_opened_on_the_users_own, 0, 2);
    tcase_add_test(tests, a_scenario_keeps_its_files_and_words_when_it_is_saved_elsewhere);
    tcase_add_test(tests, a_bad_step_is_explained_and_not_recorded);
    tcase_add_test(tests, a_scenario_is_played_and_then_recorded_onto);
    tcase_add_test(tests, a_failure_logs_each_thing_that_holds_a_fet_off);
    tcase_add_test(tests, a_step_that_fails_stops_the_bench_and_says_what_was_seen);
    tcase_add_test(tests, a_written_parameter_moves_the_limit_and_a_refused_one_does_not);
    tcase_add_test(tests, actions_and_polls_go_on_while_the_parameters_are_read);
    tcase_add_test(tests, a_scenario_ends_at_the_same_instant_as_under_packsim_run);
    tcase_add_test(tests, traffic_is_put_into_words);
}
