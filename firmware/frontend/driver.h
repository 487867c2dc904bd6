/* What the rest of the firmware asks of an AFE. A new chip is a folder, a member of the union below
 * and a row in drivers.c. No call blocks for more than a fraction of a second. */
#ifndef FIRMWARE_FRONTEND_DRIVER_H
#define FIRMWARE_FRONTEND_DRIVER_H

#include "firmware/frontend/bq76952/memory.h"
#include "firmware/frontend/ltc681x/memory.h"
#include "firmware/frontend/sh367309/memory.h"
#include "firmware/settings/settings.h"

#define NTC_OPEN_OHM UINT32_MAX

/* The caller owns it and starts it at all zero. */
union driver_memory {
    struct bqd_memory bq76952;
    struct shd_memory sh367309;
    struct ltcd_memory ltc681x;
};

/* An output that could not be read keeps its value. */
enum read_result {
    READ_OK,
    READ_FAILED,       /* the bus; worth another try */
    READ_UNCONFIGURED, /* the chip has lost its settings */
};

enum setup_result { SETUP_DONE, SETUP_BUSY, SETUP_FAILED };

struct driver {
    const char *name;
    int32_t min_cells;
    int32_t max_cells;
    int32_t settle_ms;      /* from configure() until every reading is real */
    int32_t short_hold_ms;  /* the longest that the chip itself keeps a short circuit cut */
    int32_t current_age_ms; /* these two are taken off the delays, as the readings come so late */
    int32_t cell_age_ms;
    bool keeps_voltages; /* read_voltages() needs no bus, so it may be called at every pass */

    /* Works out how to use the chip, without the bus. False, with a log line, if it cannot serve
     * this board; memory is then as it was. */
    bool (*plan)(union driver_memory *memory, const struct settings *settings);
    /* Brings the chip from any state to measuring and guarding against a short circuit, and checks
     * that it took. The FETs are off meanwhile. While it is busy, each tick calls it again. */
    enum setup_result (*configure)(union driver_memory *memory, const struct settings *settings);
    /* Whether the chip is already set up as configure() would leave it. The FETs stay as they are.
     */
    bool (*is_configured)(union driver_memory *memory, const struct settings *settings);
    /* Stops measuring and draws as little as it can, until configure(). */
    void (*sleep)(union driver_memory *memory);
    /* Bleeds these cells; bit 0 is the bottom one. The chip may give up after 10 s without a call.
     */
    bool (*balance)(union driver_memory *memory, const uint32_t cells[CELL_WORDS]);

    /* The first call of each tick, in which a driver may do other work too. Charge is positive. */
    enum read_result (*read_current)(union driver_memory *memory, int32_t *current_ma);
    /* True at least once for each short circuit that the chip has cut by itself. The chip keeps the
     * path open for long enough that the caller can take over. */
    bool (*take_short)(union driver_memory *memory);
    /* Cells count from the bottom of the pack. An open sense wire must take one of them out of
     * 1 to 4.5 V a second before failsafe.open_wire is up. */
    enum read_result (*read_voltages)(union driver_memory *memory, int32_t cell_mv[MAX_CELLS],
                                      int32_t *terminal_mv);
    /* Fills the entries of the NTCs that are wired to the chip. */
    enum read_result (*read_ntcs)(union driver_memory *memory, uint32_t ntc_ohm[N_NTCS]);
};

extern const struct driver bq76952_driver, bq76952_i2c_driver, bq76952_i2c_crc_driver;
extern const struct driver sh367309_driver, ltc6811_driver, ltc6813_driver;

/* NULL if there is none of this name. */
const struct driver *driver_find(const char *name);

#endif
