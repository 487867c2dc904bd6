/* Decides when the board switches off: button, switch, host, idleness and undervoltage. */
#ifndef FIRMWARE_POWER_POWER_H
#define FIRMWARE_POWER_POWER_H

#include "firmware/core/timer.h"

struct bms;

/* For the lights to run down, and a reply to leave the host port. */
#define POWER_STOP_MS 600

struct power {
    bool button_free; /* the press that woke or reset the board is over */
    struct timer pressed;
    struct timer switch_open;
    struct timer idle;
    struct timer low;
    struct timer very_low;
    struct timer overdrawn;
    uint32_t traffic_ms;
    uint32_t started_ms;
    struct timer stopping;
    bool by_switch;
    bool sleep_due;
    bool reset_due;
};

/* After a reset or a sleep. */
void power_start(struct bms *bms, bool by_button);
void power_pass(struct bms *bms);

#endif
