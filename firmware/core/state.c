/* Flags, their log lines and the paths that they stop. */
#include "firmware/core/state.h"

#include "firmware/core/text.h"

struct cause {
    const char *name;
    enum path stops;
};

static const struct cause faults[N_FAULTS] = {
    [FAULT_SETTINGS] = {"settings", PATH_BOTH},
    [FAULT_AFE] = {"afe", PATH_BOTH},
    [FAULT_CELL_SENSE] = {"cell_sense", PATH_BOTH},
    [FAULT_NTC] = {"ntc", PATH_BOTH},
    [FAULT_PRECHARGE_SHORT] = {"precharge_short", PATH_DISCHARGE},
    [FAULT_PRECHARGE_ABNORMAL] = {"precharge_abnormal", PATH_DISCHARGE},
    [FAULT_CHARGE_FET] = {"charge_fet", PATH_BOTH},
    [FAULT_DISCHARGE_FET] = {"discharge_fet", PATH_BOTH},
    [FAULT_CURRENT_SENSOR] = {"current_sensor", PATH_BOTH},
    [FAULT_AEROSOL] = {"aerosol", PATH_BOTH},
    [FAULT_TRIP] = {"trip", PATH_BOTH},
};

static const struct cause holds[N_HOLDS] = {
    [HOLD_PRECHARGE] = {"precharge", PATH_DISCHARGE},
    [HOLD_HOST_CHARGE] = {"host_charge", PATH_CHARGE},
    [HOLD_HOST_DISCHARGE] = {"host_discharge", PATH_DISCHARGE},
    [HOLD_LIMITER] = {"limiter", PATH_NONE},
    [HOLD_OFF] = {"off", PATH_BOTH},
    [HOLD_AFE_SETUP] = {"afe_setup", PATH_BOTH},
};

static const char *const group_names[N_GROUPS] = {
    [GROUP_ALARM] = "alarm", [GROUP_PROTECTION] = "protection",
    [GROUP_LOCK] = "lock",   [GROUP_FAULT] = "fault",
    [GROUP_HOLD] = "hold",
};

static struct cause cause_of(enum group group, uint32_t index)
{
    if (group == GROUP_FAULT) {
        return faults[index];
    }
    if (group == GROUP_HOLD) {
        return holds[index];
    }
    return (struct cause){rules[index].name, rules[index].stops};
}

uint32_t state_paths_stopped(enum group group, uint32_t flags)
{
    uint32_t paths = 0;
    for (uint32_t index = 0; flags != 0; index++, flags >>= 1) {
        if ((flags & 1) != 0) {
            paths |= cause_of(group, index).stops;
        }
    }
    return paths;
}

void state_flip(struct state *state, enum group group, uint32_t index)
{
    state->flags[group] ^= BIT(index);
    state->blocked_paths = state_paths_stopped(GROUP_PROTECTION, state->flags[GROUP_PROTECTION]) |
                           state_paths_stopped(GROUP_FAULT, state->flags[GROUP_FAULT]);
    state->held_paths = state_paths_stopped(GROUP_HOLD, state->flags[GROUP_HOLD]);
    LOG(group_names[group], " ", cause_of(group, index).name,
        state_has(state, group, index) ? " on" : " off");
}

void state_clear(struct state *state, enum group group, uint32_t keep)
{
    for (uint32_t index = 0; (state->flags[group] & ~keep) != 0; index++) {
        if ((keep & BIT(index)) == 0) {
            state_set(state, group, index, false);
        }
    }
}

uint32_t state_safe_paths(const struct state *state)
{
    if (state->known != BIT(N_QUANTITIES) - 1) {
        return 0;
    }
    return PATH_BOTH &
           ~(state->blocked_paths | state_paths_stopped(GROUP_PROTECTION, state->pending));
}
