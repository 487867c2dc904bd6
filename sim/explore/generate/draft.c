#include "sim/explore/generate/draft.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define LONGEST_STEP 1024

static double unit_share(struct draft *draft)
{
    return (rng_symmetric(&draft->rng) + 1) / 2;
}

bool draft_chance(struct draft *draft, double share)
{
    return unit_share(draft) < share;
}

int draft_index(struct draft *draft, size_t count)
{
    return (int)(unit_share(draft) * (double)count);
}

double draft_between(struct draft *draft, double low, double high)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.3g", low + (high - low) * unit_share(draft));
    return strtod(digits, NULL);
}

const struct limit *draft_limit(struct draft *draft, bool (*wanted)(const struct limit *limit))
{
    const struct limit *chosen = NULL;
    size_t n_seen = 0;
    for (size_t i = 0; i < draft->limits->count; i++) {
        const struct limit *limit = &draft->limits->items[i];
        if (limit->kind == LIMIT_PROTECTION && wanted(limit) && draft_index(draft, ++n_seen) == 0) {
            chosen = limit;
        }
    }
    return chosen;
}

struct sequence_event *draft_add(struct draft *draft, unsigned effects, const char *format, ...)
{
    struct sequence *sequence = draft->sequence;
    struct sequence_event *event = &sequence->events[sequence->n_events++];
    *event = (struct sequence_event){.effects = effects};
    if (format != NULL) {
        char step[LONGEST_STEP];
        va_list args;
        va_start(args, format);
        vsnprintf(step, sizeof step, format, args);
        va_end(args);
        event->step = arena_format(draft->arena, "%s", step);
    }
    return event;
}
