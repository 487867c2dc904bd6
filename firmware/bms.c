/* The schedule: which modules run when. A new module is a row here and a member of struct bms. */
#include "firmware/bms.h"

#include <string.h>

#include "firmware/core/bits.h"
#include "firmware/core/text.h"
#include "firmware/hal.h"
#include "firmware/power/sleep.h"
#include "firmware/sensing/readable.h"

#define WATCHDOG_MS      1000U
#define TICKS_PER_SECOND (1000U / BMS_TICK_MS)
#define TICKS_PER_BEAT   (PANEL_BEAT_MS / BMS_TICK_MS)

/* At start and after each change of settings. False means that the module cannot work with them. */
static bool (*const configurers[])(struct bms *) = {
    temperatures_configure, panel_configure, bank_configure,
    acquire_configure, /* last, so that the chip hears only of settings that stand */
};

/* Only what has to react within milliseconds. */
static void (*const every_tick[])(struct bms *) = {
    acquire_tick, protection_tick, switches_tick, inverter_tick, bank_tick,
};

/* Measure, judge, act. */
static void (*const every_pass[])(struct bms *) = {
    acquire_pass,      /* current, cells and thermistors from the AFE */
    cells_pass,        /* extremes and sense wires */
    temperatures_pass, /* extremes and failed NTCs */
    mode_pass,         /* charge, discharge or standby */
    gauge_pass,        /* counts charge */
    protection_pass,   /* alarms and the slower protections */
    hot_plug_pass,     /* takes back a short circuit that was a capacitor */
    emergency_pass,    /* the second-level trip and the aerosol */
    power_pass,        /* reasons to switch off */
    limiter_pass,      /* takes the place of the charge FET */
    precharge_pass,    /* holds the discharge FET until the load is filled */
    heater_pass,       /* needs a charger */
    switches_tick,     /* after all that judges, so that the gates follow this pass */
    inverter_pass,     /* reports the outcome */
};

static void (*const every_beat[])(struct bms *) = {
    panel_beat,
};

static void (*const every_second[])(struct bms *) = {
    diagnosis_second, gauge_second, balance_second, bank_second, inverter_second,
};

static bool configure(struct bms *bms)
{
    bool usable = settings_check(&bms->settings);
    for (size_t i = 0; usable && i < LENGTH(configurers); i++) {
        usable = configurers[i](bms);
    }
    return usable;
}

void bms_start(struct bms *bms)
{
    /* Reading the page may take a slow MCU longer than the watchdog allows. */
    const bool loaded = settings_load(&bms->settings, hal_factory_page());
    hal_watchdog_start(WATCHDOG_MS);
    services_load(bms);
    const bool usable = loaded && configure(bms);
    state_set(&bms->state, GROUP_FAULT, FAULT_SETTINGS, !usable);
    bank_start(bms);
    bms->state.now_ms = hal_millis();
    if (usable) {
        readable_note_limits(&bms->settings);
        gauge_follow_rating(bms);
        gauge_start(bms, 0);
        power_start(bms, false);
        precharge_start(bms, hal_reset_cause() != HAL_RESET_POWER_ON);
        inverter_start(bms);
    }
}

/* A board that started without usable settings stays off until its next reset. */
bool bms_settings_changed(struct bms *bms)
{
    return configure(bms);
}

/* A board that is switched on starts afresh. Only undervoltage outlasts the sleep, so that a flat
 * pack has to reach its release point, and so do the host's holds. */
static void forget(struct bms *bms)
{
    struct state *state = &bms->state;
    state_clear(state, GROUP_ALARM, 0);
    state_clear(state, GROUP_LOCK, 0);
    state_clear(state, GROUP_PROTECTION, UNDERVOLTAGE_RULES);
    state_clear(state, GROUP_FAULT, 0);
    state_clear(state, GROUP_HOLD, BIT(HOLD_HOST_CHARGE) | BIT(HOLD_HOST_DISCHARGE));
    state_drive(state, HAL_TRIP, false);
    state->known = 0;
    state->pending = 0;
    memset(state->balancing_cells, 0, sizeof state->balancing_cells);
    state->shutdown_requested = false;
    bms->tick = 0;
    bms->modes = (struct modes){0};
    bms->protection = (struct protection){0};
    bms->hot_plug = (struct hot_plug){0};
    bms->limiter = (struct limiter){0};
    bms->diagnosis = (struct diagnosis){0};
    bms->emergency = (struct emergency){0};
}

static void sleep_and_restart(struct bms *bms)
{
    static const char *const wakers[] = {[WAKER_BUTTON] = "button",
                                         [WAKER_SWITCH] = "switch",
                                         [WAKER_CHARGER] = "charger",
                                         [WAKER_BANK] = "bank"};
    services_before_sleep(bms);
    hal_watchdog_feed();
    acquire_sleep(bms);
    panel_sleep(bms);
    /* A breaker that closed again would leave a failed FET unwatched. */
    for (enum hal_output output = 0; output < HAL_N_OUTPUTS; output++) {
        if (output != HAL_TRIP) {
            state_drive(&bms->state, output, false);
        }
    }
    const uint32_t from_s = hal_rtc_read();
    const enum waker waker = sleep_until_woken(bms);
    hal_watchdog_feed();
    LOG("on by ", wakers[waker]);
    bms->state.now_ms = hal_millis();
    forget(bms);
    gauge_start(bms, hal_rtc_read() - from_s);
    power_start(bms, waker == WAKER_BUTTON);
    precharge_start(bms, false);
    panel_start(bms);
    inverter_start(bms);
    bank_wake(bms, waker == WAKER_BUTTON);
}

static void run(struct bms *bms, void (*const modules[])(struct bms *), size_t n_modules)
{
    if (state_has(&bms->state, GROUP_FAULT, FAULT_SETTINGS)) {
        return;
    }
    for (size_t i = 0; i < n_modules; i++) {
        modules[i](bms);
    }
}

/* Ticks keep to their grid. After an overrun the grid moves, with a pause for the bus. */
static void wait_for_next_tick(struct state *state, uint32_t length_ms)
{
    const uint32_t spent_ms = hal_millis() - state->now_ms;
    const uint32_t wait_ms = spent_ms < length_ms ? length_ms - spent_ms : 1;
    hal_delay_ms(wait_ms);
    state->now_ms += spent_ms + wait_ms;
}

void bms_tick(struct bms *bms)
{
    run(bms, every_tick, LENGTH(every_tick));
    services_tick(bms);
    if (bms->tick % BMS_TICKS_PER_PASS == 0) {
        hal_watchdog_feed();
        run(bms, every_pass, LENGTH(every_pass));
        services_pass(bms);
    }
    /* These keep clear of the passes, whose bus traffic would make them late. */
    if (bms->tick % TICKS_PER_BEAT == 2) {
        run(bms, every_beat, LENGTH(every_beat));
    }
    if (bms->tick == 4) {
        run(bms, every_second, LENGTH(every_second));
    }
    bms->tick = bms->tick + 1 < TICKS_PER_SECOND ? bms->tick + 1 : 0;

    if (bms->power.reset_due) {
        services_before_sleep(bms);
        hal_reset();
    }
    if (bms->power.sleep_due) {
        sleep_and_restart(bms);
    }
    wait_for_next_tick(&bms->state, bms->protection.next_tick_ms > 0
                                        ? (uint32_t)bms->protection.next_tick_ms
                                        : BMS_TICK_MS);
}
