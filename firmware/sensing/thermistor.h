/* An NTC's temperature from its resistance and B value, in integers. */
#ifndef FIRMWARE_SENSING_THERMISTOR_H
#define FIRMWARE_SENSING_THERMISTOR_H

#include <stdbool.h>
#include <stdint.h>

/* False if it lies outside -55 to 175 C, which means an open or shorted sensor. */
bool thermistor_decic(uint32_t ohm, int32_t r25_ohm, int32_t beta_k, int32_t *decic);

#endif
