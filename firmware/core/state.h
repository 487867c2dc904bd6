/* What modules share. Any module reads all of it; the comments name each member's one writer. */
#ifndef FIRMWARE_CORE_STATE_H
#define FIRMWARE_CORE_STATE_H

#include "firmware/core/bits.h"
#include "firmware/core/rules.h"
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
    N_FAULTS
};

/* Reasons to keep a FET open when nothing is wrong. */
enum hold { HOLD_PRECHARGE, N_HOLDS };

enum mode { MODE_STANDBY = 0, MODE_CHARGE = PATH_CHARGE, MODE_DISCHARGE = PATH_DISCHARGE };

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

    uint32_t pending; /* protection: a bit for each rule whose delay is running */
    bool precharging; /* precharge */

    /* switches */
    uint32_t closed_paths;
    uint32_t spared_paths; /* closed only to spare the body diode */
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

/* The paths in which current may start: every quantity is known, and nothing that stops the path
 * has tripped or is on its way to. Holds are not counted. */
uint32_t state_safe_paths(const struct state *state);

#endif
