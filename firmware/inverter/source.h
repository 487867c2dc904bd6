/* What the inverter ports speak for. */
#ifndef FIRMWARE_INVERTER_SOURCE_H
#define FIRMWARE_INVERTER_SOURCE_H

#include "firmware/inverter/summary.h"

/* Asked before every burst and every reply. False keeps both ports silent. */
bool inverter_source(const struct bms *bms, struct summary *summary);

#endif
