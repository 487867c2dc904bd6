/* Both trip the comparator. Behind the open FET a capacitor keeps the charge of the inrush, whereas
 * a short leaves the terminal dead, even one that has gone again. So no current is needed to ask.
 */
#include "firmware/policy/hot_plug.h"

#include "firmware/bms.h"

#define FRESH_TERMINAL_MS 400 /* a conversion that began after the cut has been read */
#define HELD_MS           1000
#define KEPT_PART         20 /* of the pack voltage */
#define TRICKLE_MA        25

/* A charger holds the terminal up too. So does an inrush that overshot, but without any current. */
static bool is_fed(const struct state *state)
{
    return state_drives(state, HAL_DISCHARGE_GATE) ||
           (state->value[CHARGE_MEAN_MA] >= TRICKLE_MA && hal_input_read(HAL_CHARGER));
}

void hot_plug_pass(struct bms *bms)
{
    struct hot_plug *self = &bms->hot_plug;
    const struct state *state = &bms->state;
    const bool cut = state_has(state, GROUP_PROTECTION, RULE_SHORT_CIRCUIT);
    const bool on = !cut && state_drives(state, HAL_DISCHARGE_GATE);
    if (timer_held(&self->closed, on, state->now_ms, HELD_MS)) {
        self->judged = false;
    }
    if (!timer_held(&self->cut, cut, state->now_ms, FRESH_TERMINAL_MS) || self->judged) {
        return;
    }
    self->judged = true;
    if (bms->settings.precharge.enabled && bms->settings.precharge.hot_plug &&
        state_knows(state, PACK_MV) && state->terminal_mv > state->value[PACK_MV] / KEPT_PART &&
        !is_fed(state)) {
        hal_log("hot plug");
        protection_withdraw(bms, RULE_SHORT_CIRCUIT);
    }
}
