/* Each direction is worked out by itself, so that trouble in one leaves the other alone. */
#include "firmware/inverter/limits.h"

#include "firmware/bms.h"

/* These three are the figures of a Seplos V2 board. */
#define TRICKLE_MA   10000
#define MARGIN_MA    10000
#define OVERSHOOT_MV 30
/* Most protocols round a voltage limit to this, which must not take it past a protection. */
#define STEP_MV 100

#define COLD_RULES                                                                                 \
    (BIT(RULE_CHARGE_UNDERTEMPERATURE) | BIT(RULE_DISCHARGE_UNDERTEMPERATURE) |                    \
     BIT(RULE_AMBIENT_UNDERTEMPERATURE))

static int32_t either(int32_t figure, int32_t fallback)
{
    return figure != 0 ? figure : fallback;
}

/* The first of the pack's alarm and protection that the board has, or else the cells' own. */
static int32_t first_trip_mv(const struct settings *settings, enum rule_id pack, enum rule_id cell)
{
    return either(either(settings->alarm[pack].trip, settings->protection[pack].trip),
                  settings->n_cells * settings->protection[cell].trip);
}

struct demands demands_configured(const struct settings *settings)
{
    return (struct demands){
        either(settings->inverter.charge_mv,
               first_trip_mv(settings, RULE_PACK_OVERVOLTAGE, RULE_CELL_OVERVOLTAGE)),
        either(settings->inverter.discharge_mv,
               first_trip_mv(settings, RULE_PACK_UNDERVOLTAGE, RULE_CELL_UNDERVOLTAGE)),
        settings->inverter.charge_ma,
        settings->inverter.discharge_ma,
    };
}

/* An inverter that obeys must not set off the very thing that would cut its limit. */
static int32_t clear_of(int32_t current_ma, bool enabled, int32_t trip_ma)
{
    return enabled ? lesser(current_ma, trip_ma - lesser(MARGIN_MA, trip_ma / 5)) : current_ma;
}

static int32_t clear_of_rule(int32_t current_ma, const struct settings *settings, enum rule_id id)
{
    const struct limit *alarm = &settings->alarm[id];
    const struct limit *protection = &settings->protection[id];
    return clear_of(clear_of(current_ma, alarm->enabled != 0, alarm->trip),
                    protection->enabled != 0, protection->trip);
}

static int32_t clear_charge_ma(const struct settings *settings, int32_t current_ma)
{
    return clear_of(clear_of_rule(current_ma, settings, RULE_CHARGE_OVERCURRENT),
                    settings->limiter.enabled != 0, settings->limiter.start_ma);
}

void demands_note_lowered(const struct settings *settings)
{
    const int32_t charge_ma = settings->inverter.charge_ma;
    const int32_t discharge_ma = settings->inverter.discharge_ma;
    if (clear_charge_ma(settings, charge_ma) < charge_ma ||
        clear_of_rule(discharge_ma, settings, RULE_DISCHARGE_OVERCURRENT) < discharge_ma) {
        hal_log("setting inverter has a current too near a limit, which is lowered");
    }
}

/* A FET that is closed only to spare its diode does not count. */
static uint32_t usable_paths(const struct state *state)
{
    const uint32_t limited = state_drives(state, HAL_LIMITER) ? PATH_CHARGE : PATH_NONE;
    return ((state->closed_paths & ~state->spared_paths) | limited) &
           ~(state->blocked_paths | state->held_paths);
}

/* The heater hangs on the terminals, so only the inverter can end a stop that cold alone causes. */
static bool needs_heat(const struct settings *settings, const struct state *state)
{
    const uint32_t protections = state->flags[GROUP_PROTECTION];
    const uint32_t otherwise_stopped =
        state_paths_stopped(GROUP_PROTECTION, protections & ~COLD_RULES) | state->held_paths;
    return settings->heater.enabled && state->flags[GROUP_FAULT] == 0 &&
           (state->blocked_paths & ~otherwise_stopped & PATH_CHARGE) != 0 &&
           (state_drives(state, HAL_HEATER) ||
            state->value[CELL_MIN_DECIC] <= settings->heater.on_decic);
}

static int32_t charge_limit_ma(const struct settings *settings, const struct state *state,
                               int32_t limit_ma)
{
    const struct limit *cell = &settings->protection[RULE_CELL_OVERVOLTAGE];
    const bool usable = (usable_paths(state) & PATH_CHARGE) != 0;
    if ((!usable && !needs_heat(settings, state)) ||
        (cell->enabled && state->value[CELL_MAX_MV] > cell->trip + OVERSHOOT_MV)) {
        return 0;
    }
    limit_ma = clear_charge_ma(settings, limit_ma);
    if (state_has(state, GROUP_HOLD, HOLD_LIMITER)) {
        limit_ma = lesser(limit_ma, settings->limiter.current_ma);
    }
    const uint32_t warned = state_paths_stopped(GROUP_ALARM, state->flags[GROUP_ALARM]);
    return !usable || (warned & PATH_CHARGE) != 0 ? lesser(limit_ma, TRICKLE_MA) : limit_ma;
}

static int32_t discharge_limit_ma(const struct settings *settings, const struct state *state,
                                  int32_t limit_ma)
{
    bool stops = (usable_paths(state) & PATH_DISCHARGE) == 0;
    bool halves = false;
    for (enum rule_id id = 0; id < N_RULES; id++) {
        if (state_has(state, GROUP_ALARM, id)) {
            stops = stops || rules[id].stops == PATH_DISCHARGE;
            halves = halves || rules[id].stops == PATH_BOTH;
        }
    }
    /* A flat pack that shows its voltage to start the inverter has nothing to give. */
    if (stops || state->waived_rules != 0) {
        return 0;
    }
    limit_ma = clear_of_rule(limit_ma, settings, RULE_DISCHARGE_OVERCURRENT);
    return halves ? limit_ma / 2 : limit_ma;
}

struct demands demands_for(const struct settings *settings, const struct state *state)
{
    const struct limit *over = &settings->protection[RULE_PACK_OVERVOLTAGE];
    const struct limit *under = &settings->protection[RULE_PACK_UNDERVOLTAGE];
    const struct demands set = demands_configured(settings);
    const int32_t most_mv = over->trip / STEP_MV * STEP_MV;
    const int32_t least_mv = (under->trip + STEP_MV - 1) / STEP_MV * STEP_MV;
    const int32_t charge_mv = over->enabled ? lesser(set.charge_mv, most_mv) : set.charge_mv;
    /* A figure that was meant for more cells would leave no voltage at which to discharge. */
    const int32_t discharge_mv =
        set.discharge_mv < charge_mv
            ? set.discharge_mv
            : first_trip_mv(settings, RULE_PACK_UNDERVOLTAGE, RULE_CELL_UNDERVOLTAGE);
    return (struct demands){
        charge_mv,
        under->enabled ? greater(discharge_mv, least_mv) : discharge_mv,
        charge_limit_ma(settings, state, set.charge_ma),
        discharge_limit_ma(settings, state, set.discharge_ma),
    };
}

struct demands demands_of(const struct bms *bms)
{
    return demands_for(&bms->settings, &bms->state);
}
