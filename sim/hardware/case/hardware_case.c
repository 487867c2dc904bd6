#include "sim/hardware/case/hardware_case.h"

#include <stdio.h>

#include "sim/hardware/case/rehearsal.h"
#include "sim/hardware/case/restore.h"
#include "sim/hardware/case/skips.h"
#include "sim/hardware/case/undriven_ntcs.h"
#include "sim/hardware/dongle_target.h"

struct hardware_case {
    struct session *session;
    struct hardware_options options;
    struct audience front;
    const struct audience *behind;
    struct undriven_ntcs undriven;
    struct parameter_list originals;
    struct step_walk walk; /* its next step is the player's next */
    size_t n_rehearsed;    /* of the steps to come */
    struct step extra;     /* the latest that is not the scenario's */
    struct scenario of_extra;
    bool has_target;
    struct dongle_target dongle;
};

static void wait_for_the_dongle(struct hardware_case *self)
{
    struct session *session = self->session;
    const int64_t ready_ns = feed_ready_ns(&self->dongle.feed);
    struct lateness *lateness = &self->dongle.lateness;
    if (ready_ns > session->bank->now_ns) {
        lateness->steps_ns = later(lateness->steps_ns, ready_ns - session->bank->now_ns);
        session_run_until(session, ready_ns);
    }
}

static void send_ahead(struct hardware_case *self, struct burst burst)
{
    struct session *session = self->session;
    struct feed *feed = &self->dongle.feed;
    struct error err;
    if (burst.too_dense) {
        judge_end(&session->judge, VERDICT_SKIPPED,
                  "its steps follow each other too closely, for too long, to be sent ahead to the "
                  "dongle (at most %d changes in %s)",
                  FEED_AHEAD_SETS, duration_format(FEED_AHEAD_NS).text);
    } else if (!rehearse(feed, session->bank, &session->judge, &self->walk, burst,
                         feed_ready_ns(feed), &err)) {
        judge_end(&session->judge, VERDICT_BROKEN, "%s", err.text);
    } else {
        self->n_rehearsed = burst.n_steps;
        wait_for_the_dongle(self);
    }
}

/* In lock-step the dongle is ahead only if the physics has decided a step in the middle of a
 * stride. A step that does no more than watch the bench need not wait for it. */
static void keep_in_step(struct hardware_case *self, const struct step *step)
{
    const bool only_watches =
        step->kind == STEP_WAIT || (step->kind == STEP_EXPECT && step->condition->root->pages == 0);
    if (!self->dongle.feed.lock_step) {
        const struct burst burst =
            self->n_rehearsed == 0 ? burst_ahead(&self->walk) : (struct burst){0};
        if (burst.n_steps > 0) {
            send_ahead(self, burst);
        }
        self->n_rehearsed -= self->n_rehearsed > 0;
        step_walk_next(&self->walk);
    } else if (!only_watches) {
        wait_for_the_dongle(self);
    }
}

static bool prepare(struct hardware_case *self, const struct step *step, struct error *err)
{
    keep_in_step(self, step);
    return step->kind != STEP_PARAMETER || step->parameter_use == PARAMETER_COMPARE ||
           restore_remember(&self->originals, self->session, step->parameter, err);
}

bool hardware_case_lead_in(struct hardware_case *self, const struct step *step, struct error *err)
{
    self->extra = *step;
    self->of_extra.body = (struct block){&self->extra, 1};
    step_walk_start(&self->walk, &self->of_extra);
    return prepare(self, step, err);
}

static void on_step(void *context, const struct step *step, bool ended)
{
    struct hardware_case *self = context;
    struct error err;
    if (!ended && !step_has_body(step) && !prepare(self, step, &err)) {
        self->session->outcome->parameter_failed = session_is_playing(self->session);
        judge_end(&self->session->judge, VERDICT_FAILED, "%s", err.text);
    }
    if (self->behind->on_step != NULL) {
        self->behind->on_step(self->behind->context, step, ended);
    }
}

static bool observe(void *context, const struct bank *bank)
{
    struct hardware_case *self = context;
    struct error why;
    const bool is_tested = !self->session->steps_are_over || self->of_extra.body.count > 0;
    if (is_tested && !undriven_ntcs_are_idle(&self->undriven, bank->benches[0], &why)) {
        judge_end(&self->session->judge, VERDICT_SKIPPED, "%s", why.text);
    }
    return self->behind->observe != NULL && self->behind->observe(self->behind->context, bank);
}

static bool attend(void *context, struct bank *bank, bool host_port_is_free, int64_t *next_ns)
{
    struct hardware_case *self = context;
    const bool goes_on =
        self->behind->attend(self->behind->context, bank, host_port_is_free, next_ns);
    self->front.pages = self->behind->pages;
    return goes_on;
}

