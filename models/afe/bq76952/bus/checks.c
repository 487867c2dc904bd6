/* The checksum of the transfer buffer. */
#include "models/afe/bq76952/bus/checks.h"

uint8_t bq_checksum(uint16_t code, const uint8_t *data, size_t len)
{
    unsigned sum = code + (code >> 8U);
    for (size_t i = 0; i < len; i++) {
        sum += data[i];
    }
    return (uint8_t)~sum;
}
