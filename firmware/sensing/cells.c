/* Sums up the cell voltages. A loose sense wire, the top one too, drains until the cell under it
 * reads nothing, so the same range check finds it and a dead cell. */
#include "firmware/sensing/cells.h"

#include "firmware/bms.h"
#include "firmware/sensing/readable.h"

#define CONFIRM_MS 400
#define MENDED_MS  1000

void cells_pass(struct bms *bms)
{
    struct state *state = &bms->state;
    state_forget(state, CELL_QUANTITIES);
    if (!state->afe_online) {
        bms->cells.fault.running = false;
        return;
    }
    int32_t min_mv = INT32_MAX;
    int32_t max_mv = INT32_MIN;
    int32_t sum_mv = 0;
    for (int32_t i = 0; i < bms->settings.n_cells; i++) {
        min_mv = lesser(min_mv, state->cell_mv[i]);
        max_mv = greater(max_mv, state->cell_mv[i]);
        sum_mv += state->cell_mv[i];
    }
    const bool real = min_mv >= LOWEST_REAL_MV && max_mv <= HIGHEST_REAL_MV;
    if (real) {
        state_measure(state, CELL_MIN_MV, min_mv);
        state_measure(state, CELL_MAX_MV, max_mv);
        state_measure(state, CELL_SPREAD_MV, max_mv - min_mv);
        state_measure(state, PACK_MV, sum_mv);
    }
    const bool faulty = state_has(state, GROUP_FAULT, FAULT_CELL_SENSE);
    state_set(state, GROUP_FAULT, FAULT_CELL_SENSE,
              timer_toggle(&bms->cells.fault, faulty, faulty == real, state->now_ms,
                           faulty ? MENDED_MS : CONFIRM_MS));
}
