#include "sim/hardware/estimate.h"

#include "sim/hardware/case/skips.h"
#include "sim/hardware/link/feed.h"

static bool consider(struct plan *plan, struct plan_case *which, const struct play_options *options,
                     struct error *err)
{
    struct arena scratch = {0};
    struct error why;
    const struct scenario *scenario = plan_compile(plan, which, &scratch, err);
    if (scenario != NULL && !hardware_can_play(options, scenario, &why)) {
        which->skip_reason = arena_format(&plan->arena, "%s", why.text);
    }
    arena_free(&scratch);
    return scenario != NULL;
}

bool hardware_estimate(const struct play_options *options, struct plan *plan, FILE *out,
                       struct error *err)
{
    struct pin_map map;
    size_t n_played = 0;
    double longest_s = 0; /* if every window runs to its end */
    if (plan->n_cases > 0 && !pin_map_read(&map, plan->cases[0].board, err)) {
        return false;
    }
    for (size_t i = 0; i < plan->n_cases; i++) {
        struct plan_case *which = &plan->cases[i];
        if (which->board != plan->cases[0].board) {
            return fail_with(err,
                             "these cases are for %s and %s, and a dongle has one board; name it "
                             "with --board",
                             plan->cases[0].board->id, which->board->id);
        }
        if (which->skip_reason == NULL && !consider(plan, which, options, err)) {
            return false;
        }
        if (which->skip_reason == NULL) {
            n_played++;
            longest_s += to_seconds(FEED_HOLD_NS) + which->longest_s;
        }
    }
    fprintf(out, "%zu of %zu cases can be played on the real board, in up to %s\n", n_played,
            plan->n_cases, quantity_format(ceil(longest_s), dimension_of(MEASURE_TIME)).text);
    return true;
}
