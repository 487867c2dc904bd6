/* The schedule: which modules run when. A new module is a row here and a member of struct bms. */
#include "firmware/bms.h"

#include "firmware/core/bits.h"
#include "firmware/hal.h"

#define WATCHDOG_MS 1000U

/* In order, once. False means that the module cannot work with these settings. */
static bool (*const at_start[])(struct bms *) = {
    temperatures_start,
    acquire_start,
    precharge_start,
};

/* Only what has to react within milliseconds. */
static void (*const every_tick[])(struct bms *) = {
    acquire_tick,
    protection_tick,
    switches_tick,
};

/* Measure, judge, act. */
static void (*const every_pass[])(struct bms *) = {
    acquire_pass,      /* current, cells and thermistors from the AFE */
    cells_pass,        /* extremes and sense wires */
    temperatures_pass, /* extremes and failed NTCs */
    mode_pass,         /* charge, discharge or standby */
    protection_pass,   /* alarms and the slower protections */
    precharge_pass,    /* holds the discharge FET at start */
    switches_tick,     /* last, so that the gates follow this pass */
};

void bms_start(struct bms *bms)
{
    hal_watchdog_start(WATCHDOG_MS);
    bool usable = settings_load(&bms->settings, hal_factory_page());
    services_load(bms);
    usable = usable && settings_check(&bms->settings);
    for (size_t i = 0; usable && i < LENGTH(at_start); i++) {
        usable = at_start[i](bms);
    }
    state_set(&bms->state, GROUP_FAULT, FAULT_SETTINGS, !usable);
    bms->state.now_ms = hal_millis();
}

bool bms_settings_changed(struct bms *bms)
{
    return settings_check(&bms->settings);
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
static void wait_for_next_tick(struct state *state)
{
    const uint32_t spent_ms = hal_millis() - state->now_ms;
    const uint32_t wait_ms = spent_ms < BMS_TICK_MS ? BMS_TICK_MS - spent_ms : 1;
    hal_delay_ms(wait_ms);
    state->now_ms += spent_ms + wait_ms;
}

void bms_tick(struct bms *bms)
{
    run(bms, every_tick, LENGTH(every_tick));
    services_tick(bms);
    if (bms->ticks_to_pass == 0) {
        bms->ticks_to_pass = BMS_TICKS_PER_PASS;
        hal_watchdog_feed();
        run(bms, every_pass, LENGTH(every_pass));
        services_pass(bms);
    }
    bms->ticks_to_pass--;
    wait_for_next_tick(&bms->state);
}
