/* The BQ76952's registers over SPI with CRC, or I2C. Each call repeats what the bus spoils, and
 * returns false when one byte has failed several times running. */
#ifndef FIRMWARE_FRONTEND_BQ76952_BUS_H
#define FIRMWARE_FRONTEND_BQ76952_BUS_H

#include <stddef.h>

#include "firmware/frontend/bq76952/memory.h"

/* Reads count >= 1 bytes. On SPI a reply comes a frame late, so one more frame has to fetch the
 * last. It asks for the current's low byte, and a read that starts there finds that byte waiting.
 */
bool bqd_read(struct bqd_bus *bus, const uint8_t *addresses, uint8_t *values, size_t count);

/* Writes size <= 4 bytes. Each may land more than once, so this must not be used for a toggle. */
bool bqd_write(struct bqd_bus *bus, uint8_t address, uint32_t value, size_t size);

bool bqd_reads_as(struct bqd_bus *bus, uint8_t address, uint16_t value);

/* Sends a subcommand or a data-memory address, and gives the chip time to act on it. */
bool bqd_subcommand(struct bqd_bus *bus, uint16_t code);

/* Has a subcommand or a data-memory address fill the buffer, and reads from that as bqd_read(). */
bool bqd_fetch(struct bqd_bus *bus, uint16_t code, const uint8_t *addresses, uint8_t *values,
               size_t count);

struct bqd_setting {
    uint16_t address;
    uint8_t size; /* 1, 2 or 4 */
    uint32_t value;
};

/* Whether data memory reads back as this. */
bool bqd_holds(struct bqd_bus *bus, const struct bqd_setting *setting);
/* Writes data memory, or the data of a subcommand, without reading it back. */
bool bqd_send(struct bqd_bus *bus, const struct bqd_setting *setting);
/* Writes data memory and reads it back, because the chip drops a bad write without a sign. */
bool bqd_store(struct bqd_bus *bus, const struct bqd_setting *setting);

#endif
