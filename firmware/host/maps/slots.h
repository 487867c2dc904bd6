/* A maker's list of parameters: which setting each word stands for, and in what unit. */
#ifndef FIRMWARE_HOST_MAPS_SLOTS_H
#define FIRMWARE_HOST_MAPS_SLOTS_H

#include "firmware/storage/parameters/draft.h"

#define ZERO_C_DK 2731

/* One count, in the setting's own unit. */
enum unit {
    X1,
    X10,
    X25,
    X100,
    X1000,
    X25000,
    X60000,
    X100000,
    X1000000,
    X3600000,
    DECIKELVIN,
    SIGNED_X1,
    SIGNED_X10,
    NEGATED_X10,
    NEGATED_X1000,
};

enum slot_kind {
    SETTING,
    WITH_RELEASE,       /* a trip whose release the list lacks, and which moves with it */
    WITH_LIMITER,       /* the passive limiter starts at this current too */
    EVERY_CURRENT_RULE, /* one figure for all overcurrent protections */
    READ_ONLY,          /* a write of several words passes over it */
    KEPT_ONLY,          /* stored and read back, without effect; place is its first value */
};

struct slot {
    uint16_t place;
    uint8_t unit;
    uint8_t kind;
};

struct slot_list {
    const struct slot *slots;
    uint16_t kept; /* the kept word of the first */
};

uint16_t slot_get(const struct slot_list *list, size_t index, const struct settings *settings,
                  const struct kept *kept);
/* A word that equals what the live settings read as changes nothing, so a block can be written back
 * without rounding what is finer than its units. False if the word is beyond any setting. */
bool slot_set(const struct slot_list *list, size_t index, struct bms *bms, uint16_t word);

/* Kept words as text, with a fallback for a text that was never written. */
uint8_t *kept_text_get(uint8_t *at, const struct kept *kept, size_t index, size_t len,
                       const char *fallback, char pad);
void kept_text_set(struct kept *kept, size_t index, const uint8_t *text, size_t len);

#endif
