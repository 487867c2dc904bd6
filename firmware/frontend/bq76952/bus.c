/* SPI frames, their CRC and retries, subcommands and data memory. */
#include "firmware/frontend/bq76952/bus.h"

#include "firmware/frontend/bq76952/i2c.h"
#include "firmware/frontend/bq76952/registers.h"
#include "firmware/frontend/crc8.h"
#include "firmware/hal.h"

#define WRITE_FLAG    0x80U
#define NO_COMMAND    0xFFU
#define FRAME_GAP_US  50U
#define OSCILLATOR_US 135U
#define SUBCOMMAND_US 1000U
#define BYTE_TRIES    8
#define STORE_TRIES   3

static uint8_t crc_of(uint8_t first, uint8_t second)
{
    return crc8_add(crc8_add(0, first), second);
}

/* Sends one frame. True if what came back is a sound answer to the frame before. */
static inline bool exchange(struct bqd_bus *bus, uint8_t command, uint8_t data, uint8_t *answer)
{
    const uint8_t tx[3] = {command, data, crc_of(command, data)};
    uint8_t rx[3];
    if (!bus->rested) {
        hal_delay_us(FRAME_GAP_US);
    }
    hal_spi_transfer(tx, rx, sizeof tx);
    const bool sound = rx[0] == bus->last_command && rx[2] == crc_of(rx[0], rx[1]);
    bus->last_command = command;
    bus->rested = false;
    *answer = rx[1];
    return sound;
}

/* The cause may be that the chip's oscillator was off, in which case the frame has started it. */
static void recover(struct bqd_bus *bus)
{
    bus->last_command = NO_COMMAND;
    hal_delay_us(OSCILLATOR_US);
}

bool bqd_read(struct bqd_bus *bus, const uint8_t *addresses, uint8_t *values, size_t count)
{
    if (bus->kind != BQD_SPI) {
        return bqd_i2c_read(bus, addresses, values, count);
    }
    int tries = 0;
    for (size_t i = 0; i < count;) {
        if (bus->last_command != addresses[i]) {
            (void)exchange(bus, addresses[i], 0, &values[i]);
        }
        if (exchange(bus, i + 1 < count ? addresses[i + 1] : REG_CURRENT, 0, &values[i])) {
            tries = 0;
            i++;
            continue;
        }
        recover(bus);
        if (++tries == BYTE_TRIES) {
            return false;
        }
    }
    return true;
}

static bool write_byte(struct bqd_bus *bus, uint8_t address, uint8_t value)
{
    for (int tries = 0; tries < BYTE_TRIES; tries++) {
        uint8_t echo = 0;
        (void)exchange(bus, address | WRITE_FLAG, value, &echo);
        if (exchange(bus, REG_CURRENT, 0, &echo) && echo == value) {
            return true;
        }
        recover(bus);
    }
    return false;
}

bool bqd_write(struct bqd_bus *bus, uint8_t address, uint32_t value, size_t size)
{
    if (bus->kind != BQD_SPI) {
        return bqd_i2c_write(bus, address, value, size);
    }
    for (size_t i = 0; i < size; i++) {
        if (!write_byte(bus, (uint8_t)(address + i), (uint8_t)(value >> (8 * i)))) {
            return false;
        }
    }
    return true;
}

bool bqd_reads_as(struct bqd_bus *bus, uint8_t address, uint16_t value)
{
    const uint8_t addresses[] = {address, (uint8_t)(address + 1)};
    uint8_t bytes[2];
    return bqd_read(bus, addresses, bytes, 2) && (bytes[0] | bytes[1] << 8) == value;
}

bool bqd_subcommand(struct bqd_bus *bus, uint16_t code)
{
    const bool sent = bqd_write(bus, REG_SUBCOMMAND, code, 2);
    hal_delay_us(SUBCOMMAND_US);
    return sent;
}

/* The code reads back once the buffer is full. On SPI, each frame fetches the answer to the last.
 */
static bool fill_buffer(struct bqd_bus *bus, uint16_t code, uint8_t first_address)
{
    if (bus->kind != BQD_SPI) {
        return bqd_subcommand(bus, code) && bqd_reads_as(bus, REG_SUBCOMMAND, code);
    }
    const uint8_t low = (uint8_t)code;
    const uint8_t high = (uint8_t)(code >> 8);
    uint8_t answer = 0;
    (void)exchange(bus, REG_SUBCOMMAND | WRITE_FLAG, low, &answer);
    if (!exchange(bus, (REG_SUBCOMMAND + 1) | WRITE_FLAG, high, &answer) || answer != low) {
        return false;
    }
    hal_delay_us(SUBCOMMAND_US);
    bus->rested = true;
    return exchange(bus, REG_SUBCOMMAND + 1, 0, &answer) && answer == high &&
           exchange(bus, first_address, 0, &answer) && answer == high;
}

bool bqd_fetch(struct bqd_bus *bus, uint16_t code, const uint8_t *addresses, uint8_t *values,
               size_t count)
{
    for (int tries = 0; tries < BYTE_TRIES; tries++) {
        if (fill_buffer(bus, code, addresses[0])) {
            return bqd_read(bus, addresses, values, count);
        }
        recover(bus);
    }
    return false;
}

bool bqd_holds(struct bqd_bus *bus, const struct bqd_setting *setting)
{
    static const uint8_t addresses[] = {REG_BUFFER, REG_BUFFER + 1, REG_BUFFER + 2, REG_BUFFER + 3};
    uint8_t bytes[sizeof addresses] = {0};
    bool same = bqd_fetch(bus, setting->address, addresses, bytes, setting->size);
    for (size_t i = 0; i < setting->size; i++) {
        same = same && bytes[i] == (uint8_t)(setting->value >> (8 * i));
    }
    return same;
}

static uint32_t byte_sum(uint32_t value)
{
    return value + (value >> 8) + (value >> 16) + (value >> 24);
}

bool bqd_send(struct bqd_bus *bus, const struct bqd_setting *setting)
{
    const uint32_t checksum = ~(byte_sum(setting->address) + byte_sum(setting->value)) & 0xFFU;
    const uint32_t length = setting->size + 4U;
    const bool sent = bqd_subcommand(bus, setting->address) &&
                      bqd_write(bus, REG_BUFFER, setting->value, setting->size) &&
                      bqd_write(bus, REG_CHECKSUM, checksum | length << 8, 2);
    hal_delay_us(SUBCOMMAND_US);
    return sent;
}

bool bqd_store(struct bqd_bus *bus, const struct bqd_setting *setting)
{
    for (int tries = 0; tries < STORE_TRIES && bqd_send(bus, setting); tries++) {
        if (bqd_holds(bus, setting)) {
            return true;
        }
    }
    return false;
}
