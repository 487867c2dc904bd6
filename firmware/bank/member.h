/* What the master knows of one address. */
#ifndef FIRMWARE_BANK_MEMBER_H
#define FIRMWARE_BANK_MEMBER_H

#include "firmware/inverter/summary.h"

/* A port without a pack bus sets this to 1, to save flash and RAM. */
#ifndef MAX_PACKS
#define MAX_PACKS 20
#endif

/* Polls missed in a row. The second figure is that of a Seplos V2 master, but a pack that has died
 * must leave the limits before the others trip on its share. */
#define DOUBTED_MISSES 2
#define OFFLINE_MISSES 11

struct member {
    struct summary summary; /* its last, as a bank of one */
    uint8_t n_misses;
    bool seen;    /* it has answered since the master woke */
    bool garbled; /* the last poll got bytes but no reply, as when two packs share the address */
};

static inline bool member_is_online(const struct member *member)
{
    return member->seen && member->n_misses < OFFLINE_MISSES;
}

/* The summaries of the packs that are online, by address, and NULL for the rest. */
struct roll {
    const struct summary *packs[MAX_PACKS];
    uint32_t doubted;     /* a bit for each of them that may be gone */
    struct demands usual; /* the limits of a pack that has nothing wrong with it */
};

#endif
