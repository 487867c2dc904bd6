/* The extremes and the sum of the cells, and FAULT_CELL_SENSE when one cannot be a real cell. */
#ifndef FIRMWARE_SENSING_CELLS_H
#define FIRMWARE_SENSING_CELLS_H

#include "firmware/core/bits.h"
#include "firmware/core/rules.h"
#include "firmware/core/timer.h"

#define CELL_QUANTITIES (BIT(CELL_MAX_MV) | BIT(CELL_MIN_MV) | BIT(CELL_SPREAD_MV) | BIT(PACK_MV))

struct bms;

struct cells {
    struct timer fault;
};

void cells_pass(struct bms *bms);

#endif
