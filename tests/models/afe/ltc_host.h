/* An SPI host that knows the LTC681x only by its documented numbers. */
#ifndef TESTS_MODELS_AFE_LTC_HOST_H
#define TESTS_MODELS_AFE_LTC_HOST_H

#include "models/afe/ltc681x/ltc681x.h"
#include "tests/models/afe/wire.h"

/* Conversions are in the 7 kHz mode. */
enum {
    WRCFGA = 0x01,
    RDCFGA = 0x02,
    RDCVA = 0x04,
    RDAUXA = 0x0C,
    RDAUXC = 0x0D,
    RDAUXB = 0x0E,
    RDAUXD = 0x0F,
    RDSTATA = 0x10,
    RDSTATB = 0x12,
    WRCFGB = 0x24,
    RDCFGB = 0x26,
    ADCV = 0x360,
    ADOW_UP = 0x368,
    ADOW_DOWN = 0x328,
    ADAX = 0x560,
    ADSTAT = 0x568,
    PLADC = 0x714,
};

#define SILENT "FF FF FF FF FF FF FF FF"

/* An ideal chain, awake. */
void ltc_power(struct rig *rig, const struct afe_chip *chip, int n_cells);
/* One pulse, and time for 16 chips to wake from sleep. */
void ltc_wake(struct rig *rig);

/* Appends the PEC, worked out bit by bit. */
void ltc_append_pec(uint8_t *bytes, size_t len);
/* A command and then extra bytes of 0xFF. Returns those bytes of MISO, until the next call. */
const uint8_t *ltc_command(struct rig *rig, int code, size_t extra);
/* Sends the bytes, and returns MISO likewise. */
const char *ltc_frame(struct rig *rig, const char *hex);
/* The same six bytes to every chip. */
void ltc_write(struct rig *rig, int code, const char *hex);
/* Waits for any conversion in the 7 kHz mode, and wakes the chain again. */
void ltc_run(struct rig *rig, int code);

/* Chips and inputs count from 1. */
const char *ltc_block(struct rig *rig, int code, int chip);
int ltc_word(struct rig *rig, int code, int chip, int word);
int ltc_cell(struct rig *rig, int chip, int input);

#endif
