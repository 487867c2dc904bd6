/* What each maker allows a host to set, beyond the firmware's own checks. */
#ifndef FIRMWARE_STORAGE_PARAMETERS_RANGES_H
#define FIRMWARE_STORAGE_PARAMETERS_RANGES_H

#include "firmware/storage/parameters/catalog.h"

struct ranges;
extern const struct ranges seplos_v2_ranges;
extern const struct ranges seplos_v3_ranges;
extern const struct ranges pace_ranges;

/* Judges only what differs from before. If it is false, culprit is the place of such a figure. */
bool ranges_allow(const struct ranges *ranges, const struct settings *before,
                  const struct settings *after, size_t *culprit);

#endif
