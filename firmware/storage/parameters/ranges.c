/* The makers' ranges, in the units of struct settings. */
#include "firmware/storage/parameters/ranges.h"

#define SECOND_US 1000000
#define MINUTE_MS 60000
#define HOUR_MS   3600000
#define FIXED     1, 0 /* a range that no change satisfies */

/* Bounds a rule's trip and release points at both levels. A pack's minimum is for 16 cells. */
struct span {
    uint8_t rule;
    int32_t min;
    int32_t max;
};

struct bound {
    uint16_t place;
    int32_t min;
    int32_t max;
};

struct order {
    uint16_t lower;
    uint16_t upper;
};

struct ranges {
    const struct span *spans;
    const struct bound *bounds;
    const struct order *orders;
    uint8_t n_spans, n_bounds, n_orders;
    bool nested;          /* in each span, the protection's points lie at or beyond the alarm's */
    int32_t fewest_cells; /* a board that has fewer keeps its count */
};

/* clang-format off */
#define APART(low, high) \
    {ALARM(low, release), ALARM(high, release)}, {PROTECT(low, release), PROTECT(high, release)}

static const struct span v2_spans[] = {
    {RULE_CELL_OVERVOLTAGE,            2000, 4300},
    {RULE_CELL_UNDERVOLTAGE,           2000, 4300},
    {RULE_PACK_OVERVOLTAGE,           16000, 60000},
    {RULE_PACK_UNDERVOLTAGE,          16000, 60000},
    {RULE_CELL_DIFFERENCE,              100, 1000},
    {RULE_CHARGE_OVERTEMPERATURE,      -300, 800},
    {RULE_CHARGE_UNDERTEMPERATURE,     -300, 800},
    {RULE_DISCHARGE_OVERTEMPERATURE,   -300, 800},
    {RULE_DISCHARGE_UNDERTEMPERATURE,  -300, 800},
    {RULE_AMBIENT_OVERTEMPERATURE,     -300, 800},
    {RULE_AMBIENT_UNDERTEMPERATURE,    -300, 800},
    {RULE_FET_OVERTEMPERATURE,          500, 1200},
    {RULE_CHARGE_OVERCURRENT,             0, 300000},
    {RULE_DISCHARGE_OVERCURRENT,          0, 300000},
    {RULE_DISCHARGE_OVERCURRENT_2,        0, 300000},
};

static const struct bound v2_bounds[] = {
    {ALARM(LOW_SOC, trip),                         10,            300},
    {PROTECT(LOW_SOC, trip),                       10,            300},
    {PROTECT(CHARGE_OVERCURRENT, delay_us),        3 * SECOND_US, 180 * SECOND_US},
    {PROTECT(DISCHARGE_OVERCURRENT, delay_us),     3 * SECOND_US, 180 * SECOND_US},
    {PROTECT(DISCHARGE_OVERCURRENT_2, delay_us),   5000,          250000},
    {PROTECT(DISCHARGE_OVERCURRENT, retry_ms),     10000,         250000},
    {PROTECT(SHORT_CIRCUIT, lock_after),           1,             30},
    {PROTECT(SHORT_CIRCUIT, trip),                 FIXED},
    {PROTECT(SHORT_CIRCUIT, delay_us),             FIXED},
    {PLACE(capacity_mah),                          0,             650000},
    {PLACE(precharge.time_ms),                     500,           5000},
    {PLACE(heater.off_decic),                      -300,          200},
    {PLACE(balance.from_mv),                       3330,          4300},
    {PLACE(balance.start_mv),                      10,            100},
    {PLACE(balance.stop_mv),                       10,            100},
    {PLACE(balance.rest_ms),                       0,             18 * HOUR_MS},
    {PLACE(limiter.time_ms),                       MINUTE_MS,     30 * MINUTE_MS},
    {PLACE(sleep.idle_ms),                         0,             250 * HOUR_MS},
    {PLACE(release_soc_permille),                  0,             990},
    {PLACE(compensation[0].cell),                  0,             9},
    {PLACE(compensation[0].resistance_uohm),       0,             5000},
    {PLACE(compensation[1].resistance_uohm),       0,             5000},
};

