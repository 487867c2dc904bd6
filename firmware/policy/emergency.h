/* What lies beyond the FETs: the second-level trip, and the aerosol extinguisher's contact. */
#ifndef FIRMWARE_POLICY_EMERGENCY_H
#define FIRMWARE_POLICY_EMERGENCY_H

#include "firmware/core/timer.h"

struct bms;

#define N_TRIP_CAUSES 5

struct emergency {
    struct timer cause[N_TRIP_CAUSES];
    struct timer aerosol;
};

void emergency_pass(struct bms *bms);

#endif
