/* The levels of the chip's output pins, as the owner and the host see them. */
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"

enum { CONFIG_DRIVES_HIGH = 1 << 3, CONFIG_PULL_UP = 1 << 4, CONFIG_ACTIVE_LOW = 1 << 7 };
enum { PUMP_ON = 1 << 0 };

/* DCHG and DDSG are asserted while their FET is off. */
static bool is_asserted(const struct bq *bq, enum bq_pin pin)
{
    if (bq_pin_is(bq, pin, PIN_OUTPUT)) {
        return (bq->alarms.output_high >> pin & 1) != 0;
    }
    if (!bq_pin_is(bq, pin, PIN_SPECIAL)) {
        return false;
    }
    if (pin == PIN_ALERT) {
        return bq->alarms.status != 0;
    }
    return (bq_fets_on(bq) & (pin == PIN_DCHG ? FET_CHG : FET_DSG)) == 0;
}

bool bq_pin_level(const struct bq *bq, enum bq_pin pin, bool asserted)
{
    const int32_t config = bq_pin_config(bq, pin);
    const bool inverted = bq_pin_is(bq, pin, PIN_SPECIAL) && (config & CONFIG_ACTIVE_LOW) != 0;
    return asserted != inverted && (config & (CONFIG_DRIVES_HIGH | CONFIG_PULL_UP)) != 0;
}

static bool is_high(const struct bq *bq, enum bq_pin pin)
{
    return bq_pin_level(bq, pin, is_asserted(bq, pin));
}

bool bq_pump_is_on(const struct bq *bq)
{
    return bq_option(bq, DM_CHARGE_PUMP, PUMP_ON);
}

uint8_t bq_fet_status(const struct bq *bq)
{
    return (uint8_t)(bq_fets_on(bq) | (is_asserted(bq, PIN_DCHG) ? 0x10U : 0) |
                     (is_asserted(bq, PIN_DDSG) ? 0x20U : 0) |
                     (is_asserted(bq, PIN_ALERT) ? 0x40U : 0));
}

/* By the index of each output. Without the charge pump, CHG and DSG cannot lift their gates. */
static uint32_t pin_levels(const struct bq *bq)
{
    const unsigned on = bq_fets_on(bq) & (bq_pump_is_on(bq) ? FETS_ALL : FET_PCHG | FET_PDSG);
    return (on & FET_CHG ? 0x01U : 0) | (on & FET_DSG ? 0x02U : 0) | (on & FET_PCHG ? 0x04U : 0) |
           (on & FET_PDSG ? 0x08U : 0) | (is_high(bq, PIN_DCHG) ? 0x10U : 0) |
           (is_high(bq, PIN_DDSG) ? 0x20U : 0);
}

void bq_outputs_update(struct bq *bq)
{
    struct afe_outputs *out = &bq->afe.out;
    const bool powered = bq->power.mode != MODE_SHUTDOWN;
    const uint32_t pins = powered ? pin_levels(bq) : 0;
    const bool alert = powered && is_asserted(bq, PIN_ALERT);
    const uint32_t bleed = bq_pack_cells(bq, bq->balance.active);
    if (pins != out->pins || alert != out->alert || bleed != out->bleed[0]) {
        out->pins = pins;
        out->alert = alert;
        out->bleed[0] = bleed;
        bq->clock.out_changed = true;
        bq->clock.replan = true;
    }
}
