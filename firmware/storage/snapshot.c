/* Takes snapshots, and turns them into bytes and back. */
#include "firmware/storage/snapshot.h"

#include "firmware/bms.h"
#include "firmware/storage/bytes.h"

_Static_assert(N_FAULTS <= FAULT_STORAGE, "the storage fault has a bit to itself");
_Static_assert(SNAPSHOT_SIZE == 56 + 2 * (REPORTED_CELLS + N_NTCS), "the stored form is fixed");

/* In the order of the stored bits. The enums may change; these lists only grow at their ends. */
static const uint8_t stored_rules[] = {
    RULE_CELL_OVERVOLTAGE,
    RULE_CELL_UNDERVOLTAGE,
    RULE_PACK_OVERVOLTAGE,
    RULE_PACK_UNDERVOLTAGE,
    RULE_CELL_DIFFERENCE,
    RULE_CHARGE_OVERTEMPERATURE,
    RULE_CHARGE_UNDERTEMPERATURE,
    RULE_DISCHARGE_OVERTEMPERATURE,
    RULE_DISCHARGE_UNDERTEMPERATURE,
    RULE_AMBIENT_OVERTEMPERATURE,
    RULE_AMBIENT_UNDERTEMPERATURE,
    RULE_FET_OVERTEMPERATURE,
    RULE_CHARGE_OVERCURRENT,
    RULE_DISCHARGE_OVERCURRENT,
    RULE_CHARGE_OVERCURRENT_2,
    RULE_DISCHARGE_OVERCURRENT_2,
    RULE_SHORT_CIRCUIT,
    RULE_LOW_SOC,
};

static const uint8_t stored_faults[] = {
    FAULT_SETTINGS,        FAULT_AFE,
    FAULT_CELL_SENSE,      FAULT_NTC,
    FAULT_PRECHARGE_SHORT, FAULT_PRECHARGE_ABNORMAL,
    FAULT_CHARGE_FET,      FAULT_DISCHARGE_FET,
    FAULT_CURRENT_SENSOR,  FAULT_TRIP,
    FAULT_AEROSOL,         FAULT_STORAGE,
};

static uint32_t translate(enum group group, uint32_t flags, bool to_stored)
{
    const uint8_t *order = group == GROUP_FAULT ? stored_faults : stored_rules;
    const uint32_t count = group == GROUP_FAULT ? LENGTH(stored_faults) : LENGTH(stored_rules);
    uint32_t result = 0;
    for (uint32_t bit = 0; bit < count; bit++) {
        if ((flags & BIT(to_stored ? order[bit] : bit)) != 0) {
            result |= BIT(to_stored ? bit : order[bit]);
        }
    }
    return result;
}

static uint32_t status_of(const struct bms *bms)
{
    const struct state *state = &bms->state;
    const bool on[] = {
        [STATUS_CHARGE_FET] = (state->closed_paths & PATH_CHARGE) != 0,
        [STATUS_DISCHARGE_FET] = (state->closed_paths & PATH_DISCHARGE) != 0,
        [STATUS_LIMITER] = (state->outputs & BIT(HAL_LIMITER)) != 0,
        [STATUS_HEATER] = (state->outputs & BIT(HAL_HEATER)) != 0,
        [STATUS_CHARGING] = state->mode == MODE_CHARGE,
        [STATUS_DISCHARGING] = state->mode == MODE_DISCHARGE,
        [STATUS_PRECHARGING] = state->precharging,
        [STATUS_CHARGER] = state->charger_present,
        [STATUS_CHARGE_HELD] = state_has(state, GROUP_HOLD, HOLD_HOST_CHARGE),
        [STATUS_DISCHARGE_HELD] = state_has(state, GROUP_HOLD, HOLD_HOST_DISCHARGE),
        [STATUS_OFF] = state_has(state, GROUP_HOLD, HOLD_OFF) || bms->services.host.switched_off,
    };
    uint32_t status = 0;
    for (uint32_t bit = 0; bit < LENGTH(on); bit++) {
        status |= (uint32_t)on[bit] << bit;
    }
    return status;
}

