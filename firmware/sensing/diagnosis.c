/* Each finding opens both FETs, which hides most of the evidence. So it stands for a minute after
 * it was last seen, and is then put to the test again. */
#include "firmware/sensing/diagnosis.h"

#include "firmware/bms.h"

#define CONFIRM_MS       3000
#define RETRY_MS         60000
#define LEAST_LEAK_MA    2000
#define MAX_PATH_DROP_MV 2000 /* a body diode, and the rest of the path at a high current */
#define LEVEL_MV         300  /* under a body diode's drop, over the error of the readings */
#define TERMINAL_STEP_MV 20

static const enum fault findings[N_DIAGNOSES] = {FAULT_CHARGE_FET, FAULT_DISCHARGE_FET,
                                                 FAULT_CURRENT_SENSOR};

/* Current is read in a direction that is switched off. If the terminal follows the pack, the FET
 * conducts. If not, it blocks and the reading is false. */
static uint32_t judge_leak(const struct state *state, int32_t rise_mv)
{
    const int32_t charge_ma = state->value[CHARGE_MEAN_MA];
    const bool charge_off =
        !state_drives(state, HAL_CHARGE_GATE) && !state_drives(state, HAL_LIMITER);
    const bool discharge_off =
        !state_drives(state, HAL_DISCHARGE_GATE) && !state_drives(state, HAL_PRECHARGE_GATE);
    if (charge_off && charge_ma >= LEAST_LEAK_MA) {
        const bool follows = rise_mv > -LEVEL_MV && rise_mv < MAX_PATH_DROP_MV;
        return BIT(follows ? FAULT_CHARGE_FET : FAULT_CURRENT_SENSOR);
    }
    if (discharge_off && -charge_ma >= LEAST_LEAK_MA) {
        const bool follows = rise_mv < LEVEL_MV && rise_mv > -state->value[PACK_MV] / 2;
        return BIT(follows ? FAULT_DISCHARGE_FET : FAULT_CURRENT_SENSOR);
    }
    return 0;
}

/* Both gates are on and no current is read, so the terminal should stand at the pack's voltage. */
static uint32_t judge_gap(const struct bms *bms, int32_t rise_mv)
{
    const struct state *state = &bms->state;
    const int32_t error_mv =
        bms->settings.n_cells * bms->settings.cell_accuracy_mv + TERMINAL_STEP_MV;
    /* The terminal and the cells are not read at one instant. */
    const bool steady = distance(state->value[PACK_MV], bms->diagnosis.last_pack_mv) < error_mv;
    if (state->closed_paths != PATH_BOTH || state->mode != MODE_STANDBY || !steady ||
        distance(rise_mv, 0) <= error_mv) {
        return 0;
    }
    if (rise_mv < -state->value[PACK_MV] / 2) {
        return BIT(FAULT_DISCHARGE_FET);
    }
    /* A body diode's drop counts against the FET, though a very large unseen current looks alike.
     */
    return BIT(distance(rise_mv, 0) > 2 * LEVEL_MV ? FAULT_CHARGE_FET : FAULT_CURRENT_SENSOR);
}

static uint32_t gather_evidence(struct bms *bms)
{
    const struct state *state = &bms->state;
    if (!state_knows(state, PACK_MV) || !state_knows(state, CHARGE_MEAN_MA)) {
        return 0;
    }
    const int32_t rise_mv = state->terminal_mv - state->value[PACK_MV];
    const uint32_t evidence = judge_leak(state, rise_mv) | judge_gap(bms, rise_mv);
    bms->diagnosis.last_pack_mv = state->value[PACK_MV];
    return evidence;
}

void diagnosis_second(struct bms *bms)
{
    struct diagnosis *self = &bms->diagnosis;
    struct state *state = &bms->state;
    const uint32_t evidence = gather_evidence(bms);
    for (size_t i = 0; i < N_DIAGNOSES; i++) {
        const bool enabled = findings[i] == FAULT_CURRENT_SENSOR
                                 ? bms->settings.diagnosis.current_sensor != 0
                                 : bms->settings.diagnosis.fets != 0;
        const bool seen = enabled && (evidence & BIT(findings[i])) != 0;
        const bool proven = timer_held(&self->seen[i], seen, state->now_ms, CONFIRM_MS);
        const bool lapsed = timer_held(&self->unseen[i], !seen, state->now_ms, RETRY_MS);
        if (proven || lapsed || !enabled) {
            state_set(state, GROUP_FAULT, findings[i], proven);
        }
    }
}
