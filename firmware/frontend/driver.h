/* What the rest of the firmware asks of an AFE. A new chip is a folder, a member of the union below
 * and a row in drivers.c. Every call blocks until it is done. */
#ifndef FIRMWARE_FRONTEND_DRIVER_H
#define FIRMWARE_FRONTEND_DRIVER_H

#include "firmware/frontend/bq76952/memory.h"
#include "firmware/settings/settings.h"

#define NTC_OPEN_OHM UINT32_MAX

/* The caller owns it and starts it at all zero. */
union driver_memory {
    struct bqd_memory bq76952;
};

/* An output that could not be read keeps its value. */
enum read_result {
    READ_OK,
    READ_FAILED,       /* the bus; worth another try */
    READ_UNCONFIGURED, /* the chip has lost its settings */
};

struct driver {
    const char *name;
    int32_t settle_ms;     /* from configure() until every reading is real */
    int32_t short_hold_ms; /* the longest that the chip itself keeps a short circuit cut */

    /* Works out how to use the chip, without the bus. False, with a log line, if it cannot serve
     * this board. */
    bool (*plan)(union driver_memory *memory, const struct settings *settings);
    /* Brings the chip from any state to measuring and guarding against a short circuit, and checks
     * that it took. The FETs are off meanwhile. */
    bool (*configure)(union driver_memory *memory, const struct settings *settings);
    /* Whether the chip is already set up as configure() would leave it. The FETs stay as they are.
     */
    bool (*is_configured)(union driver_memory *memory, const struct settings *settings);
    /* Stops measuring and draws as little as it can, until configure(). */
    void (*sleep)(union driver_memory *memory);
    /* Bleeds these cells; bit 0 is the bottom one. The chip may give up after 10 s without a call.
     */
    bool (*balance)(union driver_memory *memory, uint32_t cells);

    /* The first call of each tick. Charge is positive. */
    enum read_result (*read_current)(union driver_memory *memory, int32_t *current_ma);
    /* True at least once for each short circuit that the chip has cut by itself. The chip keeps the
     * path open for long enough that the caller can take over. */
    bool (*take_short)(union driver_memory *memory);
    /* Cells count from the bottom of the pack. An open sense wire must take one of them out of
     * 1 to 4.5 V within two thirds of failsafe.open_wire. */
    enum read_result (*read_voltages)(union driver_memory *memory, int32_t cell_mv[MAX_CELLS],
                                      int32_t *terminal_mv);
    /* Fills the entries of the NTCs that are wired to the chip. */
    enum read_result (*read_ntcs)(union driver_memory *memory, uint32_t ntc_ohm[N_NTCS]);
};

extern const struct driver bq76952_driver;

/* NULL if there is none of this name. */
const struct driver *driver_find(const char *name);

#endif
