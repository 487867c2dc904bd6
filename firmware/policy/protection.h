/* Judges every rule of core/rules.c, as an alarm and as a protection. */
#ifndef FIRMWARE_POLICY_PROTECTION_H
#define FIRMWARE_POLICY_PROTECTION_H

#include "firmware/core/rules.h"
#include "firmware/core/timer.h"

struct bms;

struct guard {
    uint32_t beyond_ms;  /* when the quantity was last past its trip point */
    bool cut;            /* something else has stopped the path since */
    struct timer timer;  /* towards the trip, or towards the release */
    uint32_t changed_ms; /* the last trip or release */
    int32_t n_trips;     /* towards a lock */
    bool excused;        /* released by opposite current, which still flows */
    int32_t peak_ma;     /* of that current */
};

struct protection {
    struct timer alarm[N_RULES];
    struct guard guard[N_RULES];
    int32_t next_tick_ms; /* shorter than a tick if a fast rule's delay ends before that */
};

void protection_tick(struct bms *bms);
void protection_pass(struct bms *bms);
/* Ends a protection that should not have tripped, and takes it off the count towards a lock. */
void protection_withdraw(struct bms *bms, enum rule_id id);

#endif