static const struct order v2_orders[] = {
    APART(CELL_UNDERVOLTAGE, CELL_OVERVOLTAGE),
    APART(PACK_UNDERVOLTAGE, PACK_OVERVOLTAGE),
    APART(CHARGE_UNDERTEMPERATURE, CHARGE_OVERTEMPERATURE),
    APART(DISCHARGE_UNDERTEMPERATURE, DISCHARGE_OVERTEMPERATURE),
    APART(AMBIENT_UNDERTEMPERATURE, AMBIENT_OVERTEMPERATURE),
    {PLACE(balance.from_mv),                 PROTECT(CELL_OVERVOLTAGE, trip)},
    {PROTECT(CHARGE_UNDERTEMPERATURE, trip), PLACE(heater.on_decic)},
    {ALARM(FET_OVERTEMPERATURE, trip),       PROTECT(FET_OVERTEMPERATURE, trip)},
    {ALARM(CHARGE_OVERCURRENT, trip),        PROTECT(CHARGE_OVERCURRENT, trip)},
    {ALARM(DISCHARGE_OVERCURRENT, trip),     PROTECT(DISCHARGE_OVERCURRENT, trip)},
    {PROTECT(DISCHARGE_OVERCURRENT, trip),   PROTECT(DISCHARGE_OVERCURRENT_2, trip)},
    {PROTECT(LOW_SOC, trip),                 ALARM(LOW_SOC, trip)},
};

static const struct span v3_spans[] = {
    {RULE_CELL_OVERVOLTAGE,            3370, 3850},
    {RULE_CELL_UNDERVOLTAGE,           2500, 3100},
    {RULE_PACK_OVERVOLTAGE,           51000, 58000},
    {RULE_PACK_UNDERVOLTAGE,          40000, 49000},
    {RULE_CHARGE_OVERTEMPERATURE,       400, 650},
    {RULE_CHARGE_UNDERTEMPERATURE,     -150, 100},
    {RULE_DISCHARGE_OVERTEMPERATURE,    450, 650},
    {RULE_DISCHARGE_UNDERTEMPERATURE,  -150, 100},
    {RULE_AMBIENT_OVERTEMPERATURE,      450, 650},
    {RULE_AMBIENT_UNDERTEMPERATURE,    -150, 100},
    {RULE_FET_OVERTEMPERATURE,          450, 1100},
    {RULE_LOW_SOC,                        0, 1000},
};

static const struct bound v3_bounds[] = {
    {PROTECT(CHARGE_OVERCURRENT, delay_us),    SECOND_US, 10 * SECOND_US},
    {PROTECT(DISCHARGE_OVERCURRENT, delay_us), SECOND_US, 10 * SECOND_US},
    {PLACE(precharge.short_permille),          FIXED},
    {PLACE(precharge.abnormal_permille),       FIXED},
    {PLACE(precharge.done_permille),           FIXED},
};

/* Kosun's sheet bounds only the capacity and these delays. The spans are ours. */
static const struct span pace_spans[] = {
    {RULE_CELL_OVERVOLTAGE,            2000, 4300},
    {RULE_CELL_UNDERVOLTAGE,           2000, 4300},
    {RULE_PACK_OVERVOLTAGE,           16000, 65000},
    {RULE_PACK_UNDERVOLTAGE,          16000, 65000},
    {RULE_CHARGE_OVERTEMPERATURE,      -400, 800},
    {RULE_CHARGE_UNDERTEMPERATURE,     -400, 800},
    {RULE_DISCHARGE_OVERTEMPERATURE,   -400, 800},
    {RULE_DISCHARGE_UNDERTEMPERATURE,  -400, 800},
    {RULE_AMBIENT_OVERTEMPERATURE,     -400, 800},
    {RULE_AMBIENT_UNDERTEMPERATURE,    -400, 800},
    {RULE_FET_OVERTEMPERATURE,          450, 1200},
    {RULE_LOW_SOC,                        0, 1000},
};

