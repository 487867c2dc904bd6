/* Snapshots in flash: one at each change of a flag or the mode, and others by the clock. */
#ifndef FIRMWARE_STORAGE_HISTORY_H
#define FIRMWARE_STORAGE_HISTORY_H

#include "firmware/storage/ring.h"
#include "firmware/storage/snapshot.h"

struct history {
    struct ring ring;
    uint32_t floor; /* records before this number have been erased; kept with the gauge */
    uint32_t flags[GROUP_STATUS];
    enum mode mode;
    uint32_t recorded_ms;
    uint32_t credited_ms;
    uint32_t spent; /* records written beyond one a minute */
};

void history_open(struct history *history);
void history_pass(struct bms *bms);

/* Moves number on to the oldest record that has it or a higher one. False if there is none. */
bool history_find(const struct bms *bms, uint32_t *number, struct snapshot *snapshot);
void history_erase(struct bms *bms);

#endif
