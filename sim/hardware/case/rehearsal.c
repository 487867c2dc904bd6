#include "sim/hardware/case/rehearsal.h"

#include <string.h>

#include "sim/inverter/peers.h"
#include "sim/run/actions.h"

/* A value that the board has yet to report cannot be known ahead. */
static bool acts(const struct step *step)
{
    return step->kind >= STEP_CHARGER && step->kind <= STEP_CLEAR && action_pages(step) == 0;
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

static void pass_time(struct bench *bench, int64_t until_ns)
{
    bench->stop_ns = until_ns;
    bench->halted = bench->diverged;
    bench_schedule(bench);
    while (!bench->halted) {
        bench_step(bench);
    }
}

static bool play(struct feed *feed, struct bench *bench, const struct judge *judge,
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
            pass_time(bench, bench->now_ns + length_ns(step));
        } else if (acts(step) && action_values(step, &context, values, &reported_in_its_turn)) {
            action_apply(step, bench, values);
            is_unsent = true;
        }
    }
    return feed_send_ahead(feed, err);
}

struct keepsake {
    void *place;
    size_t size;
    void *copy;
};

bool rehearse(struct feed *feed, struct bench *bench, const struct judge *judge,
              const struct step_walk *from, struct burst burst, int64_t start_ns, struct error *err)
{
    struct keepsake kept[] = {
        {bench, sizeof *bench, NULL},
        {bench->stimuli.ramps, bench->stimuli.n_ramps * sizeof(struct ramp), NULL},
        {bench->turns, bench->turns != NULL ? sizeof *bench->turns : 0, NULL},
        {&bench->bus->faults, sizeof bench->bus->faults, NULL},
        {bench->bus->peers, bench->bus->peers != NULL ? sizeof *bench->bus->peers : 0, NULL},
        {&feed->remote.restarts, sizeof feed->remote.restarts, NULL},
    };
    struct arena scratch = {0};
    struct timeline unheard = {0};
    struct step_walk walk = *from;
    for (struct keepsake *item = kept; item < kept + LENGTH_OF(kept); item++) {
        if (item->size > 0) {
            item->copy = memcpy(arena_alloc(&scratch, item->size), item->place, item->size);
        }
    }
    bench->arena = scratch;
    bench->observer = (struct bench_observer){0};
    bench->timeline = bench->afe.timeline = &unheard;
    pass_time(bench, start_ns);
    const bool ok = play(feed, bench, judge, &walk, burst.n_steps, err);
    scratch = bench->arena;
    for (const struct keepsake *item = kept; item < kept + LENGTH_OF(kept); item++) {
        if (item->size > 0) {
            memcpy(item->place, item->copy, item->size);
        }
    }
    arena_free(&scratch);
    return ok && feed_promise(feed, start_ns, err);
}
