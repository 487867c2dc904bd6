/* All that a battery tells an inverter. It is plain data, and describes one pack or a bank. */
#ifndef FIRMWARE_INVERTER_SUMMARY_H
#define FIRMWARE_INVERTER_SUMMARY_H

#include "firmware/inverter/limits.h"
#include "firmware/storage/snapshot.h"

/* At the bits that most protocols give them. */
enum request {
    REQUEST_FULL_CHARGE = 1 << 3,
    REQUEST_CHARGE_SOON = 1 << 4, /* Pylon's "force charge II" */
    REQUEST_CHARGE_NOW = 1 << 5,  /* "force charge I" */
};

struct extreme {
    int32_t value;
    uint8_t pack;  /* from 1 */
    uint8_t place; /* the cell or sensor within that pack, from 1; 0 if not reported */
};

struct extremes {
    struct extreme highest, lowest;
    int32_t mean;
};

struct summary {
    /* For a bank, current and capacities are sums, voltages, SOC, SOH and cycles are means, and a
     * flag is set if any pack's is. Cells, sensors, balancing and the clock are the master's. */
    struct snapshot now;
    struct demands limits; /* a current of 0 forbids its direction */
    uint32_t requests;     /* of enum request */

    struct extremes cell_mv, cell_decic, fet_decic, ambient_decic;
    struct extremes soc_permille, soh_permille, cycles;
    uint32_t charged_centiah, discharged_centiah;

    uint32_t online_packs;  /* bit 0 is the master */
    uint8_t n_online;       /* with the master */
    uint8_t n_offline;      /* known, but silent */
    uint8_t n_no_charge;    /* online, with a limit of 0 */
    uint8_t n_no_discharge; /* the same for discharge */
    uint8_t n_healthy;      /* online, and in neither of those two */
    uint8_t tripped_pack;   /* the first with a protection or a fault, from 1; 0 is none */
};

/* One pack as a bank of one, from what it reports of itself. The charge counters are left 0. */
void summary_from_snapshot(const struct snapshot *now, const struct demands *limits,
                           struct summary *summary);

/* This pack. Its figures are true once inverter.measured is. */
struct bms;
void summary_take(const struct bms *bms, struct summary *summary);

#endif
