/* SPI frames, their CRC and retries, subcommands and data memory. */
#include "firmware/frontend/bq76952/bus.h"

#include "firmware/frontend/bq76952/registers.h"
#include "firmware/hal.h"

#define WRITE_FLAG    0x80U
#define NO_COMMAND    0xFFU
#define FRAME_GAP_US  50U
#define OSCILLATOR_US 135U
#define SUBCOMMAND_US 1000U
#define BYTE_TRIES    8
#define STORE_TRIES   3

/* One byte of CRC-8 with polynomial 0x07. As x^8 = x^2 + x + 1, it is that product, folded once. */
static uint32_t crc_step(uint32_t byte)
{
    const uint32_t product = byte ^ (byte << 1) ^ (byte << 2);
    const uint32_t carry = product >> 8;
    return (product ^ carry ^ (carry << 1) ^ (carry << 2)) & 0xFFU;
}

static uint8_t crc_of(uint8_t first, uint8_t second)
{
    return (uint8_t)crc_step(crc_step(first) ^ second);
}

/* Sends one frame. True if what came back is a sound answer to the frame before. */
static bool exchange(struct bqd_bus *bus, uint8_t command, uint8_t data, uint8_t *answer)
{
    const uint8_t tx[3] = {command, data, crc_of(command, data)};
    uint8_t rx[3];
    if (!bus->rested) {
        hal_delay_us(FRAME_GAP_US);
    }
    hal_spi_transfer(tx, rx, sizeof tx);
    const bool sound = rx[0] == bus->last_command && rx[2] == crc_of(rx[0], rx[1]);
    *bus = (struct bqd_bus){.last_command = command};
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
    for (size_t i = 0; i < size; i++) {
        if (!write_byte(bus, (uint8_t)(address + i), (uint8_t)(value >> (8 * i)))) {
            return false;
        }
    }
    return true;
}

bool bqd_subcommand(struct bqd_bus *bus, uint16_t code)
{
    const bool sent = bqd_write(bus, REG_SUBCOMMAND, code, 2);
    hal_delay_us(SUBCOMMAND_US);
    return sent;
}

/* Each frame fetches the answer to the one before. The code reads back once the buffer is full. */
static bool fill_buffer(struct bqd_bus *bus, uint16_t code, uint8_t first_address)
{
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
