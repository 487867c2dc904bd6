#include "sim/run/player.h"

#include "sim/host/guard.h"
#include "sim/host/mcu.h"
#include "sim/report/trace.h"
#include "sim/run/actions.h"
#include "sim/run/judge.h"

struct player {
    struct outcome *outcome;
    struct judge judge;
    struct trace *trace; /* NULL without one */
    struct mcu mcu;
    struct bench bench;
};

static bool observe(void *context, const struct bench *bench)
{
    struct player *player = context;
    if (player->trace != NULL) {
        trace_sample(player->trace, bench);
    }
    return judge_observe(&player->judge);
}

static bool is_playing(struct player *player)
{
    if (player->bench.diverged) {
        judge_end(&player->judge, VERDICT_BROKEN,
                  "the pack model holds a NaN or an infinity; check the cell file and the last "
                  "steps for values that are not physical");
    }
    return player->outcome->verdict == VERDICT_UNDECIDED;
}

static void run_until(struct player *player, int64_t until_ns)
{
    if (!mcu_run(&player->mcu, until_ns)) {
        judge_end(&player->judge, VERDICT_FAILED, "%s", player->mcu.failure.text);
    }
}

static void play_expectation(struct player *player, const struct step *step, bool may_recur)
{
    judge_open(&player->judge, step, may_recur);
    while (is_playing(player) && player->judge.open != NULL) {
        run_until(player, judge_next_ns(&player->judge));
        if (is_playing(player)) {
            judge_reached(&player->judge);
        }
    }
}

static void play_press(struct player *player, const struct step *step)
{
    struct bench *bench = &player->bench;
    timeline_add(bench->timeline, bench->now_ns, "%s", step->text);
    bench->button = true;
    bench_apply(bench);
    if (is_playing(player)) {
        run_until(player, bench->now_ns + step->duration_ns);
    }
    if (is_playing(player)) {
        bench->button = false;
        bench_apply(bench);
    }
}

static void play_action(struct player *player, const struct step *step)
{
    const struct expr_context context = judge_context(&player->judge);
    struct error err;
    if (!action_apply(step, &player->bench, &context, &err)) {
        judge_end(&player->judge, VERDICT_BAD_INPUT, "%s", err.text);
    }
}

static void play_block(struct player *player, const struct block *block, bool may_recur)
{
    for (size_t i = 0; i < block->count && is_playing(player); i++) {
        const struct step *step = player->outcome->step = &block->steps[i];
        player->outcome->time_ns = player->bench.now_ns;
        switch (step->kind) {
        case STEP_WAIT:
            run_until(player, player->bench.now_ns + step->duration_ns);
            break;
        case STEP_PRESS:
            play_press(player, step);
            break;
        case STEP_EXPECT:
            play_expectation(player, step, may_recur);
            break;
        case STEP_MARK:
            judge_mark(&player->judge, step);
            break;
        case STEP_REPEAT:
        case STEP_IF:
            for (int64_t left = step->repeats; left > 0; left--) {
                play_block(player, &step->body, may_recur || left > 1);
            }
            break;
        default:
            play_action(player, step);
        }
    }
}

static bool set_up(struct player *player, struct arena *arena, const struct play_options *options,
                   struct error *err)
{
    struct bench *bench = &player->bench;
    if (options->trace_path != NULL &&
        (player->trace = trace_open(arena, options->trace_path, bench, err)) == NULL) {
        return false;
    }
    bench->observer = (struct bench_observer){observe, player};
    return mcu_init(&player->mcu, bench, options->firmware_path, &player->outcome->in_firmware,
                    err) &&
           guard_start(err);
}

void play_case(const struct scenario *scenario, const struct play_options *options,
               struct outcome *outcome)
{
    struct arena arena = {0};
    struct player *player = arena_alloc(&arena, sizeof *player);
    struct bench_start start = scenario->start;
    struct error err;
    start.seed = options->seed;
    player->outcome = outcome;
    bench_init(&player->bench, scenario->scope.board, start, &outcome->timeline);
    judge_init(&player->judge, &arena, scenario, &player->bench, outcome);
    if (!set_up(player, &arena, options, &err)) {
        judge_end(&player->judge, VERDICT_BROKEN, "%s", err.text);
    } else if (is_playing(player)) {
        observe(player, &player->bench);
        play_block(player, &scenario->body, false);
    }
    guard_stop();
    const bool passed = is_playing(player);
    /* A failure matters more than its lost trace, but a pass must not hide one. */
    if (player->trace != NULL && !trace_close(player->trace, &err)) {
        judge_end(&player->judge, VERDICT_BROKEN, "%s", err.text);
    } else if (passed) {
        judge_end(&player->judge, VERDICT_PASSED, "%s", "");
    }
    outcome->finished = true;
    mcu_free(&player->mcu);
    bench_free(&player->bench);
    arena_free(&arena);
}
