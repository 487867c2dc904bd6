/* What the BQ76952 driver remembers between calls. */
#ifndef FIRMWARE_FRONTEND_BQ76952_MEMORY_H
#define FIRMWARE_FRONTEND_BQ76952_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#define BQD_INPUTS     16
#define BQD_VOLTAGES   (BQD_INPUTS + 1)
#define BQD_NTC_PINS   4
#define BQD_NTC_BLOCKS 2

enum bqd_bus_kind { BQD_SPI, BQD_I2C, BQD_I2C_CRC };

struct bqd_bus {
    enum bqd_bus_kind kind;
    uint8_t last_command; /* on SPI, the next reply answers this */
    bool rested;          /* the gap after the last frame has already passed */
};

/* The cells, then the terminal: where both bytes of each are, and the last value believed. */
struct bqd_voltages {
    uint8_t count;
    uint8_t address[2 * BQD_VOLTAGES];
    int16_t value[BQD_VOLTAGES];
};

/* The NTCs that one subcommand reports: where both bytes of each are, and which NTC it is. */
struct bqd_ntc_block {
    uint8_t count;
    uint8_t address[2 * BQD_NTC_PINS];
    uint8_t ntc[BQD_NTC_PINS];
};

struct bqd_memory {
    struct bqd_bus bus;
    int32_t ma_per_count;
    int16_t current;
    uint16_t cell_inputs; /* a bit for each input that carries a cell */
    bool alarm_seen;
    uint8_t ntc[BQD_NTC_PINS]; /* the NTC on each pin, or N_NTCS */
    struct bqd_voltages voltages;
    struct bqd_ntc_block ntc_blocks[BQD_NTC_BLOCKS];
};

#endif
