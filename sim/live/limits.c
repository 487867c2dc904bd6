#include "sim/live/limits.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "sim/files/rules.h"

/* The signals that show each quantity. */
static const struct {
    const char *pattern;
    enum watched quantity;
} signals[] = {
    {"cell.*.voltage", WATCH_CELL},
    {"pack.voltage", WATCH_PACK},
    {"pack.current", WATCH_CURRENT},
    {"pack.soc", WATCH_SOC},
    {"cell.*.temperature", WATCH_CELL_NTC},
    {"ntc.[0-9]*", WATCH_CELL_NTC},
    {"*ambient.temperature", WATCH_AMBIENT_NTC},
    {"*fet.temperature", WATCH_FET_NTC},
};

static void add_rule(struct limits *limits, const struct figures *figures, const struct rule *rule)
{
    /* A board file gives a discharge current as a magnitude. */
    const double sign = rule->watches == WATCH_CURRENT && rule->paths == PATHS_DISCHARGE ? -1 : 1;
    for (const char *const *level = rule_levels; *level != NULL; level++) {
        char group[SUGGEST_MAX_NAME];
        char name[sizeof group + sizeof ".trip"];
        snprintf(group, sizeof group, "%s.%s", *level, rule->name);
        snprintf(name, sizeof name, "%s.trip", group);
        const struct figure *trip = figures_find(figures, name);
        if (trip != NULL && figures_have(figures, group) && limits->count < MAX_LIMITS) {
            limits->items[limits->count++] =
                (struct limit){rule->name, strcmp(*level, "protection") == 0,
                               (rule->side == TRIPS_ABOVE) == (sign > 0), sign * trip->value};
        }
    }
}

struct limits channel_limits(const struct figures *figures, const struct channel *channel)
{
    struct limits limits = {0};
    for (size_t i = 0; i < LENGTH_OF(signals); i++) {
        if (fnmatch(signals[i].pattern, channel_own_name(channel), 0) != 0) {
            continue;
        }
        for (const struct rule *rule = rules; rule->name != NULL; rule++) {
            if (rule->watches == signals[i].quantity) {
                add_rule(&limits, figures, rule);
            }
        }
    }
    return limits;
}

double limits_nearest(const struct limits *limits, bool is_upper)
{
    double nearest = NAN;
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        if (limit->protects && limit->is_upper == is_upper) {
            nearest = is_upper ? fmin(nearest, limit->value) : fmax(nearest, limit->value);
        }
    }
    return nearest;
}

const struct limit *limits_crossed(const struct limits *limits, double value)
{
    const struct limit *gravest = NULL;
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        const bool crossed = limit->is_upper ? value > limit->value : value < limit->value;
        gravest = crossed && (gravest == NULL || limit->protects) ? limit : gravest;
    }
    return gravest;
}
