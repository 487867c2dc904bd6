#include "sim/hardware/case/hardware_case.h"

#include <assert.h>
#include <stdio.h>

#include "sim/hardware/case/look_ahead.h"
#include "sim/hardware/case/restore.h"
#include "sim/hardware/case/undriven_ntcs.h"
#include "sim/hardware/case/undriven_terminal.h"
#include "sim/hardware/dongle_target.h"

struct hardware_case {
    struct target target;
    struct session *session;
    const struct hardware_options *options;
    struct undriven_ntcs undriven;
    struct undriven_terminal terminal;
    struct parameter_list originals;
    struct step_walk walk; /* its next step is the player's next */
    size_t n_sent_ahead;   /* of the steps to come */
    struct step extra;     /* the latest that is not the scenario's */
    struct scenario of_extra;
    bool is_plugged; /* the dongle's target has been opened, and must be closed */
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
    } else if (!look_ahead(feed, session->bank, &session->judge, &self->walk, burst,
                           feed_ready_ns(feed), &err)) {
        judge_end(&session->judge, VERDICT_BROKEN, "%s", err.text);
    } else {
        self->n_sent_ahead = burst.n_steps;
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
            self->n_sent_ahead == 0 ? burst_ahead(&self->walk) : (struct burst){0};
        if (burst.n_steps > 0) {
            send_ahead(self, burst);
        }
        self->n_sent_ahead -= self->n_sent_ahead > 0;
        step_walk_next(&self->walk);
    } else if (!only_watches) {
        wait_for_the_dongle(self);
    }
}

bool hardware_case_before_step(struct target *target, const struct step *step, bool is_extra,
                               struct error *err)
{
    struct hardware_case *self = (struct hardware_case *)target;
    if (is_extra) {
        self->extra = *step;
        self->of_extra.body = (struct block){&self->extra, 1};
        step_walk_start(&self->walk, &self->of_extra);
    }
    keep_in_step(self, step);
    return step->kind != STEP_PARAMETER || step->parameter_use == PARAMETER_COMPARE ||
           restore_remember(&self->originals, self->session, step->parameter, err);
}

void hardware_case_observe(struct target *target)
{
    struct hardware_case *self = (struct hardware_case *)target;
    struct session *session = self->session;
    struct error why;
    const bool is_tested = !session->steps_are_over || self->of_extra.body.count > 0;
    if (is_tested && self->is_plugged &&
        !(undriven_ntcs_are_idle(&self->undriven, self->dongle.bench, &why) &&
          undriven_terminal_is_harmless(&self->terminal, self->dongle.bench, &why))) {
        judge_end(&session->judge, VERDICT_SKIPPED, "%s", why.text);
    }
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
    self->terminal = undriven_terminal_of(bank->board);
    if (!undriven_ntcs_are_idle(&self->undriven, bank->benches[0], err)) {
        return VERDICT_SKIPPED;
    }
    const struct bank_observer observer = bank->observer;
    bank->observer = (struct bank_observer){0};
    self->is_plugged = true;
    const bool is_open =
        dongle_target_open(&self->dongle, bank, &map, self->options,
                           bank->benches[0]->afe.listener.hear != NULL ? LINK_LOG_BUS : 0, err);
    bank->observer = observer;
    session->outcome->stops_run = !is_open;
    return is_open ? VERDICT_UNDECIDED : VERDICT_BROKEN;
}

/* Takes the place of any verdict that the case has. */
static void overrule(struct hardware_case *self, const char *lead, const struct error *why)
{
    struct outcome *outcome = self->session->outcome;
    outcome->verdict = VERDICT_BROKEN;
    outcome->time_ns = self->session->bank->now_ns;
    snprintf(outcome->cause, sizeof outcome->cause, "%s%.900s", lead, why->text);
}

void hardware_case_review(struct target *target)
{
    struct hardware_case *self = (struct hardware_case *)target;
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

struct target_report hardware_case_report(const struct target *target)
{
    const struct dongle_target *dongle = &((const struct hardware_case *)target)->dongle;
    return (struct target_report){.lateness = dongle->lateness,
                                  .is_silent = !dongle_heard_the_board(&dongle->stats),
                                  .sets_pace = !dongle->feed.lock_step};
}

static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    struct hardware_case *self = (struct hardware_case *)target;
    assert(self->is_plugged);
    return self->dongle.target.run(&self->dongle.target, until_ns, err);
}

/* It may turn the verdict into an error. */
static void close_case(struct target *target)
{
    struct hardware_case *self = (struct hardware_case *)target;
    if (!self->is_plugged) {
        return;
    }
    self->dongle.target.close(&self->dongle.target);
    struct outcome *outcome = self->session->outcome;
    struct error err;
    outcome->lateness = self->dongle.lateness;
    outcome->stops_run =
        outcome->stops_run || self->dongle.feed.link.is_lost || self->dongle.inverter.is_lost;
    hardware_case_review(target);
    if (self->originals.count == 0) {
        return;
    }
    if (!outcome->stops_run &&
        restore_parameters(self->originals, self->session->bank->board, self->options, &err)) {
        outcome->left_changed[0] = '\0';
    } else if (!outcome->stops_run) {
        /* Every later case would be judged against the wrong figures. */
        outcome->stops_run = true;
        overrule(self, "the board's parameters could not be put back: ", &err);
    } else if (outcome->verdict != VERDICT_FAILED && outcome->verdict != VERDICT_BROKEN) {
        overrule(self, "", &(struct error){"the dongle or an adapter was lost as the case ended"});
    }
}

struct target *hardware_case_open(struct session *session, const struct play_options *options,
                                  struct error *err)
{
    struct hardware_case *self = arena_alloc(&session->arena, sizeof *self);
    self->target = (struct target){.run = run, .close = close_case};
    self->session = session;
    self->options = options->target_options;
    step_walk_start(&self->walk, session->scenario);
    const enum verdict verdict = start(self, err);
    if (verdict != VERDICT_UNDECIDED) {
        judge_end(&session->judge, verdict, "%s", err->text);
    }
    return &self->target;
}
