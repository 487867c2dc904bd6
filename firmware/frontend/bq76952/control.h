/* What the BQ76952 is told while in service: balancing and DEEPSLEEP. See struct driver. */
#ifndef FIRMWARE_FRONTEND_BQ76952_CONTROL_H
#define FIRMWARE_FRONTEND_BQ76952_CONTROL_H

#include "firmware/frontend/driver.h"

bool bqd_balance(union driver_memory *memory, const uint32_t cells[CELL_WORDS]);
void bqd_sleep(union driver_memory *memory);
/* Ends DEEPSLEEP if the chip is in it. */
bool bqd_wake(struct bqd_bus *bus);

#endif
