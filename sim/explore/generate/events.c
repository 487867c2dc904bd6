/* What the world does to a pack: currents, cell voltages, temperatures, resets and people. */
#include <math.h>

#include "sim/explore/generate/draft.h"

#define FULL_SHARE        0.97 /* of the overvoltage trip, for a well-set charger */
#define FAR_V             0.5
#define MAX_LOAD_F        0.03
#define PRESS_OVERSHOOT_S 0.4

static bool is_charge_current(const struct limit *limit)
{
    return limit->watches == WATCH_CURRENT && limit->paths == PATHS_CHARGE;
}

static bool is_discharge_current(const struct limit *limit)
{
    return limit->watches == WATCH_CURRENT && limit->paths == PATHS_DISCHARGE;
}

static const struct limit *pick_overload(struct draft *draft, enum paths path)
{
    bool (*const wanted)(const struct limit *) =
        path == PATHS_CHARGE ? is_charge_current : is_discharge_current;
    if (draft->focus != NULL && wanted(draft->focus)) {
        return draft_chance(draft, 0.7) ? draft->focus : NULL;
    }
    return draft_chance(draft, 0.1) ? draft_limit(draft, wanted) : NULL;
}

static void add_charger(struct draft *draft, double current_a, unsigned effects)
{
    const struct limits *limits = draft->limits;
    const double top_v = limits_figure(limits, "protection.cell_overvoltage.trip", limits->rest_v);
    const double voltage_v = draft_chance(draft, 0.25)
                                 ? FULL_SHARE * top_v * limits->board->pack.n_cells
                                 : limits->charger_v;
    draft_add(draft, effects | EFFECT_CHARGER, "{'charger': {'voltage': '%s', 'current': '%s'}}",
              VOLTS(voltage_v), AMPS(current_a));
}

static void add_load(struct draft *draft, double current_a, unsigned effects)
{
    if (draft_chance(draft, 0.1)) {
        const double farads = draft_between(draft, MAX_LOAD_F / 30, MAX_LOAD_F);
        draft_add(draft, effects | EFFECT_LOAD | EFFECT_OVERLOAD,
                  "{'load': {'current': '%s', 'capacitance': '%s'}}", AMPS(current_a),
                  spelled(farads, MEASURE_CAPACITANCE).text);
    } else {
        draft_add(draft, effects | EFFECT_LOAD, "%s",
                  step_of_current(draft->arena, draft->limits, PATHS_DISCHARGE, current_a));
    }
}

void draw_current(struct draft *draft, enum paths path)
{
    const struct limits *limits = draft->limits;
    const unsigned connected = path == PATHS_CHARGE ? EFFECT_CHARGER : EFFECT_LOAD;
    if (sequence_has(draft->sequence, connected) && draft_chance(draft, 0.35)) {
        draft_add(draft, 0, "%s", step_of_current(draft->arena, limits, path, 0));
        return;
    }
    const struct limit *aim = pick_overload(draft, path);
    const double most_a = draft_chance(draft, 0.2) ? limits->modest_a / 5 : limits->strong_a;
    const double current_a =
        aim != NULL ? draft_between(draft, limit_past(aim, -1), limit_past(aim, 2) + aim->trip / 5)
                    : draft_between(draft, most_a / 10, most_a);
    /* Such a current may also drag the cells past their limits. */
    const unsigned effects =
        aim != NULL ? EFFECT_OVERLOAD | (path == PATHS_CHARGE ? EFFECT_HIGH : EFFECT_LOW) : 0;
    (path == PATHS_CHARGE ? add_charger : add_load)(draft, current_a, effects);
    draft->sequence->events[draft->sequence->n_events - 1].aim = aim;
}

/* Past the trip point at first; afterwards also in the hysteresis, or back inside it. */
static double pick_level(struct draft *draft, const struct limit *limit)
{
    const struct sequence *sequence = draft->sequence;
    const double release = isnan(limit->release) ? limit->trip : limit->release;
    bool is_first = true;
    for (size_t i = 0; i < sequence->n_events; i++) {
        is_first = is_first && sequence->events[i].aim != limit;
    }
    if (is_first || draft_chance(draft, 0.3)) {
        const double far_share = sequence->fault.handicap == HANDICAP_STUCK_FET ? 0.7 : 0.15;
        return limit->watches == WATCH_CELL && draft_chance(draft, far_share)
                   ? draft_between(draft, limit->trip + limit->sign * FAR_V / 2,
                                   limit->trip + limit->sign * FAR_V)
                   : draft_between(draft, limit_past(limit, 1.5), limit_past(limit, 4));
    }
    return draft_chance(draft, 0.6)
               ? draft_between(draft, release, limit->trip)
               : draft_between(draft, release, release - 4 * limit->sign * limit->tolerance);
}

