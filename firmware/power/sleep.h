/* The time that the board spends switched off. */
#ifndef FIRMWARE_POWER_SLEEP_H
#define FIRMWARE_POWER_SLEEP_H

struct bms;

enum waker { WAKER_BUTTON, WAKER_SWITCH, WAKER_CHARGER, WAKER_BANK };

/* Stops the MCU until something switches the board on, and says what did. */
enum waker sleep_until_woken(struct bms *bms);

#endif
