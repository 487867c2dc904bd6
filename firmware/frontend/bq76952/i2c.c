/* I2C transactions. Without a CRC, a read stands only when three in a row agree. */
#include "firmware/frontend/bq76952/i2c.h"

#include <string.h>

#include "firmware/frontend/crc8.h"
#include "firmware/hal.h"

#define ADDRESS        0x08U
#define MAX_RUN        8U /* a longer one would seldom be the same twice, as the chip scans */
#define TRIES          8
#define PAUSE_US       100U
#define AGREEING_READS 3

static bool read_checked(uint8_t address, uint8_t *values, size_t count)
{
    const uint8_t head[] = {ADDRESS << 1, address, ADDRESS << 1 | 1};
    uint8_t rx[2 * MAX_RUN];
    bool sound = hal_i2c_transfer(ADDRESS, &address, 1, rx, 2 * count);
    for (size_t i = 0; sound && i < count; i++) {
        values[i] = rx[2 * i];
        sound = rx[2 * i + 1] == crc8_add(i == 0 ? crc8_add_all(0, head, 3) : 0, values[i]);
    }
    return sound;
}

/* Two are too few: on a noisy bus, the same bit of both is spoiled about once a minute. */
static bool read_repeatedly(uint8_t address, uint8_t *values, size_t count)
{
    uint8_t again[MAX_RUN];
    bool same = hal_i2c_transfer(ADDRESS, &address, 1, values, count);
    for (int reads = 1; same && reads < AGREEING_READS; reads++) {
        same = hal_i2c_transfer(ADDRESS, &address, 1, again, count) &&
               memcmp(values, again, count) == 0;
    }
    return same;
}

static bool read_run(const struct bqd_bus *bus, uint8_t address, uint8_t *values, size_t count)
{
    for (int tries = 0; tries < TRIES; tries++) {
        if ((bus->kind == BQD_I2C_CRC ? read_checked : read_repeatedly)(address, values, count)) {
            return true;
        }
        hal_delay_us(PAUSE_US);
    }
    return false;
}

bool bqd_i2c_read(const struct bqd_bus *bus, const uint8_t *addresses, uint8_t *values,
                  size_t count)
{
    for (size_t first = 0, run = 0; first < count; first += run) {
        run = 1;
        while (run < MAX_RUN && first + run < count &&
               addresses[first + run] == addresses[first] + run) {
            run++;
        }
        if (!read_run(bus, addresses[first], &values[first], run)) {
            return false;
        }
    }
    return true;
}

bool bqd_i2c_write(const struct bqd_bus *bus, uint8_t address, uint32_t value, size_t size)
{
    uint8_t tx[1 + 2 * sizeof value] = {address};
    size_t len = 1;
    uint8_t crc = crc8_add(crc8_add(0, ADDRESS << 1), address);
    for (size_t i = 0; i < size; i++, crc = 0) {
        const uint8_t byte = (uint8_t)(value >> (8 * i));
        tx[len++] = byte;
        if (bus->kind == BQD_I2C_CRC) {
            tx[len++] = crc8_add(crc, byte);
        }
    }
    for (int tries = 0; tries < TRIES; tries++) {
        if (hal_i2c_transfer(ADDRESS, tx, len, NULL, 0)) {
            return true;
        }
        hal_delay_us(PAUSE_US);
    }
    return false;
}
