/* Figures that several maps work out in the same way. */
#ifndef FIRMWARE_HOST_MAPS_FIGURES_H
#define FIRMWARE_HOST_MAPS_FIGURES_H

#include "firmware/storage/snapshot.h"

#define DEFAULT_SERIAL "PACKSIM"

struct spread {
    int32_t max, min, mean; /* the mean is rounded down */
    uint8_t max_at, min_at; /* from 0 */
};
struct spread spread_of(const int32_t *values, int32_t count);

/* count words of mV; 0 past the last cell. */
uint8_t *put_cells(uint8_t *at, const struct snapshot *snapshot, int32_t count);
/* Four words of 0.1 C plus offset. The last sensor stands in for those that are not fitted. */
uint8_t *put_cell_ntcs(uint8_t *at, const struct snapshot *snapshot, int32_t offset);
uint8_t *put_decikelvin(uint8_t *at, int32_t decic);

/* Year, month, day, hour, minute, second in 7 bytes. */
uint8_t *put_date(uint8_t *at, uint32_t clock_s, bool year_low_first);
bool get_date(const uint8_t *at, bool year_low_first, uint32_t *clock_s);

/* The oldest record or the one after the last that was read, and how many follow it. */
bool history_step(struct bms *bms, bool oldest, struct snapshot *snapshot, uint32_t *n_left);

#endif
