#include "firmware/sensing/readable.h"

#include "firmware/core/text.h"
#include "firmware/settings/settings.h"

struct span {
    int32_t min;
    int32_t max;
};

/* The AFE's driver checks the currents against its shunt input. */
static struct span span_of(const struct settings *settings, enum quantity quantity)
{
    switch (quantity) {
    case CELL_MAX_MV:
    case CELL_MIN_MV:
        return (struct span){LOWEST_REAL_MV, HIGHEST_REAL_MV};
    case CELL_SPREAD_MV:
        return (struct span){0, HIGHEST_REAL_MV - LOWEST_REAL_MV};
    case PACK_MV:
        return (struct span){settings->n_cells * LOWEST_REAL_MV,
                             settings->n_cells * HIGHEST_REAL_MV};
    case CELL_MAX_DECIC:
    case CELL_MIN_DECIC:
    case AMBIENT_DECIC:
    case FET_DECIC:
        return (struct span){COLDEST_DECIC, HOTTEST_DECIC};
    case SOC_PERMILLE:
        return (struct span){-1, 1000};
    default:
        return (struct span){INT32_MIN, INT32_MAX};
    }
}

static void note_limit(const struct settings *settings, const struct limit *limit,
                       const char *level, const struct rule *rule)
{
    const struct span span = span_of(settings, rule->watches);
    const bool trips = limit->trip > span.min && limit->trip < span.max;
    const bool ends = limit->release > span.min && limit->release < span.max;
    if (limit->enabled && !(trips && ends)) {
        LOG("setting ", level, rule->name, trips ? ".release" : ".trip",
            " is past what can be measured");
    }
}

void readable_note_limits(const struct settings *settings)
{
    for (size_t id = 0; id < N_RULES; id++) {
        note_limit(settings, &settings->alarm[id], "alarm.", &rules[id]);
        note_limit(settings, &settings->protection[id], "protection.", &rules[id]);
    }
}
