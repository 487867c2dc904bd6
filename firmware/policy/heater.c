/* The heater hangs on the terminals. It starts slowly and stops at once, so that a charger too weak
 * to carry it leaves the pack to feed it for a small part of the time only. */
#include "firmware/policy/heater.h"

#include "firmware/bms.h"

#define START_MS 2000

void heater_pass(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    struct state *state = &bms->state;
    const int32_t coldest_decic = state->value[CELL_MIN_DECIC];
    const bool cold = state_drives(state, HAL_HEATER) ? coldest_decic < settings->heater.off_decic
                                                      : coldest_decic <= settings->heater.on_decic;
    const bool safe = state_knows(state, CELL_MIN_DECIC) && state->flags[GROUP_FAULT] == 0 &&
                      (state->flags[GROUP_PROTECTION] & HEAT_RULES) == 0 &&
                      !state_has(state, GROUP_HOLD, HOLD_OFF);
    const bool wanted = settings->heater.enabled && cold && safe && state_has_charger(state);
    state_drive(state, HAL_HEATER,
                timer_held(&bms->heater.wanted, wanted, state->now_ms, START_MS));
}