static const struct bound pace_bounds[] = {
    {PLACE(capacity_mah),                        0,         900000},
    {PROTECT(CHARGE_OVERCURRENT, delay_us),      SECOND_US, 6 * SECOND_US},
    {PROTECT(DISCHARGE_OVERCURRENT, delay_us),   SECOND_US, 6 * SECOND_US},
    {PROTECT(CHARGE_OVERCURRENT_2, delay_us),    100000,    2 * SECOND_US},
    {PROTECT(DISCHARGE_OVERCURRENT_2, delay_us), 100000,    2 * SECOND_US},
};

const struct ranges seplos_v2_ranges = {
    v2_spans, v2_bounds, v2_orders, LENGTH(v2_spans), LENGTH(v2_bounds), LENGTH(v2_orders), false, 7};
const struct ranges seplos_v3_ranges = {
    v3_spans, v3_bounds, NULL, LENGTH(v3_spans), LENGTH(v3_bounds), 0, true, 8};
const struct ranges pace_ranges = {
    pace_spans, pace_bounds, NULL, LENGTH(pace_spans), LENGTH(pace_bounds), 0, false, 8};
/* clang-format on */

struct change {
    const struct settings *before;
    const struct settings *after;
    size_t *culprit;
};

static bool blame(const struct change *change, size_t place)
{
    *change->culprit = place;
    return setting_get(change->before, place) != setting_get(change->after, place);
}

static bool within(const struct change *change, size_t place, int32_t min, int32_t max)
{
    const int32_t value = setting_get(change->after, place);
    return (value >= min && value <= max) || !blame(change, place);
}

static bool ordered(const struct change *change, size_t lower, size_t upper)
{
    return setting_get(change->after, lower) <= setting_get(change->after, upper) ||
           !setting_exists(change->after, lower) || !setting_exists(change->after, upper) ||
           !(blame(change, lower) || blame(change, upper));
}

static bool span_holds(const struct change *change, const struct span *span, bool nested)
{
    static const uint8_t points[] = {offsetof(struct limit, trip), offsetof(struct limit, release)};
    const struct rule *rule = &rules[span->rule];
    const int32_t min =
        rule->watches == PACK_MV ? span->min * change->after->n_cells / 16 : span->min;
    bool ok = true;
    for (size_t i = 0; ok && i < LENGTH(points); i++) {
        const size_t alarm = PLACE(alarm) + span->rule * sizeof(struct limit) + points[i];
        const size_t protection = alarm - PLACE(alarm) + PLACE(protection);
        ok = within(change, alarm, min, span->max) && within(change, protection, min, span->max) &&
             (!nested || (rule->trips == ABOVE ? ordered(change, alarm, protection)
                                               : ordered(change, protection, alarm)));
    }
    return ok;
}

bool ranges_allow(const struct ranges *ranges, const struct settings *before,
                  const struct settings *after, size_t *culprit)
{
    const struct change change = {before, after, culprit};
    *culprit = PLACE(n_cells);
    bool ok = after->n_cells == before->n_cells ||
              (lesser(after->n_cells, before->n_cells) >= ranges->fewest_cells &&
               after->n_cells <= REPORTED_CELLS);
    for (size_t i = 0; ok && i < ranges->n_spans; i++) {
        ok = span_holds(&change, &ranges->spans[i], ranges->nested);
    }
    for (size_t i = 0; ok && i < ranges->n_bounds; i++) {
        ok = within(&change, ranges->bounds[i].place, ranges->bounds[i].min, ranges->bounds[i].max);
    }
    for (size_t i = 0; ok && i < ranges->n_orders; i++) {
        ok = ordered(&change, ranges->orders[i].lower, ranges->orders[i].upper);
    }
    return ok;
}