static void on_last_step(void *context)
{
    const struct hardware_case *self = context;
    self->behind->on_last_step(self->behind->context);
}

static void step_in_front(struct hardware_case *self)
{
    const struct audience *behind = self->behind = self->session->audience;
    self->front = *behind;
    self->front.context = self;
    self->front.on_step = on_step;
    self->front.observe = observe;
    self->front.attend = behind->attend != NULL ? attend : NULL;
    self->front.on_last_step = behind->on_last_step != NULL ? on_last_step : NULL;
    self->session->audience = &self->front;
}

static enum verdict start(struct hardware_case *self, struct error *err)
{
    struct session *session = self->session;
    struct bank *bank = session->bank;
    struct pin_map map;
    if (!pin_map_read(&map, bank->board, err)) {
        return VERDICT_BAD_INPUT;
    }
    self->undriven = undriven_ntcs_of(bank->board);
    if (!hardware_can_play(session->scenario, &map, &self->options, err) ||
        !undriven_ntcs_are_idle(&self->undriven, bank->benches[0], err)) {
        return VERDICT_SKIPPED;
    }
    const struct bank_observer observer = bank->observer;
    bank->observer = (struct bank_observer){0};
    self->has_target =
        dongle_target_open(&self->dongle, bank, &map, &self->options,
                           bank->benches[0]->afe.listener.hear != NULL ? LINK_LOG_BUS : 0, err);
    bank->observer = observer;
    session->target = &self->dongle.target;
    session->outcome->stops_run = !self->has_target;
    return self->has_target ? VERDICT_UNDECIDED : VERDICT_BROKEN;
}

struct hardware_case *hardware_case_open(struct session *session,
                                         const struct hardware_options *options)
{
    struct hardware_case *self = arena_alloc(&session->arena, sizeof *self);
    struct error err;
    self->session = session;
    self->options = *options;
    step_walk_start(&self->walk, session->scenario);
    const enum verdict verdict = start(self, &err);
    if (verdict != VERDICT_UNDECIDED) {
        judge_end(&session->judge, verdict, "%s", err.text);
    }
    step_in_front(self);
    return self;
}

/* Takes the place of any verdict that the case has. */
static void overrule(struct hardware_case *self, const char *lead, const struct error *why)
{
    struct outcome *outcome = self->session->outcome;
    outcome->verdict = VERDICT_BROKEN;
    outcome->time_ns = self->session->bank->now_ns;
    snprintf(outcome->cause, sizeof outcome->cause, "%s%.900s", lead, why->text);
}

void hardware_case_review(struct hardware_case *self)
{
    const struct outcome *outcome = self->session->outcome;
    const struct inverter_wire *inverter = &self->dongle.inverter;
    /* A lost frame can cause a failure as well as hide one. */
    if (inverter->has_failed && outcome->verdict != VERDICT_BROKEN) {
        overrule(self, "", &inverter->err);
    }
    /* Pins that nothing drives would pass any case that expects them to stay off. */
    if (!dongle_heard_the_board(&self->dongle.stats)) {
        judge_end(&self->session->judge, VERDICT_BROKEN,
                  "the board never spoke to its AFE, so the case proves nothing; check the wiring "
                  "with packsim doctor, and that the case outlasts the board's start");
    }
}

struct hardware_status hardware_case_status(const struct hardware_case *self)
{
    const struct dongle_target *dongle = &self->dongle;
    return (struct hardware_status){dongle->lateness, dongle_heard_the_board(&dongle->stats),
                                    dongle->feed.lock_step};
}

void hardware_case_close(struct hardware_case *self)
{
    struct outcome *outcome = self->session->outcome;
    struct error err;
    outcome->lateness = self->dongle.lateness;
    outcome->stops_run =
        outcome->stops_run || self->dongle.feed.link.is_lost || self->dongle.inverter.is_lost;
    hardware_case_review(self);
    if (self->originals.count == 0) {
        return;
    }
    if (!outcome->stops_run &&
        restore_parameters(self->originals, self->session->bank->board, &self->options, &err)) {
        outcome->left_changed[0] = '\0';
    } else if (!outcome->stops_run) {
        /* Every later case would be judged against the wrong figures. */
        outcome->stops_run = true;
        overrule(self, "the board's parameters could not be put back: ", &err);
    } else if (outcome->verdict != VERDICT_FAILED && outcome->verdict != VERDICT_BROKEN) {
        overrule(self, "", &(struct error){"the dongle or an adapter was lost as the case ended"});
    }
}
