#include "sim/verify/stimulus.h"

#include <math.h>

#define BOOT_S           10.0
#define SETTLE_S         1.0
#define SPAN_V           0.5
#define SPAN_K           20.0
#define SPAN_SOC         0.1
#define DIFFERENCE_SHARE 0.8

static int n_cells(struct stimulus stimulus)
{
    return stimulus.limits->board->pack.n_cells;
}

const char *stimulus_obstacle(struct stimulus stimulus, struct arena *arena)
{
    const struct limit *limit = stimulus.limit;
    const char *flag = arena_format(arena, "bms.%s", limit->name);
    if (limit_watches_temperature(limit) && limit_sensor(stimulus.limits, limit) == NULL) {
        return "the board has no thermistor for it";
    }
    if (limit->watches == WATCH_DIFFERENCE && n_cells(stimulus) < 2) {
        return "one cell has no difference";
    }
    if (limit->kind == LIMIT_ALARM && !limits_can_read(stimulus.limits, flag)) {
        return "no host port reports it";
    }
    return limit->watches == WATCH_SOC && !limits_can_read(stimulus.limits, "bms.soc")
               ? "no host port reports the state of charge"
               : NULL;
}

double stimulus_rest(struct stimulus stimulus)
{
    const struct limit *limit = stimulus.limit;
    switch (limit->watches) {
    case WATCH_CELL:
        return stimulus.limits->rest_v;
    case WATCH_PACK:
        return stimulus.limits->rest_v * n_cells(stimulus);
    case WATCH_SOC:
        return fmin(limit->trip + 2 * SPAN_SOC, 1);
    default:
        return limit_watches_temperature(limit) ? stimulus.limits->rest_c : 0;
    }
}

double stimulus_extreme(struct stimulus stimulus)
{
    const struct limit *limit = stimulus.limit;
    switch (limit->watches) {
    case WATCH_PACK:
        return limit->trip + limit->sign * SPAN_V * n_cells(stimulus);
    case WATCH_CURRENT:
        return 2 * limit->trip;
    case WATCH_SOC:
        return fmax(limit->trip - SPAN_SOC, 0);
    default:
        return limit->trip + limit->sign * (limit_watches_voltage(limit) ? SPAN_V : SPAN_K);
    }
}

struct cell_voltages {
    double others_v;
    double last_v;
};

static struct cell_voltages cells_at(struct stimulus stimulus, double level)
{
    const double rest_v = stimulus.limits->rest_v;
    if (stimulus.limit->watches == WATCH_PACK) {
        return (struct cell_voltages){level / n_cells(stimulus), level / n_cells(stimulus)};
    }
    if (stimulus.limit->watches == WATCH_DIFFERENCE) {
        /* The other cells stay at rest for as long as the last has room to fall. */
        const struct limit *under = limits_find(stimulus.limits, "protection.cell_undervoltage");
        const double others_v = fmax(rest_v, under != NULL ? limit_past(under, -2) + level : 0);
        return (struct cell_voltages){others_v, others_v - level};
    }
    /* The other cells follow only as far as keeps the difference inside its own limit. */
    const struct limit *difference = limits_find(stimulus.limits, "protection.cell_difference");
    const double apart_v = difference != NULL ? DIFFERENCE_SHARE * difference->trip : INFINITY;
    return (struct cell_voltages){fmax(level - apart_v, fmin(rest_v, level + apart_v)), level};
}

double stimulus_effect(struct stimulus stimulus, double level, const struct limit *other)
{
    const struct limit *limit = stimulus.limit;
    if (!limit_watches_voltage(limit) || !limit_watches_voltage(other)) {
        const bool same_current = limit->watches != WATCH_CURRENT || other->paths == limit->paths;
        return other->watches == limit->watches && same_current ? level : NAN;
    }
    const struct cell_voltages cells = cells_at(stimulus, level);
    switch (other->watches) {
    case WATCH_PACK:
        return cells.others_v * (n_cells(stimulus) - 1) + cells.last_v;
    case WATCH_DIFFERENCE:
        return fabs(cells.others_v - cells.last_v);
    default:
        return (other->sign > 0 ? fmax : fmin)(cells.others_v, cells.last_v);
    }
}

const char *stimulus_clear(struct stimulus stimulus, struct arena *arena)
{
    const struct limit *limit = stimulus.limit;
    return limit->kind == LIMIT_ALARM ? arena_format(arena, "not bms.%s", limit->name)
                                      : paths_in_service(arena, stimulus.limits, limit->paths);
}

const char *stimulus_tripped(struct stimulus stimulus, struct arena *arena)
{
    const struct limit *limit = stimulus.limit;
    return limit->kind == LIMIT_ALARM
               ? arena_format(arena, "bms.%s", limit->name)
               : arena_format(arena, "not %s", paths_conduct(arena, stimulus.limits, limit->paths));
}

