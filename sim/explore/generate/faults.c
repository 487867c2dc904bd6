/* The one part that fails in a sequence. */
#include "sim/explore/generate/draft.h"

/* Each fills in the fault, and returns the keys of its step after the kind. */
typedef const char *(*fault_drawer)(struct draft *draft, struct single_fault *fault);

static const char *no_keys(struct draft *draft, struct single_fault *fault)
{
    (void)draft;
    (void)fault;
    return "";
}

static const char *on_cell(struct draft *draft, struct single_fault *fault)
{
    (void)fault;
    return arena_format(draft->arena, ", 'cell': %d",
                        1 + draft_index(draft, (size_t)draft->limits->board->pack.n_cells));
}

static const char *with_resistance(struct draft *draft, const char *keys, double low, double high)
{
    return arena_format(draft->arena, "%s, 'resistance': '%s'", keys,
                        spelled(draft_between(draft, low, high), MEASURE_RESISTANCE).text);
}

static const char *cell_short(struct draft *draft, struct single_fault *fault)
{
    const double ohms = draft->limits->rest_v / draft->limits->strong_a;
    return with_resistance(draft, on_cell(draft, fault), ohms / 2, 10 * ohms);
}

static const char *busbar(struct draft *draft, struct single_fault *fault)
{
    const double ohms_per_volt = 1 / draft->limits->strong_a;
    return with_resistance(draft, on_cell(draft, fault), ohms_per_volt / 10, ohms_per_volt);
}

static const char *on_ntc(struct draft *draft, struct single_fault *fault)
{
    const struct sensor_table *sensors = &draft->limits->board->sensors;
    const struct board_sensor *chosen = NULL;
    size_t n_fitted = 0;
    for (int i = 0; i < sensors->count; i++) {
        if (sensor_is_fitted(&sensors->items[i]) && draft_index(draft, ++n_fitted) == 0) {
            chosen = &sensors->items[i];
        }
    }
    fault->blinded = chosen != NULL ? sensor_watched_as(chosen) : WATCH_CELL_NTC;
    return chosen != NULL ? arena_format(draft->arena, ", 'ntc': '%s'", chosen->name) : NULL;
}

static const char *on_fet(struct draft *draft, struct single_fault *fault)
{
    const double charge_share = draft->focus == NULL || draft->focus->paths == PATHS_BOTH ? 0.5
                                : draft->focus->paths == PATHS_CHARGE                     ? 0.8
                                                                                          : 0.2;
    fault->stuck = draft_chance(draft, charge_share) ? PATHS_CHARGE : PATHS_DISCHARGE;
    return fault->stuck == PATHS_CHARGE ? ", 'fet': 'charge'" : ", 'fet': 'discharge'";
}

static const char *offset(struct draft *draft, struct single_fault *fault)
{
    fault->offset_a = draft_between(draft, -draft->limits->modest_a, draft->limits->modest_a);
    return arena_format(draft->arena, ", 'current': '%s'", AMPS(fault->offset_a));
}

static const char *gain(struct draft *draft, struct single_fault *fault)
{
    fault->gain_error = draft_chance(draft, 0.4) ? -1 : draft_between(draft, -0.5, 0.5);
    return arena_format(draft->arena, ", 'error': '%s'", PERCENT(fault->gain_error));
}

static const char *noise(struct draft *draft, struct single_fault *fault)
{
    (void)fault;
    return arena_format(draft->arena, ", 'rate': '%s'", PERCENT(draft_between(draft, 0.01, 0.5)));
}

static const char *outputs(struct draft *draft, struct single_fault *fault)
{
    (void)fault;
    return draft_chance(draft, 0.5) ? ", 'outputs': 'hold'" : ", 'outputs': 'off'";
}

#define STUCK_ON     0
#define SWINGS_CELLS (EFFECT_LOW | EFFECT_HIGH | EFFECT_EXTREME)

static const struct {
    const char *kind;
    fault_drawer draw;
    enum handicap handicap;
    unsigned effects;
} faults[] = {
    [STUCK_ON] = {"fet_stuck_on", on_fet, HANDICAP_STUCK_FET, EFFECT_EXTREME},
    {"cell_short", cell_short, HANDICAP_NONE, EFFECT_LOW | EFFECT_EXTREME},
    {"busbar", busbar, HANDICAP_NONE, SWINGS_CELLS},
    {"charger_runaway", no_keys, HANDICAP_NONE, EFFECT_HIGH},
    {"fet_stuck_off", on_fet, HANDICAP_NONE, EFFECT_EXTREME},
    {"open_wire", on_cell, HANDICAP_SENSE_WIRE, SWINGS_CELLS},
    {"ntc_open", on_ntc, HANDICAP_NTC, EFFECT_EXTREME},
    {"ntc_short", on_ntc, HANDICAP_NTC, EFFECT_EXTREME},
    {"current_offset", offset, HANDICAP_CURRENT_SENSOR, EFFECT_OVERLOAD},
    {"current_gain", gain, HANDICAP_CURRENT_SENSOR, EFFECT_OVERLOAD},
    {"bus_noise", noise, HANDICAP_NOISY_BUS, 0},
    {"afe_dead", outputs, HANDICAP_DEAD_AFE, 0},
};

void draw_fault(struct draft *draft)
{
    struct single_fault *fault = &draft->sequence->fault;
    if (fault->kind != NULL) {
        if (!sequence_has(draft->sequence, EFFECT_MEND)) {
            draft_add(draft, EFFECT_MEND, "{'clear': '%s'}", fault->kind);
        }
        return;
    }
    /* Only behind a welded FET does the second level have work to do. */
    const bool tests_second_level = draft->focus != NULL && draft->focus->watches == WATCH_CELL &&
                                    limits_find(draft->limits, "trip") != NULL &&
                                    draft_chance(draft, 0.6);
    const int index = tests_second_level ? STUCK_ON : draft_index(draft, LENGTH_OF(faults));
    const char *keys = faults[index].draw(draft, fault);
    if (keys != NULL) {
        fault->kind = faults[index].kind;
        fault->handicap = faults[index].handicap;
        draft_add(draft, EFFECT_FAULT | faults[index].effects, "{'fault': '%s'%s}", fault->kind,
                  keys);
    }
}
