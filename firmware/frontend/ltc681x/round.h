/* The chain's round of ten steps, each short enough for a tick: cells, NTCs, a check, the switches.
 */
#ifndef FIRMWARE_FRONTEND_LTC681X_ROUND_H
#define FIRMWARE_FRONTEND_LTC681X_ROUND_H

#include "firmware/frontend/ltc681x/memory.h"

#define LTCD_STEPS 10
/* The longest conversion, all GPIOs of an LTC6813, takes 3.9 ms; a reference starts in 4.4 ms. */
#define LTCD_WAIT_MS 6

/* Does nothing while a conversion may still be running. */
void ltcd_step(struct ltcd_memory *chain);
/* Writes the bleed switches and the reference where they differ. False unless they were right. */
bool ltcd_align_config(struct ltcd_memory *chain, bool reference_on);

#endif
