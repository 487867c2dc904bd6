/* Decides from the readings which directions of current must stop. */
#ifndef PROTECTION_H
#define PROTECTION_H

#include <stdint.h>

enum reading { MIN_CELL_MV, MAX_CELL_MV, MIN_TEMP_DECIC, MAX_TEMP_DECIC, CURRENT_MA, READINGS };

enum { STOP_CHARGE = 1, STOP_DISCHARGE = 2, STOP_BOTH = STOP_CHARGE | STOP_DISCHARGE };

/* Returns STOP_ bits. Call it often enough for the shortest delay. */
unsigned protection_update(const int32_t readings[READINGS], uint32_t now_ms);

#endif
