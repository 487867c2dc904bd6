#include "sim/explore/shrink.h"

#include <string.h>

#include "sim/explore/generate/generate.h"
#include "sim/explore/judge/page.h"

#define MAX_ROUNDS 6

struct shrinker {
    struct sequence *best;
    const char *rule;
    struct rig *rig;
    struct error *err;
    bool improved;
};

/* Keeps the candidate if it breaks the rule. */
static bool attempt(struct shrinker *self, const struct sequence *candidate)
{
    if (self->rig->has_failed) {
        return false;
    }
    struct arena scratch = {0};
    struct run_results results;
    const struct page page = page_write(candidate, self->rule, (struct heading){0}, &scratch);
    const char *broken = rig_play(self->rig, &page.text, 1, &results, self->err)
                             ? page_broken_rule(&page, results.cases)
                             : NULL;
    const bool kept = broken != NULL && strcmp(broken, self->rule) == 0;
    if (kept) {
        *self->best = *candidate;
        self->improved = true;
    }
    arena_free(&results.arena);
    arena_free(&scratch);
    return kept;
}

static void simplify_setting(struct shrinker *self)
{
    struct sequence candidate = *self->best;
    if (candidate.recovers) {
        candidate.recovers = false;
        attempt(self, &candidate);
    }
    candidate = *self->best;
    if (candidate.soc != PLAIN_SOC) {
        candidate.soc = PLAIN_SOC;
        attempt(self, &candidate);
    }
    candidate = *self->best;
    if (candidate.temperature_c != candidate.limits->rest_c) {
        candidate.temperature_c = candidate.limits->rest_c;
        attempt(self, &candidate);
    }
}

/* An event goes with its time, or failing that leaves its time behind. */
static void remove_event(struct shrinker *self, size_t index)
{
    const struct sequence_event removed = self->best->events[index];
    struct sequence candidate = *self->best;
    memmove(&candidate.events[index], &candidate.events[index + 1],
            (--candidate.n_events - index) * sizeof removed);
    if (attempt(self, &candidate)) {
        return;
    }
    if (index > 0) {
        candidate.events[index - 1].wait_s += removed.lasts_s + removed.wait_s;
        attempt(self, &candidate);
    } else if (removed.step != NULL) {
        candidate = *self->best;
        candidate.events[0] = (struct sequence_event){.wait_s = removed.lasts_s + removed.wait_s};
        attempt(self, &candidate);
    }
}

static void shorten_wait(struct shrinker *self, size_t index)
{
    static const double round_s[] = {0, 0.01, 0.1, 0.5, 1, 2, 3, 5, 10, 20, 30, 70, 150, 400};
    struct sequence candidate = *self->best;
    for (size_t i = 0; i < LENGTH_OF(round_s) && round_s[i] < self->best->events[index].wait_s;
         i++) {
        candidate.events[index].wait_s = round_s[i];
        attempt(self, &candidate);
    }
}

bool sequence_shrink(struct sequence *sequence, const char *rule, struct rig *rig,
                     struct error *err)
{
    struct shrinker self = {sequence, rule, rig, err, true};
    const uint64_t seed = rig->pool.play.seed;
    rig->pool.play.seed = DEFAULT_SEED;
    if (seed != DEFAULT_SEED && !attempt(&self, sequence)) {
        rig->pool.play.seed = seed;
    }
    for (int round = 0; round < MAX_ROUNDS && self.improved; round++) {
        self.improved = false;
        simplify_setting(&self);
        for (size_t i = sequence->n_events; i-- > 0;) {
            remove_event(&self, i);
        }
        for (size_t i = 0; i < sequence->n_events; i++) {
            shorten_wait(&self, i);
        }
    }
    return !rig->has_failed;
}
