/* I2C to the AFE on two plain pins, which the board pulls up. */
#include "firmware/port/cortex-m/chip.h"

#define LONGEST_STRETCH_US 25000U

enum { SCL = PB(8), SDA = PB(9) };

static uint32_t half_period_us;
static bool stuck;

void hal_i2c_open(uint32_t clock_hz)
{
    half_period_us = (500000U + clock_hz - 1) / clock_hz;
    pin_to_open_drain(SCL);
    pin_to_open_drain(SDA);
}

/* Sets SDA while the clock is low, and leaves the clock high. */
static void rise(bool data)
{
    pin_write(SDA, data);
    hal_delay_us(half_period_us);
    pin_write(SCL, true);
    for (uint32_t held_us = 0; !stuck && !pin_read(SCL); held_us++) {
        hal_delay_us(1);
        stuck = held_us == LONGEST_STRETCH_US;
    }
    hal_delay_us(half_period_us);
}

/* Eight bits and the acknowledge. A 1 releases the line, and so reads it. */
static uint32_t shift(uint32_t bits)
{
    uint32_t seen = 0;
    for (uint32_t bit = BIT(8); bit != 0; bit >>= 1) {
        rise((bits & bit) != 0);
        seen |= pin_read(SDA) ? bit : 0;
        pin_write(SCL, false);
    }
    return seen;
}

static bool send(uint32_t byte)
{
    return (shift(byte << 1 | 1) & 1) == 0 && !stuck;
}

/* A chip that a reset of the MCU left in the middle of a byte is clocked until it lets go. */
static bool start(uint32_t address_byte)
{
    rise(true);
    for (int clocks = 0; clocks < 9 && !pin_read(SDA); clocks++) {
        pin_write(SCL, false);
        rise(true);
    }
    stuck = stuck || !pin_read(SDA);
    pin_write(SDA, false);
    hal_delay_us(half_period_us);
    pin_write(SCL, false);
    return send(address_byte);
}

bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    stuck = false;
    bool acknowledged = start(address * 2U);
    for (size_t i = 0; acknowledged && i < tx_len; i++) {
        acknowledged = send(tx[i]);
    }
    acknowledged = acknowledged && (rx_len == 0 || start(address * 2U + 1));
    for (size_t i = 0; acknowledged && i < rx_len; i++) {
        rx[i] = (uint8_t)(shift(i + 1 < rx_len ? 0x1FE : 0x1FF) >> 1);
    }
    rise(false);
    pin_write(SDA, true);
    return acknowledged && !stuck;
}
