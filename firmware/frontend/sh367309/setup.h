/* The SH367309's part of struct driver that has to do with its settings. */
#ifndef FIRMWARE_FRONTEND_SH367309_SETUP_H
#define FIRMWARE_FRONTEND_SH367309_SETUP_H

#include "firmware/frontend/driver.h"

bool shd_plan(union driver_memory *memory, const struct settings *settings);
enum setup_result shd_configure(union driver_memory *memory, const struct settings *settings);
bool shd_is_configured(union driver_memory *memory, const struct settings *settings);
/* Stops wherever it has got to, so that the next shd_configure() starts from the beginning. */
void shd_abandon_setup(struct shd_memory *chip);

#endif
