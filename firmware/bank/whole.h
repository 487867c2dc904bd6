/* The bank as one battery. */
#ifndef FIRMWARE_BANK_WHOLE_H
#define FIRMWARE_BANK_WHOLE_H

#include "firmware/inverter/summary.h"

struct whole {
    struct summary summary;
    struct extremes pack_mv;
    uint32_t protected_packs; /* bit 0 is the master */
};

/* A master's is the bank. Any other pack's is itself, as a bank of one. */
void whole_take(const struct bms *bms, struct whole *whole);

#endif
