#include "sim/run/player.h"

#include "sim/bench/pins.h"
#include "sim/run/actions.h"
#include "sim/run/parameter.h"
#include "sim/scenario/step_walk.h"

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

static void set_buttons(struct bank *bank, const struct step *step, bool pressed)
{
    for (int i = 0; i < bank->n_packs; i++) {
        if (step_acts_on(step, i)) {
            pins_set_inputs(bank->benches[i], PIN_BUTTON, pressed);
        }
    }
    bank_apply(bank);
}

static void play_press(struct session *session, const struct step *step)
{
    struct bank *bank = session->bank;
    timeline_add(bank->timeline, bank->now_ns, "%s", step->text);
    set_buttons(bank, step, true);
    if (session_is_playing(session)) {
        session_run_until(session, bank->now_ns + step->duration_ns);
    }
    if (session_is_playing(session)) {
        set_buttons(bank, step, false);
    }
}

static bool play_parameter(struct session *session, const struct step *step, double value,
                           struct error *err)
{
    for (int i = 0; i < session->n_ports; i++) {
        struct host_channel channel = session_channel_to(session, i);
        struct bench *bench = session->ports[i].bench;
        if (!step_acts_on(step, i)) {
            continue;
        }
        if (!parameter_play(step, value, &channel, err)) {
            bank_name_pack(bench, err);
            return false;
        }
        if (step->parameter_use == PARAMETER_WRITE) {
            host_link_note_parameter(bench, step->parameter, value);
        }
    }
    return true;
}

/* Returns the verdict that a failure deserves, and VERDICT_UNDECIDED if there was none. */
static enum verdict try_action(struct session *session, const struct step *step, struct error *err)
{
    struct bank *bank = session->bank;
    const struct expr_context context = judge_context(&session->judge);
    double values[FAULT_MAX_AMOUNTS] = {0};
    session_read_afresh(session, action_pages(step));
    if (!session_is_playing(session)) {
        return VERDICT_UNDECIDED;
    }
    const struct bench *mute = host_link_find_failed(bank, action_pages(step));
    if (mute != NULL) {
        *err = mute->host->trouble;
        bank_name_pack(mute, err);
        return VERDICT_FAILED;
    }
    if (!action_values(step, &context, values, err)) {
        return VERDICT_BAD_INPUT;
    }
    timeline_add(bank->timeline, bank->now_ns, "%s", step->text);
    if (step->kind != STEP_PARAMETER) {
        action_apply(step, bank, values);
    } else if (!play_parameter(session, step, values[0], err)) {
        return VERDICT_FAILED;
    }
    for (int i = 0; i < session->n_ports; i++) {
        host_link_readdress(session->ports[i].view, session->ports[i].bench);
    }
    return VERDICT_UNDECIDED;
}

static void play_action(struct session *session, const struct step *step)
{
    struct error err;
    const enum verdict verdict = try_action(session, step, &err);
    if (verdict != VERDICT_UNDECIDED) {
        session->outcome->parameter_failed =
            step->kind == STEP_PARAMETER && session_is_playing(session);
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

static void prepare_target(struct session *session, const struct step *step)
{
    struct error err;
    if (!step_has_body(step) && !target_before_step(session, step, false, &err)) {
        session->outcome->parameter_failed = session_is_playing(session);
        judge_end(&session->judge, VERDICT_FAILED, "%s", err.text);
    }
}

static void announce(const struct session *session, const struct step *step, bool ended)
{
    if (session->hooks->on_step != NULL) {
        session->hooks->on_step(session->hooks->context, step, ended);
    }
}

static void play_block(struct session *session, const struct block *block, bool may_recur)
{
    for (size_t i = 0; i < block->count && session_is_playing(session); i++) {
        const struct step *step = session->outcome->step = &block->steps[i];
        session->outcome->time_ns = session->outcome->step_began_ns = session->bank->now_ns;
        prepare_target(session, step);
        announce(session, step, false);
        switch (step->kind) {
        case STEP_WAIT:
            session_run_until(session, session->bank->now_ns + step->duration_ns);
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
    if (session_is_playing(session) && session->hooks->on_last_step != NULL) {
        session->hooks->on_last_step(session->hooks->context);
    }
}

/* Pins, counts and currents are off or 0 until the firmware has run, whatever it would do. */
static bool reads_the_board(const struct formula *condition)
{
    bool reads = false;
    for (size_t i = 0; i < condition->n_mentions; i++) {
        const struct signal_kind *kind = condition->mentions[i]->signal.kind;
        reads = reads || condition->mentions[i]->op == OP_LOGGED ||
                (kind != NULL && kind->set == NULL &&
                 (kind->range.measure == MEASURE_SWITCH || kind->range.measure == MEASURE_COUNT ||
                  kind->range.measure == MEASURE_CURRENT));
    }
    return reads;
}

static bool has_stimulus(const struct block *block)
{
    bool has = false;
    for (const struct step *step = block->steps; step < block->steps + block->count; step++) {
        has = has || step_is_action(step) || (step->repeats > 0 && has_stimulus(&step->body));
    }
    return has;
}

/* FETs that are on at time 0 are the firmware's own doing, but no answer to a stimulus. */
static bool judges_a_response(const struct scenario *scenario, const struct circuit_inputs *in)
{
    bool reads = false;
    for (size_t i = 0; i < scenario->n_always; i++) {
        reads = reads || reads_the_board(scenario->always[i]);
    }
    for (size_t i = 0; i < scenario->n_expectations; i++) {
        reads = reads || reads_the_board(scenario->expectations[i]->condition);
    }
    return reads && (!(in->charge_gate || in->discharge_gate) || has_stimulus(&scenario->body));
}

void play_case(const struct scenario *scenario, const struct play_options *options,
               struct outcome *outcome)
{
    struct session *session = session_open(scenario, options, outcome);
    play_body(session);
    const struct bench *bench = session->bank->benches[0];
    const int64_t now_ns = session->bank->now_ns;
    const int64_t start_ns = bench->has_cpu ? bench->board->boot_delay_ns : 0;
    if (options->refuses_time_0 && now_ns <= start_ns &&
        judges_a_response(scenario, &bench->pack.in)) {
        judge_end(&session->judge, VERDICT_BAD_INPUT,
                  "the case ended %s, before the firmware had run, so it proves nothing; "
                  "start with {\"expect\": \"fet.charge and fet.discharge\", \"within\": \"10 s\"}",
                  now_ns == 0 ? "at time 0" : "within mcu.boot_delay");
    }
    if (session->hooks->poll != NULL && session_is_playing(session)) {
        session_run_until(session, NEVER);
    }
    session_close(session);
}
