/* Goes through a scenario's steps in the order in which they are played. A copy looks ahead. */
#ifndef SIM_SCENARIO_STEP_WALK_H
#define SIM_SCENARIO_STEP_WALK_H

#include "sim/scenario/scenario.h"

struct step_walk {
    size_t depth;
    struct walk_level {
        const struct block *block;
        size_t next;
        int64_t rounds_left;
    } levels[JSON_MAX_DEPTH];
};

static inline bool step_has_body(const struct step *step)
{
    return (step->flags & STEP_HAS_BODY) != 0;
}

void step_walk_start(struct step_walk *walk, const struct scenario *scenario);
/* The next step that has no body, or NULL after the last. */
const struct step *step_walk_next(struct step_walk *walk);

#endif
