/* The makers' words for the inverter settings. */
#ifndef FIRMWARE_INVERTER_SELECTION_H
#define FIRMWARE_INVERTER_SELECTION_H

#include "firmware/settings/settings.h"

/* Seplos V3's three demands, from 0: 10 mV, A of charge, and A of discharge with either sign. */
void selection_set_v3_demand(struct settings *settings, size_t which, uint16_t word);

#endif
