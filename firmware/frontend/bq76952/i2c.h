/* What bus.h offers, for the parts on I2C. */
#ifndef FIRMWARE_FRONTEND_BQ76952_I2C_H
#define FIRMWARE_FRONTEND_BQ76952_I2C_H

#include <stddef.h>

#include "firmware/frontend/bq76952/memory.h"

#define BQD_I2C_HZ 400000U

bool bqd_i2c_read(const struct bqd_bus *bus, const uint8_t *addresses, uint8_t *values,
                  size_t count);
bool bqd_i2c_write(const struct bqd_bus *bus, uint8_t address, uint32_t value, size_t size);

#endif
