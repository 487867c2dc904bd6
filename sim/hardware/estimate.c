#include "sim/hardware/estimate.h"

#include "sim/hardware/case/skips.h"
#include "sim/hardware/link/feed.h"

static bool consider(struct plan *plan, struct plan_case *which, const struct pin_map *map,
                     const struct hardware_options *options, struct error *err)
{
    struct arena scratch = {0};
    struct error why;
    const struct scenario *scenario = plan_compile(plan, which, &scratch, err);
    if (scenario != NULL && !hardware_can_play(scenario, map, options, &why)) {
        which->skip_reason = arena_format(&plan->arena, "%s", why.text);
    }
    arena_free(&scratch);
    return scenario != NULL;
}

bool hardware_estimate(struct plan *plan, const struct hardware_options *options,
                       struct estimate *estimate, struct error *err)
{
    struct pin_map map;
    *estimate = (struct estimate){0};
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
        if (which->skip_reason == NULL && !consider(plan, which, &map, options, err)) {
            return false;
        }
        if (which->skip_reason == NULL) {
            estimate->n_played++;
            estimate->longest_s += to_seconds(FEED_HOLD_NS) + which->longest_s;
        }
    }
    return true;
}