void snapshot_take(const struct bms *bms, struct snapshot *snapshot)
{
    const struct state *state = &bms->state;
    *snapshot = (struct snapshot){
        .clock_s = hal_rtc_read(),
        .balancing_cells = state->balancing_cells[0] & (BIT(REPORTED_CELLS) - 1),
        /* While it cannot be read, the FETs are open. */
        .current_ma = state_knows(state, CHARGE_MEAN_MA) ? state->value[CHARGE_MEAN_MA] : 0,
        .pack_mv = state->value[PACK_MV],
        .terminal_mv = state->terminal_mv,
        .remaining_mah = state->gauge.remaining_mah,
        .full_mah = state->gauge.full_mah,
        .rated_mah = bms->settings.capacity_mah,
        .soc_permille = state->gauge.soc_permille,
        .soh_permille = state->gauge.soh_permille,
        .cycles = state->gauge.cycles,
        .n_cells = lesser(bms->settings.n_cells, REPORTED_CELLS),
        .n_cell_ntcs = bms->settings.ntc.count,
    };
    for (enum group group = 0; group < GROUP_STATUS; group++) {
        snapshot->flags[group] = state->flags[group];
    }
    snapshot->flags[GROUP_FAULT] |= services_flash_failed(&bms->services) ? BIT(FAULT_STORAGE) : 0;
    snapshot->flags[GROUP_STATUS] = status_of(bms);
    for (int32_t cell = 0; cell < snapshot->n_cells; cell++) {
        snapshot->cell_mv[cell] = state->cell_mv[cell];
    }
    for (int32_t ntc = 0; ntc < N_NTCS; ntc++) {
        const bool fitted = ntc < snapshot->n_cell_ntcs || ntc >= MAX_CELL_NTCS;
        snapshot->ntc_decic[ntc] = fitted ? state->ntc_decic[ntc] : 0;
    }
}

uint32_t snapshot_blocked_paths(const struct snapshot *snapshot)
{
    return state_paths_stopped(GROUP_PROTECTION, snapshot->flags[GROUP_PROTECTION]) |
           state_paths_stopped(GROUP_FAULT, snapshot->flags[GROUP_FAULT] & ~BIT(FAULT_STORAGE));
}

#define AT(member) offsetof(struct snapshot, member)

/* What follows the flags. */
static const struct {
    uint8_t offset;
    uint8_t count;
    uint8_t width;
    bool is_signed;
} figures[] = {
    {AT(flags[GROUP_STATUS]), 1, 2, false},
    {AT(balancing_cells), 1, 2, false},
    {AT(current_ma), 6, 4, true},
    {AT(soc_permille), 3, 2, false},
    {AT(n_cells), 2, 1, false},
    {AT(cell_mv), REPORTED_CELLS, 2, false},
    {AT(ntc_decic), N_NTCS, 2, true},
};

uint8_t *snapshot_put(uint8_t *at, const struct snapshot *snapshot)
{
    at = put32(at, snapshot->clock_s);
    for (enum group group = 0; group < GROUP_STATUS; group++) {
        at = put32(at, translate(group, snapshot->flags[group], true));
    }
    for (size_t row = 0; row < LENGTH(figures); row++) {
        const int32_t *value = (const int32_t *)((const char *)snapshot + figures[row].offset);
        for (size_t i = 0; i < figures[row].count; i++) {
            if (figures[row].width != 2) {
                at = (figures[row].width == 1 ? put8 : put32)(at, (uint32_t)value[i]);
            } else {
                at = (figures[row].is_signed ? put_signed : put_unsigned)(at, value[i], 1);
            }
        }
    }
    return at;
}

void snapshot_get(const uint8_t *at, struct snapshot *snapshot)
{
    snapshot->clock_s = get32(at);
    at += 4;
    for (enum group group = 0; group < GROUP_STATUS; group++, at += 4) {
        snapshot->flags[group] = translate(group, get32(at), false);
    }
    for (size_t row = 0; row < LENGTH(figures); row++) {
        int32_t *value = (int32_t *)((char *)snapshot + figures[row].offset);
        for (size_t i = 0; i < figures[row].count; i++, at += figures[row].width) {
            if (figures[row].width != 2) {
                value[i] = figures[row].width == 1 ? *at : (int32_t)get32(at);
            } else {
                value[i] = figures[row].is_signed ? (int16_t)get16(at) : get16(at);
            }
        }
    }
}
