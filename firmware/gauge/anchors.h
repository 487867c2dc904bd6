/* Corrects the count where the voltage tells the SOC, and learns the capacity between two such
 * places. */
#ifndef FIRMWARE_GAUGE_ANCHORS_H
#define FIRMWARE_GAUGE_ANCHORS_H

#include "firmware/core/timer.h"

struct bms;

struct anchors {
    struct timer full;
    int32_t rest_s;
    int32_t flow_s; /* of unbroken charge or, if negative, discharge */
    uint32_t protections;

    bool has_last;
    int32_t last_permille;
    int32_t since_last_mah; /* net */
    int32_t travel_mah;     /* either way */
};

void anchors_start(struct anchors *self, uint32_t slept_s);
/* The SOC by the present cell voltages, which must be known. */
int32_t anchors_guess_permille(const struct bms *bms);
void anchors_pass(struct bms *bms);
void anchors_second(struct bms *bms, int32_t moved_mah);

#endif
