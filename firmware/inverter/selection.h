/* The makers' words for the inverter settings. */
#ifndef FIRMWARE_INVERTER_SELECTION_H
#define FIRMWARE_INVERTER_SELECTION_H

#include "firmware/storage/parameters/parameters.h"

/* The setters return false, and change nothing, for a protocol or a port that the board lacks. */

/* Seplos V2 numbers the CAN protocols from 1, with Pylon's variants as one. */
#define N_V2_SELECTIONS 6U
uint8_t selection_v2(const struct inverter_settings *settings);
bool selection_set_v2(struct inverter_settings *settings, uint16_t number);

/* Seplos V3 has one list for both ports. It reads as last written, while that is still true, and
 * otherwise as the CAN port's protocol. */
uint16_t selection_v3(const struct inverter_settings *settings, const struct kept *kept);
bool selection_set_v3(struct inverter_settings *settings, uint16_t number);

/* Seplos V3's three demands, from 0: 10 mV, A of charge, and A of discharge with either sign. */
#define N_V3_DEMANDS 3U
void selection_set_v3_demand(struct inverter_settings *settings, size_t which, uint16_t word);

/* Earlier releases stored all of these as kept words. Call once the parameters are loaded. */
void selection_adopt_kept(struct parameters *parameters, struct settings *settings);

#endif
