/* Finds a failed FET or current sensor, by holding the gates, the current and the terminal
 * against each other. */
#ifndef FIRMWARE_SENSING_DIAGNOSIS_H
#define FIRMWARE_SENSING_DIAGNOSIS_H

#include "firmware/core/timer.h"

struct bms;

#define N_DIAGNOSES 3

struct diagnosis {
    struct timer seen[N_DIAGNOSES];
    struct timer unseen[N_DIAGNOSES];
    int32_t last_pack_mv;
};

void diagnosis_second(struct bms *bms);

#endif