static unsigned effects_of_cell(const struct limits *limits, double cell_v)
{
    unsigned effects = cell_v < limits->rest_v ? EFFECT_LOW : EFFECT_HIGH;
    for (size_t i = 0; i < limits->count; i++) {
        const struct limit *limit = &limits->items[i];
        if (limit->kind == LIMIT_SECOND_LEVEL &&
            limit->sign * (cell_v - limit_past(limit, -1)) > 0) {
            effects |= EFFECT_EXTREME;
        }
    }
    return effects;
}

static struct sequence_event *add_voltage(struct draft *draft, const struct limit *limit,
                                          double level, const char *place, const char *over)
{
    const struct limits *limits = draft->limits;
    const double cell_v = limit->watches == WATCH_PACK         ? level / limits->board->pack.n_cells
                          : limit->watches == WATCH_DIFFERENCE ? limits->rest_v - level
                                                               : level;
    return draft_add(draft, effects_of_cell(limits, cell_v),
                     "{'force': 'cell.%s.voltage', 'to': '%s'%s}",
                     limit->watches == WATCH_PACK ? "*" : place, VOLTS(cell_v), over);
}

void draw_level(struct draft *draft, const struct limit *limit)
{
    /* One sequence keeps to one cell and NTC, so that a level which was passed can be left again.
     */
    const char *place = draft->cell > 0 ? arena_format(draft->arena, "%d", draft->cell) : "*";
    const int n_ntcs = (int)limits_figure(draft->limits, "ntc.count", 0);
    const double level = pick_level(draft, limit);
    const char *over =
        draft_chance(draft, 0.25)
            ? arena_format(draft->arena, ", 'over': '%s'", SECONDS(draft_between(draft, 0.1, 3)))
            : "";
    struct sequence_event *event = NULL;
    if (limit_watches_voltage(limit)) {
        event = add_voltage(draft, limit, level, place, over);
    } else if (limit->watches == WATCH_CELL_NTC && draft->cell > 0 && n_ntcs > 0) {
        event = draft_add(draft, 0, "{'force': 'ntc.%d.temperature', 'to': '%s'%s}",
                          1 + draft->cell % n_ntcs, CELSIUS(level), over);
    } else if (limit->watches == WATCH_CELL_NTC) {
        event = draft_add(draft, 0, "{'set': 'cell.*.temperature', 'to': '%s'%s}", CELSIUS(level),
                          over);
    } else if (limit->watches == WATCH_AMBIENT_NTC) {
        event = draft_add(draft, 0, "{'set': 'ambient.temperature', 'to': '%s'%s}", CELSIUS(level),
                          over);
    } else {
        event = draft_add(draft, 0, "{'force': 'ntc.fet.temperature', 'to': '%s'%s}",
                          CELSIUS(level), over);
    }
    event->aim = limit;
}

void draw_short(struct draft *draft)
{
    const struct limits *limits = draft->limits;
    const struct limit *aim = limits_find(limits, "protection.short_circuit");
    if (aim != NULL && draft->is_shorted) {
        draft_add(draft, 0, "{'clear': 'short'}");
    } else if (aim != NULL) {
        const double trips_ohm = limits->rest_v * limits->board->pack.n_cells / aim->trip;
        const double ohms = draft_between(draft, trips_ohm / 10, trips_ohm / 2);
        draft_add(draft, EFFECT_LOAD | EFFECT_OVERLOAD | EFFECT_LOW,
                  "{'fault': 'short', 'resistance': '%s'}", spelled(ohms, MEASURE_RESISTANCE).text)
            ->aim = aim;
    }
    draft->is_shorted = !draft->is_shorted;
}

void draw_restart(struct draft *draft)
{
    if (draft_chance(draft, 0.3)) {
        draft_add(draft, 0, "{'fault': 'afe_reset'}");
        return;
    }
    const char *kind = draft_chance(draft, 0.5) ? "mcu_reset" : "power_cycle";
    const double outage_s = draft_between(draft, 0.001, draft_chance(draft, 0.3) ? 2 : 0.1);
    draft_add(draft, EFFECT_RESTART, "{'fault': '%s', 'for': '%s'}", kind, SECONDS(outage_s))
        ->outage_s = outage_s + draft->limits->boot_delay_s;
}

void draw_button(struct draft *draft)
{
    static const char *const times[] = {"button.on", "button.off", "button.off", "button.reset"};
    const double stated_s =
        limits_figure(draft->limits, times[draft_index(draft, LENGTH_OF(times))], 0);
    const double lasts_s = draft_between(draft, fmax(stated_s - PRESS_OVERSHOOT_S / 2, 0.05),
                                         stated_s + PRESS_OVERSHOOT_S);
    draft_add(draft, EFFECT_BUTTON, "{'press': 'button', 'for': '%s'}", SECONDS(lasts_s))->lasts_s =
        lasts_s;
}

void draw_switch(struct draft *draft)
{
    if (figures_have(&draft->limits->board->figures, "switch")) {
        draft->switch_is_open = !draft->switch_is_open;
        draft_add(draft, EFFECT_SWITCH, "{'set': 'pin.switch', 'to': '%s'}",
                  draft->switch_is_open ? "off" : "on");
    }
}
