/* The battery at one moment. Every protocol reports from one, and the history is made of them. */
#ifndef FIRMWARE_STORAGE_SNAPSHOT_H
#define FIRMWARE_STORAGE_SNAPSHOT_H

#include "firmware/core/state.h"

#define SNAPSHOT_SIZE 108U

/* flags[] is indexed by enum group, with these in place of the holds. */
#define GROUP_STATUS GROUP_HOLD
enum status {
    STATUS_CHARGE_FET,
    STATUS_DISCHARGE_FET,
    STATUS_LIMITER,
    STATUS_HEATER,
    STATUS_CHARGING,
    STATUS_DISCHARGING,
    STATUS_PRECHARGING,
    STATUS_CHARGER,
    STATUS_CHARGE_HELD,
    STATUS_DISCHARGE_HELD,
    STATUS_OFF,
};

/* It stops no current, so it is not among the state's faults. */
#define FAULT_STORAGE 31

struct snapshot {
    uint32_t clock_s;
    uint32_t flags[GROUP_STATUS + 1];
    uint32_t balancing_cells;
    int32_t current_ma;
    int32_t pack_mv;
    int32_t terminal_mv;
    int32_t remaining_mah;
    int32_t full_mah;
    int32_t rated_mah;
    int32_t soc_permille;
    int32_t soh_permille;
    int32_t cycles;
    int32_t n_cells;
    int32_t n_cell_ntcs;
    int32_t cell_mv[REPORTED_CELLS]; /* 0 past the last, as are NTCs */
    int32_t ntc_decic[N_NTCS];
};

struct bms;
void snapshot_take(const struct bms *bms, struct snapshot *snapshot);

static inline bool snapshot_has(const struct snapshot *snapshot, enum group group, uint32_t index)
{
    return (snapshot->flags[group] & BIT(index)) != 0;
}

/* The paths that its protections and faults stop. */
uint32_t snapshot_blocked_paths(const struct snapshot *snapshot);

/* The form of docs/host-port.md, which stays the same from release to release. */
uint8_t *snapshot_put(uint8_t *at, const struct snapshot *snapshot);
void snapshot_get(const uint8_t *at, struct snapshot *snapshot);

#endif
