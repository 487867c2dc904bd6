/* What the BQ76952 driver remembers between calls. */
#ifndef FIRMWARE_FRONTEND_BQ76952_MEMORY_H
#define FIRMWARE_FRONTEND_BQ76952_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#define BQD_INPUTS   16
#define BQD_NTC_PINS 4
#define BQD_MAX_SET  (BQD_INPUTS + 1)

struct bqd_bus {
    uint8_t last_command; /* the next reply answers this */
    bool rested;          /* the gap after the last frame has already passed */
};

/* Two-byte readings that are fetched together, and the last value believed of each. */
struct bqd_set {
    uint8_t count;
    uint8_t address[BQD_MAX_SET];
    int16_t value[BQD_MAX_SET];
};

struct bqd_memory {
    struct bqd_bus bus;
    int32_t ma_per_count;
    int16_t current;
    bool alarm_seen;
    struct bqd_set voltages; /* the cells, then the terminal */
    struct bqd_set ntcs;
    uint8_t ntc_index[BQD_NTC_PINS]; /* which of the board's NTCs each member of ntcs is */
};

#endif
