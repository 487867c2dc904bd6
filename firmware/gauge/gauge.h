/* Counts charge into state.gauge, and measures the SOC from it. */
#ifndef FIRMWARE_GAUGE_GAUGE_H
#define FIRMWARE_GAUGE_GAUGE_H

#include "firmware/gauge/anchors.h"

struct bms;

/* Charges are in nAs, which is uA times ms, and hold what is too little to enter in the record. */
struct gauge {
    int32_t rated_mah; /* that the record goes with; 0 if that was not stored */
    uint32_t counted_ms;
    int64_t net_nas;
    int64_t in_nas;
    int64_t out_nas;
    struct anchors anchors;
};

/* The board has been off for slept_s; 0 after a reset. */
void gauge_start(struct bms *bms, uint32_t slept_s);
/* At start, and when the rated capacity may have changed. Other cells start afresh at this SOC. */
void gauge_follow_rating(struct bms *bms);
void gauge_pass(struct bms *bms);
void gauge_second(struct bms *bms);

#endif
