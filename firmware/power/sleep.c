/* An open switch bars every other wake source. The button's source is a level, so while the button
 * is down the MCU naps on a timer instead. */
#include "firmware/power/sleep.h"

#include "firmware/bms.h"

#define NAP_MS 100

/* Sleeps until the button is up, for limit_ms at most. Returns the other sources that cut it short.
 */
static uint32_t nap_while_pressed(uint32_t sources, int32_t limit_ms)
{
    uint32_t woken = 0;
    for (int32_t left_ms = limit_ms; woken == 0 && left_ms > NAP_MS && hal_input_read(HAL_BUTTON);
         left_ms -= NAP_MS) {
        woken = hal_sleep(sources, NAP_MS);
    }
    return woken;
}

/* Polls for other packs wake the MCU too, so it looks at what has come only once a nap. */
static uint32_t sleep_until_called(struct bms *bms, uint32_t sources)
{
    if (!button_may_call(bms)) {
        return hal_sleep(sources, 0);
    }
    uint32_t woken = 0;
    while (woken == 0) {
        woken = hal_sleep(sources | HAL_WAKE_PACK_BUS, 0) & sources;
        woken = woken != 0 ? woken : hal_sleep(sources, NAP_MS);
        woken = woken == 0 && button_has_called(bms) ? HAL_WAKE_PACK_BUS : woken;
    }
    return woken;
}

static uint32_t await_source(struct bms *bms, uint32_t sources)
{
    const struct settings *settings = &bms->settings;
    if (!settings->button.enabled) {
        return sleep_until_called(bms, sources);
    }
    /* A press that began earlier, such as the one that switched off, does not count. */
    uint32_t woken = nap_while_pressed(sources, INT32_MAX);
    if (woken == 0) {
        woken = sleep_until_called(bms, sources | HAL_WAKE_BUTTON);
    }
    if (woken == HAL_WAKE_BUTTON) {
        woken = nap_while_pressed(sources, settings->button.on_ms);
        woken |= hal_input_read(HAL_BUTTON) ? HAL_WAKE_BUTTON : 0U;
    }
    return woken;
}

enum waker sleep_until_woken(struct bms *bms)
{
    const bool has_switch = bms->settings.power_switch.enabled != 0;
    const uint32_t sources = HAL_WAKE_CHARGER | (has_switch ? HAL_WAKE_SWITCH : 0U);
    /* The switch may have closed again while the lights ran down. */
    for (uint32_t woken = bms->power.by_switch ? HAL_WAKE_SWITCH : 0U;;) {
        if (has_switch && !hal_input_read(HAL_SWITCH)) {
            woken = hal_sleep(HAL_WAKE_SWITCH, 0);
        } else if ((woken & HAL_WAKE_SWITCH) != 0) {
            return WAKER_SWITCH;
        } else if (woken == HAL_WAKE_PACK_BUS) {
            return WAKER_BANK;
        } else if (woken != 0) {
            return (woken & HAL_WAKE_CHARGER) != 0 ? WAKER_CHARGER : WAKER_BUTTON;
        } else {
            woken = await_source(bms, sources);
        }
    }
}
