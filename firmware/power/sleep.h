/* The time that the board spends switched off. */
#ifndef FIRMWARE_POWER_SLEEP_H
#define FIRMWARE_POWER_SLEEP_H

#include "firmware/settings/settings.h"

enum waker { WAKER_BUTTON, WAKER_SWITCH, WAKER_CHARGER };

/* Stops the MCU until something switches the board on, and says what did. by_switch is
 * whether the switch turned it off. */
enum waker sleep_until_woken(const struct settings *settings, bool by_switch);

#endif
