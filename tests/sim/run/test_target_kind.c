/* A new kind of target needs an opener and nothing else, and whatever else it states is obeyed. */
#include "sim/bench/socket.h"
#include "sim/run/player.h"
#include "tests/support/test.h"

/* An MCU that turns the charge FET on, and does no more. */
static struct toy {
    struct target target;
    struct session *session;
    int n_opened;
    int n_closed;
    int n_steps;
} toy;

static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    (void)target;
    (void)err;
    socket_pin_write(toy.session->bank->benches[0], PACKSIM_PIN_CHARGE, true);
    bank_run(toy.session->bank, until_ns);
    return TARGET_RUNNING;
}

static void close_toy(struct target *target)
{
    (void)target;
    toy.n_closed++;
}

static struct target *open_toy(struct session *session, const struct play_options *options,
                               struct error *err)
{
    (void)options;
    (void)err;
    toy.target = (struct target){.run = run, .close = close_toy};
    toy.session = session;
    toy.n_opened++;
    return &toy.target;
}

static const struct outcome *play(const struct target_kind *kind, const char *expected)
{
    static struct arena arena;
    const struct library library = {.share = "models"};
    struct error err = {""};
    const struct board *board =
        board_load(&library, &arena, "tests/fixtures/plain-board.json", (struct location){0}, &err);
    const char *text = test_format("{\"steps\": [{\"repeat\": 2, \"steps\": [{\"wait\": \"1 s\"}]},"
                                   "{\"expect\": \"%s\"}]}",
                                   expected);
    const struct scenario *scenario =
        scenario_compile(&arena, &library, json_parse(&arena, "f", text, &err), board, &err);
    ck_assert_msg(scenario != NULL, "%s", err.text);
    struct outcome *outcome = arena_alloc(&arena, outcome_size(scenario));
    toy = (struct toy){0};
    play_case(scenario, &(struct play_options){.target = kind}, outcome);
    ck_assert_int_eq(toy.n_closed, toy.n_opened);
    return outcome;
}

START_TEST(a_kind_with_only_an_opener_is_judged_as_any_other)
{
    const struct target_kind kind = {.open = open_toy};
    ck_assert_int_eq(play(&kind, "fet.charge")->verdict, VERDICT_PASSED);
    ck_assert_int_eq(play(&kind, "fet.discharge")->verdict, VERDICT_FAILED);
}

static bool plays_nothing(const struct play_options *options, const struct scenario *scenario,
                          struct error *why)
{
    (void)options;
    (void)scenario;
    return fail_with(why, "too long");
}

static bool takes_no_board(const struct board *board, struct error *err)
{
    return fail_with(err, "not %s", board->id);
}

START_TEST(a_case_that_the_kind_refuses_is_never_opened)
{
    const struct outcome *outcome =
        play(&(struct target_kind){.open = open_toy, .can_play = plays_nothing}, "fet.charge");
    ck_assert(outcome->verdict == VERDICT_SKIPPED && toy.n_opened == 0);
    ck_assert_str_eq(outcome->cause, "too long");
    outcome = play(&(struct target_kind){.open = open_toy,
                                         .can_play = plays_nothing,
                                         .check_board = takes_no_board},
                   "fet.charge");
    ck_assert(outcome->verdict == VERDICT_BAD_INPUT && toy.n_opened == 0);
    ck_assert_str_eq(outcome->cause, "not plain-board");
}

static bool refuse_expectations(struct target *target, const struct step *step, bool is_extra,
                                struct error *err)
{
    (void)target;
    ck_assert(!is_extra);
    toy.n_steps++;
    return step->kind != STEP_EXPECT || fail_with(err, "no expectations");
}

START_TEST(the_kind_hears_each_step_without_a_body_and_may_fail_it)
{
    const struct outcome *outcome = play(
        &(struct target_kind){.open = open_toy, .before_step = refuse_expectations}, "fet.charge");
    ck_assert_int_eq(toy.n_steps, 3);
    ck_assert_int_eq(outcome->verdict, VERDICT_FAILED);
    ck_assert_str_eq(outcome->cause, "no expectations");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_kind_with_only_an_opener_is_judged_as_any_other);
    tcase_add_test(tests, a_case_that_the_kind_refuses_is_never_opened);
    tcase_add_test(tests, the_kind_hears_each_step_without_a_body_and_may_fail_it);
}
