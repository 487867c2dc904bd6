#include "sim/run/player.h"

#include "sim/run/actions.h"
#include "sim/run/parameter.h"

static void play_expectation(struct session *session, const struct step *step, bool may_recur)
{
    judge_open(&session->judge, step, may_recur);
    while (session_is_playing(session) && session->judge.open != NULL) {
        session_advance(session, judge_next_ns(&session->judge), 0);
        if (session_is_playing(session)) {
            judge_reached(&session->judge);
        }
    }
}

static void play_press(struct session *session, const struct step *step)
{
    struct bench *bench = &session->bench;
    timeline_add(bench->timeline, bench->now_ns, "%s", step->text);
    bench->button = true;
    bench_apply(bench);
    if (session_is_playing(session)) {
        session_run_until(session, bench->now_ns + step->duration_ns);
    }
    if (session_is_playing(session)) {
        bench->button = false;
        bench_apply(bench);
    }
}

/* Returns the verdict that a failure deserves, and VERDICT_UNDECIDED if there was none. */
static enum verdict try_action(struct session *session, const struct step *step, struct error *err)
{
    struct bench *bench = &session->bench;
    struct host_channel channel = session_channel(session);
    const struct expr_context context = judge_context(&session->judge);
    double values[FAULT_MAX_AMOUNTS] = {0};
    session_read_afresh(session, action_pages(step));
    if (!session_is_playing(session)) {
        return VERDICT_UNDECIDED;
    }
    if (host_view_has_failed(&session->host, action_pages(step))) {
        *err = session->host.trouble;
        return VERDICT_FAILED;
    }
    if (!action_values(step, &context, values, err)) {
        return VERDICT_BAD_INPUT;
    }
    timeline_add(bench->timeline, bench->now_ns, "%s", step->text);
    if (step->kind == STEP_PARAMETER) {
        return parameter_play(step, values[0], &channel, err) ? VERDICT_UNDECIDED : VERDICT_FAILED;
    }
    action_apply(step, bench, values);
    return VERDICT_UNDECIDED;
}

static void play_action(struct session *session, const struct step *step)
{
    struct error err;
    const enum verdict verdict = try_action(session, step, &err);
    if (verdict != VERDICT_UNDECIDED) {
        judge_end(&session->judge, verdict, "%s", err.text);
    }
}

bool play_extra_step(struct session *session, const struct step *step, struct error *err)
{
    if (step->kind == STEP_PRESS) {
        play_press(session, step);
        return true;
    }
    return try_action(session, step, err) == VERDICT_UNDECIDED;
}

static void announce(const struct session *session, const struct step *step, bool ended)
{
    if (session->audience->on_step != NULL) {
        session->audience->on_step(session->audience->context, step, ended);
    }
}

static void play_block(struct session *session, const struct block *block, bool may_recur)
{
    for (size_t i = 0; i < block->count && session_is_playing(session); i++) {
        const struct step *step = session->outcome->step = &block->steps[i];
        session->outcome->time_ns = session->outcome->step_began_ns = session->bench.now_ns;
        announce(session, step, false);
        switch (step->kind) {
        case STEP_WAIT:
            session_run_until(session, session->bench.now_ns + step->duration_ns);
            break;
        case STEP_PRESS:
            play_press(session, step);
            break;
        case STEP_EXPECT:
            play_expectation(session, step, may_recur);
            break;
        case STEP_MARK:
            judge_mark(&session->judge, step);
            break;
        case STEP_REPEAT:
        case STEP_IF:
            for (int64_t left = step->repeats; left > 0; left--) {
                play_block(session, &step->body, may_recur || left > 1);
            }
            break;
        default:
            play_action(session, step);
        }
        announce(session, step, true);
    }
}

void play_body(struct session *session)
{
    play_block(session, &session->scenario->body, false);
    /* An "always" condition on bms.* has yet to be confirmed for the last instant. */
    session_read_afresh(session, judge_pages(&session->judge));
    session->steps_are_over = true;
    if (session_is_playing(session) && session->audience->on_last_step != NULL) {
        session->audience->on_last_step(session->audience->context);
    }
}

void play_case(const struct scenario *scenario, const struct play_options *options,
               struct outcome *outcome)
{
    struct session *session = session_open(scenario, options, outcome);
    play_body(session);
    if (session->audience->attend != NULL && session_is_playing(session)) {
        session_run_until(session, NEVER);
    }
    session_close(session);
}
