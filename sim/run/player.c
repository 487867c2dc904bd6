#include "sim/run/player.h"

#include "sim/bench/host_link.h"
#include "sim/host/guard.h"
#include "sim/host/mcu.h"
#include "sim/report/trace.h"
#include "sim/run/actions.h"
#include "sim/run/judge.h"
#include "sim/run/parameter.h"

struct player {
    struct outcome *outcome;
    struct judge judge;
    struct trace *trace; /* NULL without one */
    const struct audience *audience;
    int64_t audience_due_ns;
    bool steps_are_over;
    struct host_view host;
    struct mcu mcu;
    struct bench bench;
};

static bool observe(void *context, const struct bench *bench)
{
    struct player *player = context;
    if (player->trace != NULL) {
        trace_sample(player->trace, bench);
    }
    return !player->steps_are_over && judge_observe(&player->judge);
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

static void attend(struct player *player)
{
    const struct audience *audience = player->audience;
    if (audience != NULL && player->bench.now_ns >= player->audience_due_ns &&
        !audience->attend(audience->context, &player->bench, !host_link_is_active(&player->host),
                          &player->audience_due_ns)) {
        judge_end(&player->judge, player->steps_are_over ? VERDICT_PASSED : VERDICT_SKIPPED, "%s",
                  "");
    }
}

/* Runs to until_ns, or to an earlier instant at which the judge, the host port or the audience has
 * something to do. pages are polled beside the judge's. */
static void advance(struct player *player, int64_t until_ns, unsigned pages)
{
    struct host_view *host = &player->host;
    host->wanted = player->steps_are_over ? 0 : pages | judge_pages(&player->judge);
    host->align_ns = judge_reading_ns(&player->judge);
    const bool uses_port = host_link_is_active(host);
    if (uses_port) {
        until_ns = earlier(until_ns, host_link_due_ns(host, &player->bench));
    }
    if (!mcu_run(&player->mcu, earlier(until_ns, player->audience_due_ns))) {
        judge_end(&player->judge, VERDICT_FAILED, "%s", player->mcu.failure.text);
        return;
    }
    if (uses_port) {
        host_link_run(host, &player->bench);
        observe(player, &player->bench);
    }
    attend(player);
}

static void run_until(struct player *player, int64_t until_ns)
{
    do {
        advance(player, until_ns, 0);
    } while (is_playing(player) && player->bench.now_ns < until_ns);
}

static void read_afresh(struct player *player, unsigned pages)
{
    const int64_t from_ns = player->bench.now_ns;
    while (is_playing(player) && !host_view_has_asked(&player->host, pages, from_ns)) {
        advance(player, NEVER, pages);
    }
}

static void await_client(struct player *player)
{
    while (is_playing(player) && host_client_is_busy(&player->host.client)) {
        advance(player, NEVER, 0);
    }
}

/* The polls get a turn before each request, so that what the judge watches does not go stale. */
static bool carry(void *context, const struct host_message *request, int attempts,
                  struct error *err)
{
    struct player *player = context;
    read_afresh(player, judge_pages(&player->judge));
    await_client(player);
    host_client_ask(&player->host.client, request, attempts);
    await_client(player);
    return is_playing(player) || fail_with(err, "the case has ended");
}

static void play_expectation(struct player *player, const struct step *step, bool may_recur)
{
    judge_open(&player->judge, step, may_recur);
    while (is_playing(player) && player->judge.open != NULL) {
        advance(player, judge_next_ns(&player->judge), 0);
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
    struct bench *bench = &player->bench;
    struct host_channel channel = {&player->host.client, carry, player};
    const struct expr_context context = judge_context(&player->judge);
    double values[FAULT_MAX_AMOUNTS] = {0};
    struct error err;
    read_afresh(player, action_pages(step));
    if (host_view_has_failed(&player->host, action_pages(step))) {
        judge_end(&player->judge, VERDICT_FAILED, "%s", player->host.trouble.text);
    } else if (!action_values(step, &context, values, &err)) {
        judge_end(&player->judge, VERDICT_BAD_INPUT, "%s", err.text);
    }
    if (!is_playing(player)) {
        return;
    }
    timeline_add(bench->timeline, bench->now_ns, "%s", step->text);
    if (step->kind != STEP_PARAMETER) {
        action_apply(step, bench, values);
    } else if (!parameter_play(step, values[0], &channel, &err)) {
        judge_end(&player->judge, VERDICT_FAILED, "%s", err.text);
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

/* An "always" condition on bms.* has yet to be confirmed for the last instant. */
static void play_ending(struct player *player)
{
    const struct audience *audience = player->audience;
    read_afresh(player, judge_pages(&player->judge));
    if (audience == NULL || !is_playing(player)) {
        return;
    }
    player->steps_are_over = true;
    if (audience->on_last_step != NULL) {
        audience->on_last_step(audience->context);
    }
    run_until(player, NEVER);
}

static bool set_up(struct player *player, struct arena *arena, const struct play_options *options,
                   struct error *err)
{
    struct bench *bench = &player->bench;
    const struct scope *scope = &player->judge.scenario->scope;
    if (options->trace_path != NULL &&
        (player->trace = trace_open(arena, options->trace_path, bench, scope->reported,
                                    scope->n_reported, err)) == NULL) {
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
    player->audience = options->audience;
    player->audience_due_ns = options->audience != NULL ? 0 : NEVER;
    bench_init(&player->bench, scenario->scope.board, start, &outcome->timeline);
    host_link_open(&player->host, &player->bench);
    judge_init(&player->judge, &arena, scenario, &player->bench, outcome);
    if (!set_up(player, &arena, options, &err)) {
        judge_end(&player->judge, VERDICT_BROKEN, "%s", err.text);
    } else if (is_playing(player)) {
        observe(player, &player->bench);
        play_block(player, &scenario->body, false);
        play_ending(player);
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
