/* What the driver of LTC6811 and LTC6813 chains remembers between calls. */
#ifndef FIRMWARE_FRONTEND_LTC681X_MEMORY_H
#define FIRMWARE_FRONTEND_LTC681X_MEMORY_H

#include "firmware/settings/settings.h"

#define LTCD_MAX_CHIPS ((MAX_CELLS + 11) / 12)
#define LTCD_NTC_PINS  9

/* Plans are compared as bytes, so the members must leave no padding. */
struct ltcd_plan {
    int32_t n_cells;
    int32_t shunt_nohm;
    uint32_t short_uv; /* 0: no comparator */
    uint32_t short_us;
    uint8_t is_6813;
    uint8_t config_misses; /* rounds in a row in which the configuration may be out of reach */
    uint8_t n_chips;
    uint8_t ntc[LTCD_NTC_PINS]; /* the NTC on each pin, or N_NTCS */
};

/* All of this starts afresh when the chain is set up. Codes are 100 uV each. */
struct ltcd_run {
    uint8_t step;
    uint8_t check;
    bool sound;    /* so far, since the last conversion command */
    bool cells_ok; /* the last attempt worked */
    bool ntcs_ok;
    bool failed;
    bool release_due;
    uint8_t n_config_misses;
    uint32_t passed_checks; /* a bit for each that passed the last time */
    uint32_t converting_ms; /* when the last conversion began */
    uint32_t bleed[CELL_WORDS];
    uint32_t sound_wires[CELL_WORDS]; /* at the last check */
    uint32_t open_wires[CELL_WORDS];  /* at the last two */
    uint32_t ntc_ohm[LTCD_NTC_PINS];
    uint16_t incoming[MAX_CELLS];
    uint16_t cells[MAX_CELLS];
    uint16_t pulled_up[MAX_CELLS];
};

struct ltcd_memory {
    struct ltcd_plan plan;
    bool replanned;      /* since the chain was set up */
    bool checking;       /* for the first time since then */
    uint8_t silent_chip; /* the first that does not answer, from 1, as last logged; or 0 */
    struct ltcd_run run;
};

#endif
