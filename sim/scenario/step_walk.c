#include "sim/scenario/step_walk.h"

void step_walk_start(struct step_walk *walk, const struct scenario *scenario)
{
    walk->depth = 1;
    walk->levels[0] = (struct walk_level){&scenario->body, 0, 1};
}

const struct step *step_walk_next(struct step_walk *walk)
{
    while (walk->depth > 0) {
        struct walk_level *level = &walk->levels[walk->depth - 1];
        if (level->rounds_left <= 0) {
            walk->depth--;
        } else if (level->next == level->block->count) {
            level->next = 0;
            level->rounds_left--;
        } else {
            const struct step *step = &level->block->steps[level->next++];
            if (!step_has_body(step)) {
                return step;
            }
            walk->levels[walk->depth++] = (struct walk_level){&step->body, 0, step->repeats};
        }
    }
    return NULL;
}
