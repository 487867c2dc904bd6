/* What modules share. Any module reads all of it; the comments name each member's one writer. */
#ifndef FIRMWARE_CORE_STATE_H
#define FIRMWARE_CORE_STATE_H

#include "firmware/core/bits.h"
#include "firmware/core/rules.h"
#include "firmware/hal.h"
#include "firmware/settings/settings.h"

/* The first three are indexed by enum rule_id, the others by the enums below. */
enum group { GROUP_ALARM, GROUP_PROTECTION, GROUP_LOCK, GROUP_FAULT, GROUP_HOLD, N_GROUPS };

enum fault {
    FAULT_SETTINGS,
    FAULT_AFE,
    FAULT_CELL_SENSE,
    FAULT_NTC,
    FAULT_PRECHARGE_SHORT,
    FAULT_PRECHARGE_ABNORMAL,
    FAULT_CHARGE_FET, /* does not follow its gate */
    FAULT_DISCHARGE_FET,
    FAULT_CURRENT_SENSOR,
    FAULT_AEROSOL,
    FAULT_TRIP, /* the second-level trip has fired */
    N_FAULTS
};

/* Reasons to keep a FET open when nothing is wrong. */
enum hold {
    HOLD_PRECHARGE,
    HOLD_HOST_CHARGE, /* the host port sets and clears these two */
    HOLD_HOST_DISCHARGE,
    HOLD_LIMITER, /* charge goes on, but through the limiter */
    HOLD_OFF,
    HOLD_AFE_SETUP,
    N_HOLDS
};

enum mode { MODE_STANDBY = 0, MODE_CHARGE = PATH_CHARGE, MODE_DISCHARGE = PATH_DISCHARGE };

/* Plain data, to be saved and restored. Whoever sets a member sets remaining_mah, not the two
 * shares: the gauge works those out again within a second. */
struct gauge_record {
    int32_t full_mah; /* the learned capacity; 0 has the gauge start afresh from the voltage */
    int32_t remaining_mah;
    int32_t soc_permille;
    int32_t soh_permille; /* full_mah against the rated capacity, at most 1000 */
    int32_t cycles;
    int32_t cycle_mah; /* discharged towards the next cycle */
    uint32_t charged_centiah;
    uint32_t discharged_centiah;
};

struct state {
    uint32_t now_ms; /* bms: the start of this tick */

    /* acquire. While afe_online is false the readings are old. */
    bool afe_online;
    bool short_cut; /* the AFE's comparator has cut a short circuit; set for one tick */
    int32_t terminal_mv;
    int32_t cell_mv[MAX_CELLS];
    uint32_t afe_ntc_ohm[N_NTCS];

    /* temperatures */
    int32_t ntc_decic[N_NTCS];
    uint32_t failed_ntcs;

    /* Each by the module that measures it, through state_measure() and state_forget(). */
    int32_t value[N_QUANTITIES];
    uint32_t known; /* a bit for each quantity that may be believed */

    /* mode */
    enum mode mode;
    bool charger_present;

    /* Each flag by the module that judges it, through state_set(). */
    uint32_t flags[N_GROUPS];
    uint32_t blocked_paths; /* by protections and faults */
    uint32_t held_paths;

    uint32_t pending;      /* protection: a bit for each rule whose delay is running */
    uint32_t waived_rules; /* power: protections that are suspended */
    bool precharging;      /* precharge */

    /* switches */
    uint32_t closed_paths;
    uint32_t spared_paths; /* closed only to spare the body diode */

    struct gauge_record gauge;
    uint32_t balancing_cells[CELL_WORDS]; /* balance: bit 0 is the bottom cell */
    uint32_t outputs; /* a bit for each enum hal_output that is on, through state_drive() */

    /* The host port and the inverter ports. */
    bool shutdown_requested; /* cleared when it has been acted on */
    uint32_t traffic_ms;     /* now_ms at the last sound frame */
};

static inline bool state_has(const struct state *state, enum group group, uint32_t index)
{
    return (state->flags[group] & BIT(index)) != 0;
}

/* Changes one flag, logs it and updates the paths. Use state_set(). */
void state_flip(struct state *state, enum group group, uint32_t index);

static inline void state_set(struct state *state, enum group group, uint32_t index, bool on)
{
    if (state_has(state, group, index) != on) {
        state_flip(state, group, index);
    }
}

static inline void state_measure(struct state *state, enum quantity quantity, int32_t value)
{
    state->value[quantity] = value;
    state->known |= BIT(quantity);
}

static inline void state_forget(struct state *state, uint32_t quantities)
{
    state->known &= ~quantities;
}

static inline bool state_knows(const struct state *state, enum quantity quantity)
{
    return (state->known & BIT(quantity)) != 0;
}

/* Whether current flows the other way, and came through the diode of this path's open FET first. A
 * reading alone could be the sensor's offset. */
static inline bool state_proves_opposite(const struct state *state, enum path stopped)
{
    return (state->spared_paths & stopped) != 0 && state->mode == (enum mode)path_opposite(stopped);
}

/* Current flows in from a charger, or one stands at the terminals behind an open FET. */
static inline bool state_has_charger(const struct state *state)
{
    return state->charger_present || state->mode == MODE_CHARGE;
}

static inline bool state_drives(const struct state *state, enum hal_output output)
{
    return (state->outputs & BIT(output)) != 0;
}

/* Writes the pin only if it changes. */
static inline void state_drive(struct state *state, enum hal_output output, bool on)
{
    if (state_drives(state, output) != on) {
        state->outputs ^= BIT(output);
        hal_output_write(output, on);
    }
}

/* Clears every flag of the group but those in keep. */
void state_clear(struct state *state, enum group group, uint32_t keep);
/* The paths that these flags of a group stop. */
uint32_t state_paths_stopped(enum group group, uint32_t flags);

/* The paths in which current may start: every quantity is known, and nothing that stops the path
 * has tripped or is on its way to. Holds are not counted. */
uint32_t state_safe_paths(const struct state *state);

#endif
