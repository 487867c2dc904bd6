/* From the board's settings to a configured BQ76952. See struct driver for each. */
#ifndef FIRMWARE_FRONTEND_BQ76952_SETUP_H
#define FIRMWARE_FRONTEND_BQ76952_SETUP_H

#include "firmware/frontend/driver.h"

bool bqd_plan(union driver_memory *memory, const struct settings *settings);
enum setup_result bqd_configure(union driver_memory *memory, const struct settings *settings);
bool bqd_is_configured(union driver_memory *memory, const struct settings *settings);

#endif
