/* The checksum of the transfer buffer. */
#ifndef MODELS_AFE_BQ76952_BUS_CHECKS_H
#define MODELS_AFE_BQ76952_BUS_CHECKS_H

#include <stddef.h>
#include <stdint.h>

uint8_t bq_checksum(uint16_t code, const uint8_t *data, size_t len);

#endif
