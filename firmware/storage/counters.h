/* The gauge's record in flash, saved at each 1 % of charge and before a sleep or a reset. */
#ifndef FIRMWARE_STORAGE_COUNTERS_H
#define FIRMWARE_STORAGE_COUNTERS_H

#include "firmware/core/state.h"
#include "firmware/storage/ring.h"

struct counters {
    struct ring ring;
    struct gauge_record saved;
    bool wanted; /* a save that a host is waiting for */
    uint32_t n_failures;
};

struct bms;
void counters_load(struct bms *bms);
/* Whether the gauge has moved far enough from what is saved; with exactly, at all. */
bool counters_due(const struct bms *bms, bool exactly);
/* Does nothing yet if it needs an erase and has no permit. */
void counters_save(struct bms *bms);

/* For a host, which may set only figures that fit. */
bool counters_fit(int32_t full_mah, int32_t remaining_mah);
void counters_set_charge(struct bms *bms, int32_t full_mah, int32_t remaining_mah);

#endif
