/* Resets, CONFIG_UPDATE and DEEPSLEEP: whatever stops the chip's work or starts it again. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

#define LD_WAKE_MV       1450
#define TS2_WAKE_DECIOHM 10000000U

enum { WAKE_LD_HIGH = 1, WAKE_TS2_LOW = 2 };

void bq_power_start(struct bq *bq)
{
    bq->power.mode = MODE_NORMAL;
    bq->traffic_ns = bq->clock.now_ns;
    bq->rest_since_ns = bq->clock.now_ns;
    bq_scan_start(bq);
    bq->scan.first_full_ns = bq_scan_next_end_ns(bq, true);
    bq_current_start(bq);
    bq_clock_start_ticks(bq);
    bq_comparators_update(bq);
    bq_alarms_start(bq);
}

/* MODE_HELD leaves the FETs as they are. */
void bq_power_halt(struct bq *bq, enum bq_mode mode)
{
    bq_measure_catch_up(bq);
    bq->power.mode = mode;
    bq->protection.flags.alert &= ~(uint32_t)FAULTS_A;
    bq_balance_stop(bq);
    bq_clock_cancel_through(bq, TIMER_START);
    if (mode != MODE_HELD) {
        bq_fets_update(bq, false);
    }
}

void bq_power_apply_settings(struct bq *bq)
{
    bq_memory_apply(bq);
    bq->scan.read_stamp = 0;
    bq_current_configure(bq);
    bq_comparators_configure(bq);
}

void bq_power_load_manufacturing_status(struct bq *bq)
{
    bq_fets_set_manufacturing(bq, afe_get16(&bq->stored[DM_MFG_STATUS_INIT - DM_START]) &
                                      (MFG_FET_EN | MFG_PF_EN | MFG_OTPW_EN));
}

static void start_with_stored_settings(struct bq *bq)
{
    bq_power_apply_settings(bq);
    bq_power_load_manufacturing_status(bq);
    bq->alarms.enable = (uint16_t)bq_u2(bq, DM_DEFAULT_ALARM_MASK);
    bq->power.sleep_enabled = bq_option(bq, DM_POWER_CONFIG, POWER_SLEEP);
    if (bq_option(bq, DM_FET_OPTIONS, OPTION_START_OFF)) {
        bq->fets.host_off = FETS_ALL;
        bq->fets.blocked_by[0] = bq->fets.blocked_by[1] = 0;
    }
    if (bq_option(bq, DM_SECURITY, SECURITY_SEAL)) {
        bq->access = ACCESS_SEALED;
    }
    bq_power_start(bq);
}

static void hold(struct bq *bq)
{
    bq->power.settings_survive_pin =
        bq->assume.reset_pin_keeps_settings || bq->power.mode == MODE_DEEPSLEEP;
    bq_power_halt(bq, MODE_HELD);
    bq_clock_cancel_through(bq, BQ_TIMERS - 1);
    bq_timer_after(bq, TIMER_SHUTDOWN, AFE_S);
}

static void reset_keeping(struct bq *bq, uint8_t fets, int64_t bus_delay_ns)
{
    afe_fill((uint8_t *)bq + offsetof(struct bq, spi), 0, sizeof(*bq) - offsetof(struct bq, spi));
    bq_clock_cancel_through(bq, BQ_TIMERS - 1);
    bq_memory_load_defaults(bq);
    bq_bus_select_stored(bq);
    bq->access = ACCESS_FULL;
    bq->power.por = true;
    bq->power.awake_until_ns = bq->clock.now_ns;
    bq->fets.driven = fets;
    bq_current_reset_charge(bq);
    bq_bus_reset(bq, bus_delay_ns);
    start_with_stored_settings(bq);
    if (bq->in.reset_pin) {
        hold(bq);
    }
}

void bq_power_reset(struct bq *bq, int64_t bus_delay_ns)
{
    reset_keeping(bq, 0, bus_delay_ns);
}

static void release(struct bq *bq)
{
    if (!bq->power.settings_survive_pin) {
        reset_keeping(bq, bq->fets.driven, bq->assume.reset_ns);
        return;
    }
    bq_timer_cancel(bq, TIMER_SHUTDOWN);
    bq->power.shutting_down = false;
    bq->power.fets_shut = false;
    bq->permanent = (struct bq_flags){0};
    bq_bus_reset(bq, bq->assume.reset_ns);
    bq_power_apply_settings(bq);
    bq_power_start(bq);
    /* A predischarge has lost its timeout, so the first tick begins it again. */
    bq->fets.driven &= (uint8_t)~FET_PDSG;
    bq_fets_check_diode(bq);
}

unsigned bq_power_wake_pins(const struct bq *bq)
{
    const int32_t *channel = bq->in.channel;
    return (channel[CH_LD] > LD_WAKE_MV ? WAKE_LD_HIGH : 0U) |
           ((uint32_t)channel[CH_PIN + PIN_TS2] < TS2_WAKE_DECIOHM ? WAKE_TS2_LOW : 0U);
}

/* A wake pin that is already active stalls the chip in a soft shutdown, which RST_SHUT can end. */
void bq_power_reset_pin_moved(struct bq *bq)
{
    if (bq->power.mode == MODE_SHUTDOWN) {
        if (bq->in.reset_pin && bq_power_wake_pins(bq) != 0) {
            bq_power_reset(bq, BQ_COLD_START_NS);
        }
    } else if (bq->in.reset_pin) {
        hold(bq);
    } else {
        release(bq);
    }
}

void bq_power_check_wake_pins(struct bq *bq, unsigned before)
{
    const unsigned risen = bq_power_wake_pins(bq) & ~before;
    const bool charger = (risen & WAKE_LD_HIGH) != 0;
    if (bq->power.mode == MODE_SHUTDOWN && (charger || (risen != 0 && before == 0))) {
        bq_power_reset(bq, BQ_COLD_START_NS);
    } else if (charger && bq_option(bq, DM_POWER_CONFIG, POWER_CHARGER_WAKES)) {
        bq_power_exit_deepsleep(bq);
    }
}

void bq_power_enter_config(struct bq *bq)
{
    if (!bq_option(bq, DM_SECURITY, SECURITY_LOCK_CFG)) {
        bq_power_halt(bq, MODE_CONFIG);
        bq->balance = (struct bq_balance){0};
        bq_power_load_manufacturing_status(bq);
    } else {
        bq_note_code(bq, "was ignored: LOCK_CFG is set in Security Settings");
    }
}

void bq_power_exit_config(struct bq *bq)
{
    if (bq->power.mode == MODE_CONFIG) {
        bq->power.por = false;
        if (bq->assume.config_update_clears_faults) {
            bq->protection = (struct bq_protection){0};
        }
        start_with_stored_settings(bq);
    }
}

void bq_power_request_deepsleep(struct bq *bq)
{
    if (bq->power.mode != MODE_CONFIG) {
        bq_power_halt(bq, MODE_DEEPSLEEP);
    } else {
        bq_note_code(bq, "was ignored: the AFE is in CONFIG_UPDATE");
    }
}

/* The first tick follows 250 ms after the start, and makes up TI's "250 ms plus a scan". */
void bq_power_exit_deepsleep(struct bq *bq)
{
    if (bq->power.mode == MODE_DEEPSLEEP && !bq_timer_runs(bq, TIMER_START)) {
        bq_timer_after(bq, TIMER_START, BQ_SCAN_NS);
    }
}
