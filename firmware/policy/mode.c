/* The mode follows the mean current, with the board's hysteresis. */
#include "firmware/policy/mode.h"

#include "firmware/bms.h"
#include "firmware/hal.h"

/* Longer than the spike that opening a FET leaves on the terminal. */
#define CHARGER_MS 300

static bool is_in(const struct bms *bms, enum mode mode, enum quantity current)
{
    const struct state *state = &bms->state;
    const struct mode_thresholds *limits = settings_mode(&bms->settings, (enum path)mode);
    return state_knows(state, current) &&
           state->value[current] >= (state->mode == mode ? limits->leave_ma : limits->enter_ma);
}

void mode_pass(struct bms *bms)
{
    struct state *state = &bms->state;
    if (is_in(bms, MODE_CHARGE, CHARGE_MEAN_MA)) {
        state->mode = MODE_CHARGE;
    } else if (is_in(bms, MODE_DISCHARGE, DISCHARGE_MEAN_MA)) {
        state->mode = MODE_DISCHARGE;
    } else {
        state->mode = MODE_STANDBY;
    }
    state->charger_present =
        timer_held(&bms->modes.charger, hal_input_read(HAL_CHARGER), state->now_ms, CHARGER_MS);
}
