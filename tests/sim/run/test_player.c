/* A model that stops being a number. No scenario file can ask for that, so a step is altered. */
#include "sim/run/player.h"
#include "sim/targets/host_kind.h"
#include "tests/support/test.h"

static const char *const endings[] = {
    "{\"expect\": \"not fet.charge\", \"for\": \"1 s\"}",
    "{\"expect\": \"time > 0.5 s\", \"within\": \"1 s\"}",
    "{\"wait\": \"1 s\"}",
};

/* The MCU is held in reset, so no firmware is needed. */
START_TEST(a_nan_in_the_model_is_an_error_of_the_bench)
{
    static struct arena arena;
    const struct library library = {.share = "models"};
    struct error err = {""};
    const struct board *board =
        board_load(&library, &arena, "tests/fixtures/plain-board.json", (struct location){0}, &err);
    const struct json *document =
        json_parse(&arena, "f",
                   test_format("{\"always\": \"not fet.charge\", \"steps\": ["
                               "{\"fault\": \"mcu_reset\", \"for\": \"1 h\"},"
                               "{\"set\": \"ambient.temperature\", \"to\": \"0 C\"}, %s]}",
                               endings[_i]),
                   &err);
    const struct scenario *scenario = scenario_compile(&arena, &library, document, board, &err);
    ck_assert_msg(scenario != NULL, "%s", err.text);
    scenario->body.steps[1].amounts[0] = (struct amount){.fallback = NAN};
    struct outcome *outcome = arena_alloc(&arena, outcome_size(scenario));
    play_case(scenario, &(struct play_options){.target = &host_kind, .firmware_path = ""}, outcome);
    ck_assert_int_eq(outcome->verdict, VERDICT_BROKEN);
    assert_contains(outcome->cause, "NaN");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_nan_in_the_model_is_an_error_of_the_bench, 0, COUNT_OF(endings));
}
