/* I2C transactions with their CRC. */
#include "firmware/frontend/sh367309/bus.h"

#include <string.h>

#include "firmware/frontend/crc8.h"
#include "firmware/hal.h"

#define ADDRESS      0x1AU
#define TRIES        4
#define RAM_WRITE_MS 1U

bool shd_read_noting(uint8_t address, uint8_t *values, size_t count, bool *spoilt)
{
    const uint8_t head[] = {ADDRESS << 1, address, (uint8_t)count, ADDRESS << 1 | 1};
    uint8_t rx[SHD_MAX_READ + 1];
    for (int tries = 0; tries < TRIES; tries++) {
        if (hal_i2c_transfer(ADDRESS, &head[1], 2, rx, count + 1) &&
            rx[count] == crc8_add_all(crc8_add_all(0, head, sizeof head), rx, count)) {
            memcpy(values, rx, count);
            return true;
        }
        *spoilt = true;
    }
    return false;
}

bool shd_read(uint8_t address, uint8_t *values, size_t count)
{
    bool spoilt;
    return shd_read_noting(address, values, count, &spoilt);
}

/* The chip acknowledges the CRC only if it is right, and changes nothing otherwise. */
bool shd_write(uint8_t address, uint8_t value)
{
    uint8_t frame[] = {ADDRESS << 1, address, value, 0};
    frame[3] = crc8_add_all(0, frame, 3);
    for (int tries = 0; tries < TRIES; tries++) {
        if (hal_i2c_transfer(ADDRESS, &frame[1], 3, NULL, 0)) {
            hal_delay_ms(RAM_WRITE_MS);
            return true;
        }
    }
    return false;
}
