/* How actions and picked responses are spelled as steps. Expected texts have ' for ". */
#include <string.h>

#include "sim/live/recording/compose.h"
#include "sim/live/recording/json_text.h"
#include "sim/live/recording/recording.h"
#include "tests/support/test.h"

static const struct channel fet = {.name = {"fet.charge"}};
static const struct channel flag = {.name = {"bms.fault.afe"}, .reported = true};
static struct recording recording;

static const char *unquoted(const char *json)
{
    char *text = arena_format(&recording.arena, "%s", json);
    for (char *at = text; (at = strchr(at, '"')) != NULL;) {
        *at = '\'';
    }
    return text;
}

static const char *spelled(void)
{
    const struct recorded_steps steps = recording_steps(&recording, &recording.arena, NULL);
    const char *text = "";
    for (size_t i = 0; i < steps.count; i++) {
        text = test_format("%s%s", text, unquoted(steps.items[i].json));
    }
    return text;
}

static void pick(const struct channel *channel, bool on, double time_s, double previous_s)
{
    recording_toggle(&recording, &(struct response){channel, on, to_ns(time_s), to_ns(previous_s),
                                                    recording.n_actions});
}

START_TEST(waits_between_actions_are_exact)
{
    recording_add(&recording, "{a}", 0);
    recording_add(&recording, "{b}", 3470 * NS_PER_MS);
    recording_add(&recording, "{c}", 3470 * NS_PER_MS + 1);
    recording_add(&recording, "{d}", 7203470 * NS_PER_MS + 1);
    ck_assert_str_eq(spelled(),
                     "{a}{'wait': '3.47 s'}{b}{'wait': '0.001 us'}{c}{'wait': '7200 s'}{d}");
}

/* 80 % of 314.7 us is 251.8 us and 120 % is 377.6 us; each is rounded outwards. */
START_TEST(a_response_gets_a_window_of_a_fifth_either_way)
{
    recording_add(&recording, "{a}", NS_PER_S);
    pick(&fet, false, 1.0003147, 0.5);
    recording_add(&recording, "{b}", 3 * NS_PER_S);
    ck_assert_str_eq(spelled(),
                     "{'wait': '1 s'}{a}"
                     "{'expect': 'fet.charge == off', 'after': '250 us', 'within': '380 us'}"
                     "{'wait': '2 s'}{b}");
}

START_TEST(responses_to_one_action_count_from_a_mark_in_the_order_of_time)
{
    recording_add(&recording, "{a}", 0);
    pick(&flag, true, 2, -1);
    pick(&fet, false, 1, -1);
    ck_assert_str_eq(
        spelled(),
        "{'mark': 'action 1'}{a}"
        "{'expect': 'fet.charge == off', 'since': 'action 1', 'after': '800 ms', 'within': '1.2 s'}"
        "{'expect': 'bms.fault.afe == on', 'since': 'action 1', 'within': '3.4 s'}");
}

START_TEST(a_return_is_looked_for_only_once_the_signal_has_left)
{
    recording_add(&recording, "{a}", 0);
    pick(&fet, true, 60, 10);
    ck_assert_str_eq(
        spelled(),
        "{'mark': 'action 1'}{a}{'wait': '35 s'}"
        "{'expect': 'fet.charge == on', 'since': 'action 1', 'after': '48 s', 'within': '72 s'}");
    pick(&fet, true, 60, 10);
    ck_assert_str_eq(spelled(), "{a}");
}

START_TEST(the_action_after_a_polled_response_keeps_its_instant)
{
    recording_add(&recording, "{a}", NS_PER_S);
    pick(&flag, true, 3, -1);
    recording_add(&recording, "{b}", 11 * NS_PER_S);
    ck_assert_str_eq(spelled(),
                     "{'wait': '1 s'}{'mark': 'action 1'}{a}"
                     "{'expect': 'bms.fault.afe == on', 'since': 'action 1', 'within': '3.4 s'}"
                     "{'expect': 'time >= 0 s', 'since': 'action 1', 'for': '10 s'}{b}");
}

static const char *const typings[][2] = {
    {"3.7", "{'to': '3.7 V'}"},
    {" 3700 mV ", "{'to': '3700 mV'}"},
    {"spec.x + 1 V", "{'to': 'spec.x + 1 V'}"},
    {"1\"}, {\\", "{'to': '1\\'}, {\\\\'}"},
    {"  ", "{}"},
};

START_TEST(a_bare_number_gets_its_unit_and_typed_text_stays_text)
{
    ck_assert_str_eq(unquoted(COMPOSE(&recording.arena, {"to", typings[_i][0], MEASURE_VOLTAGE})),
                     typings[_i][1]);
}

START_TEST(a_file_is_named_as_seen_from_the_saved_one)
{
    test_shell("mkdir -p $TMP/ab/c $TMP/a; touch $TMP/a/x.csv");
    const char *file = test_path("a/x.csv");
    ck_assert_str_eq(path_from(&recording.arena, test_path("ab/c/s.json"), file), "../../a/x.csv");
    ck_assert_str_eq(path_from(&recording.arena, test_path("a/s.json"), file), "./x.csv");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, waits_between_actions_are_exact);
    tcase_add_test(tests, a_response_gets_a_window_of_a_fifth_either_way);
    tcase_add_test(tests, responses_to_one_action_count_from_a_mark_in_the_order_of_time);
    tcase_add_test(tests, a_return_is_looked_for_only_once_the_signal_has_left);
    tcase_add_loop_test(tests, a_bare_number_gets_its_unit_and_typed_text_stays_text, 0,
                        COUNT_OF(typings));
    tcase_add_test(tests, the_action_after_a_polled_response_keeps_its_instant);
    tcase_add_test(tests, a_file_is_named_as_seen_from_the_saved_one);
}
