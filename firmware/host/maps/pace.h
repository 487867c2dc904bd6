/* The part of the PACE map that inverters read too. */
#ifndef FIRMWARE_HOST_MAPS_PACE_H
#define FIRMWARE_HOST_MAPS_PACE_H

#include "firmware/inverter/limits.h"
#include "firmware/storage/snapshot.h"

/* The registers from 0. */
#define PACE_N_MEASUREMENTS 40U
void pace_put_measurements(uint8_t *at, const struct snapshot *now, const struct demands *demands);

#endif
