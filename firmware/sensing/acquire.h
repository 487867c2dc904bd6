/* Keeps the AFE configured and its readings fresh, and raises FAULT_AFE when it cannot. */
#ifndef FIRMWARE_SENSING_ACQUIRE_H
#define FIRMWARE_SENSING_ACQUIRE_H

#include "firmware/core/timer.h"
#include "firmware/frontend/driver.h"

struct bms;

enum link { LINK_DOWN, LINK_SETTLING, LINK_UP };
enum reading { READING_CURRENT, READING_VOLTAGES, READING_NTCS, N_READINGS };

struct acquire {
    const struct driver *driver;
    union driver_memory memory;
    enum link link;
    bool setting_up; /* the link is down, and the driver is busy with it */
    struct timer settling;
    struct timer failing[N_READINGS];
    uint32_t readings_had; /* a bit for each that has worked since the link came up */
    bool voltages_due;
    int32_t sum_ma;
    int32_t n_samples;
};

/* At start and after a change of settings. Only a change that the chip has to know opens the FETs.
 */
bool acquire_configure(struct bms *bms);
/* The next pass wakes the chip. */
void acquire_sleep(struct bms *bms);
/* False if the chip could not be told. */
bool acquire_balance(struct bms *bms, const uint32_t cells[CELL_WORDS]);
void acquire_tick(struct bms *bms);
void acquire_pass(struct bms *bms);

#endif
