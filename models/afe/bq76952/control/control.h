/* What the chip does: FETs, pins, alarms, balancing and power modes. */
#ifndef MODELS_AFE_BQ76952_CONTROL_CONTROL_H
#define MODELS_AFE_BQ76952_CONTROL_CONTROL_H

#include "models/afe/bq76952/memory.h"

/* The oscillator's start after power-up and in DEEPSLEEP. */
#define BQ_COLD_START_NS (4500 * AFE_US)

/* fets.c. A FET turns off whenever the rules say so, but on only if may_turn_on. */
void bq_fets_update(struct bq *bq, bool may_turn_on);
void bq_fets_tick(struct bq *bq);
void bq_fets_check_diode(struct bq *bq);
void bq_fets_defer_turn_off(struct bq *bq, uint32_t fault);
void bq_fets_end_predischarge(struct bq *bq);
bool bq_fets_are_calm(const struct bq *bq, const struct bq_summary *summary);

/* The FETs that test mode would turn on. */
unsigned bq_fets_under_test(const struct bq *bq);
void bq_fets_set_manufacturing(struct bq *bq, uint16_t status);

/* FET_CONTROL has the discharge side in its low bits, and FET Status the charge side. This turns
 * either into the other. */
static inline unsigned bq_fet_control_order(unsigned fets)
{
    return (fets >> 2U & FETS_CHARGE) | (fets << 2U & FETS_DISCHARGE);
}

static inline unsigned bq_fets_on(const struct bq *bq)
{
    return bq->fets.driven | bq->fets.diode;
}

/* outputs.c */
void bq_outputs_update(struct bq *bq);
uint8_t bq_fet_status(const struct bq *bq);
bool bq_pin_level(const struct bq *bq, enum bq_pin pin, bool asserted);
bool bq_pump_is_on(const struct bq *bq);

/* alarms.c */
void bq_alarms_start(struct bq *bq);
void bq_alarms_tick(struct bq *bq);
void bq_alarms_fault_changed(struct bq *bq);
/* After a change of the status, the enable mask or the pace of the scan. */
void bq_alarms_refresh(struct bq *bq);
void bq_alarms_scan_done(struct bq *bq);
void bq_alarms_full_scan_done(struct bq *bq);
bool bq_alarms_are_calm(const struct bq *bq);

/* balance.c */
void bq_balance_request(struct bq *bq, uint16_t inputs);
void bq_balance_request_above(struct bq *bq, int32_t level_mv);
void bq_balance_stop(struct bq *bq);
void bq_balance_second(struct bq *bq);
bool bq_balance_is_calm(const struct bq *bq, const struct bq_summary *summary);

/* sleep.c */
void bq_sleep_second(struct bq *bq);
void bq_sleep_check_current(struct bq *bq);
void bq_sleep_wake(struct bq *bq);
bool bq_sleep_is_calm(const struct bq *bq, const struct bq_summary *summary);

/* shutdown.c */
void bq_shutdown_begin(struct bq *bq);
void bq_shutdown_open_fets(struct bq *bq);
void bq_shutdown_now(struct bq *bq);
void bq_shutdown_second(struct bq *bq);
bool bq_shutdown_stack_is_low(const struct bq *bq, const struct bq_summary *summary);
bool bq_shutdown_is_calm(const struct bq *bq, const struct bq_summary *summary);

/* power.c */
void bq_power_reset(struct bq *bq, int64_t bus_delay_ns);
void bq_power_start(struct bq *bq);
void bq_power_halt(struct bq *bq, enum bq_mode mode);
void bq_power_apply_settings(struct bq *bq);
void bq_power_load_manufacturing_status(struct bq *bq);
void bq_power_enter_config(struct bq *bq);
void bq_power_exit_config(struct bq *bq);
void bq_power_request_deepsleep(struct bq *bq);
void bq_power_exit_deepsleep(struct bq *bq);
void bq_power_reset_pin_moved(struct bq *bq);
unsigned bq_power_wake_pins(const struct bq *bq);
void bq_power_check_wake_pins(struct bq *bq, unsigned before);

#endif
