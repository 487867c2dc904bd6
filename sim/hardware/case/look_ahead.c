#include "sim/hardware/case/look_ahead.h"

#include "sim/run/actions.h"

/* A value that the board has yet to report cannot be known ahead. */
static bool acts(const struct step *step)
{
    return (step->flags & STEP_CHANGES_MODEL) != 0 && action_pages(step) == 0;
}

/* NEVER if it is not known ahead. */
static int64_t length_ns(const struct step *step)
{
    if (step->kind == STEP_EXPECT) {
        const bool is_fixed = step->window != WINDOW_WITHIN && step->mark == NO_MARK &&
                              step->condition->root->pages == 0;
        return !is_fixed ? NEVER : step->window == WINDOW_FOR ? step->duration_ns : 0;
    }
    return step->kind == STEP_WAIT                 ? step->duration_ns
           : acts(step) || step->kind == STEP_MARK ? 0
                                                   : NEVER;
}

struct burst burst_ahead(const struct step_walk *from)
{
    struct step_walk walk = *from;
    struct burst burst = {0};
    const struct step *step = step_walk_next(&walk);
    int64_t total_ns = 0;
    int64_t gap_ns = 0;
    size_t n_sets = 1;
    for (size_t n_steps = 1; step != NULL && !burst.too_dense; n_steps++) {
        /* A mark keeps its place beside the step that follows it. */
        const bool may_lead = acts(step) || step->kind == STEP_MARK;
        if (length_ns(step) >= BURST_GAP_NS - gap_ns || (burst.n_steps == 0 && !may_lead)) {
            break;
        }
        gap_ns += length_ns(step);
        if (acts(step)) {
            n_sets += gap_ns > 0;
            total_ns += gap_ns;
            gap_ns = 0;
            burst = (struct burst){n_steps, n_sets > FEED_AHEAD_SETS || total_ns > FEED_AHEAD_NS};
        }
        step = step_walk_next(&walk);
    }
    return burst;
}

static bool play(struct feed *feed, struct bank *bank, const struct judge *judge,
                 struct step_walk *walk, size_t n_steps, struct error *err)
{
    const struct expr_context context = judge_context(judge);
    bool is_unsent = false;
    for (size_t i = 0; i < n_steps; i++) {
        const struct step *step = step_walk_next(walk);
        double values[FAULT_MAX_AMOUNTS] = {0};
        struct error reported_in_its_turn;
        if (length_ns(step) > 0) {
            if (is_unsent && !feed_send_ahead(feed, err)) {
                return false;
            }
            is_unsent = false;
            bank_run(bank, bank->now_ns + length_ns(step));
        } else if (acts(step) && action_values(step, &context, values, &reported_in_its_turn)) {
            action_apply(step, bank, values);
            is_unsent = true;
        }
    }
    return feed_send_ahead(feed, err);
}

bool look_ahead(struct feed *feed, struct bank *bank, const struct judge *judge,
                const struct step_walk *from, struct burst burst, int64_t start_ns,
                struct error *err)
{
    struct arena_snapshot *snapshot = bank_save(bank);
    struct timeline unheard = {0};
    struct step_walk walk = *from;
    bank->observer = (struct bank_observer){0};
    bank->timeline = &unheard;
    bank_run(bank, start_ns);
    const bool ok = play(feed, bank, judge, &walk, burst.n_steps, err);
    bank_restore(bank, snapshot);
    return ok && feed_promise(feed, start_ns, err);
}