static void write_current(struct stimulus stimulus, struct script *script, enum paths path,
                          double current_a)
{
    script_step(script, "%s", step_of_current(script->arena, stimulus.limits, path, current_a));
}

/* The state of charge is the board's own count, which only real current moves. */
static void write_soc(struct stimulus stimulus, struct script *script, double level, bool outwards)
{
    const struct limits *limits = stimulus.limits;
    const enum paths path = outwards ? PATHS_DISCHARGE : PATHS_CHARGE;
    const double empties_s = limits_figure(limits, "capacity", 0) / limits->strong_a;
    write_current(stimulus, script, path, limits->strong_a);
    script_step(script, "{'expect': 'bms.soc %s %s%s', 'within': '%s'}",
                outwards ? "<=" : ">=", PERCENT(level), outwards ? " or not fet.discharge" : "",
                SECONDS(ceil(empties_s)));
    write_current(stimulus, script, path, 0);
    if (!outwards) {
        /* A FET that was closed to spare its body diode opens again. */
        script_step(script, "{'wait': '%s'}", SECONDS(SETTLE_S));
    }
}

/* Just clear of the rule, since every per cent takes most of a minute. */
static double starting_soc(const struct limit *limit)
{
    return fmin(fmax(limit->trip, limit->release) + 2 * limit->tolerance, 1);
}

double stimulus_boot_s(struct stimulus stimulus)
{
    return stimulus.limits->boot_delay_s + BOOT_S +
           limits_figure(stimulus.limits, "precharge.time", 0);
}

void stimulus_write_boot(struct stimulus stimulus, struct script *script)
{
    const struct limits *limits = stimulus.limits;
    const bool counts_charge = stimulus.limit->watches == WATCH_SOC;
    const double boot_s = stimulus_boot_s(stimulus);
    script_key(script, "'initial': {'soc': '%s', 'temperature': '%s'}",
               PERCENT(counts_charge ? starting_soc(stimulus.limit) : 0.5),
               CELSIUS(limits->rest_c));
    for (int i = 0; i < limits->board->sensors.count; i++) {
        const struct board_sensor *sensor = &limits->board->sensors.items[i];
        if (sensor_is_fitted(sensor) && (stimulus.drives_adc || sensor->reader != NTC_ON_ADC)) {
            script_step(script, "{'force': 'ntc.%s.temperature', 'to': '%s'}", sensor->name,
                        CELSIUS(limits->rest_c));
        }
    }
    if (counts_charge) {
        /* The gauge takes its first guess from the true voltage. */
        script_step(script, "{'expect': '%s', 'within': '%s'}",
                    paths_in_service(script->arena, limits, PATHS_CHARGE), SECONDS(boot_s));
    }
    script_step(script, "{'force': 'cell.*.voltage', 'to': '%s'}", VOLTS(limits->rest_v));
    if (counts_charge) {
        write_soc(stimulus, script, starting_soc(stimulus.limit), false);
    }
    script_step(script, "{'expect': '%s', 'within': '%s'}",
                paths_in_service(script->arena, limits, PATHS_BOTH), SECONDS(boot_s));
}

void stimulus_write_rest(struct stimulus stimulus, struct script *script)
{
    const struct limit *limit = stimulus.limit;
    if (limit->paths != PATHS_BOTH && limit->watches != WATCH_CURRENT &&
        limit->watches != WATCH_SOC) {
        write_current(stimulus, script, limit->paths, stimulus.limits->modest_a);
    }
    script_step(script, "{'wait': '%s'}", SECONDS(SETTLE_S));
    script_step(script, "{'expect': '%s'}", stimulus_clear(stimulus, script->arena));
}

/* Cell by cell, because "cell.*" would take the last one back for an instant. */
static void write_cells(struct stimulus stimulus, struct script *script, struct cell_voltages cells)
{
    for (int cell = 1; cell <= n_cells(stimulus); cell++) {
        script_step(script, "{'force': 'cell.%d.voltage', 'to': '%s'}", cell,
                    VOLTS(cell < n_cells(stimulus) ? cells.others_v : cells.last_v));
    }
}

void stimulus_write_level(struct stimulus stimulus, struct script *script, double level,
                          bool outwards)
{
    const struct limit *limit = stimulus.limit;
    if (limit_watches_voltage(limit)) {
        write_cells(stimulus, script, cells_at(stimulus, level));
    } else if (limit_watches_temperature(limit)) {
        script_step(script, "{'force': 'ntc.%s.temperature', 'to': '%s'}",
                    limit_sensor(stimulus.limits, limit)->name, CELSIUS(level));
    } else if (limit->watches == WATCH_CURRENT) {
        write_current(stimulus, script, limit->paths, level);
    } else {
        write_soc(stimulus, script, level, outwards);
    }
}
