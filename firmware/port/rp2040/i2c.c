/* I2C to the AFE. The core makes the edges itself. A line is pulled low by driving its 0. */
#include "firmware/port/rp2040/pico.h"

#define SDA_PIN 4
#define SCL_PIN 5
#define SDA     BIT(SDA_PIN)
#define SCL     BIT(SCL_PIN)

#define LONGEST_STRETCH_US 25000U
#define LOW_SHARE          6U /* tenths of a period, which suits both speeds' least low time */

static uint32_t tenth_rounds;

void hal_i2c_open(uint32_t clock_hz)
{
    tenth_rounds = CORE_HZ / CYCLES_PER_ROUND / 10 / clock_hz + 1;
    GPIO_OUT_CLR = SDA | SCL;
    pin_set_up(SDA_PIN, FUNCTION_SOFTWARE, PULL_UP);
    pin_set_up(SCL_PIN, FUNCTION_SOFTWARE, PULL_UP);
}

static void set_data(bool high)
{
    *(high ? &GPIO_OE_CLR : &GPIO_OE_SET) = SDA;
}

/* Ends with the clock high. A chip that never lets it go reads as one that does not answer. */
static bool clock_bit(bool high)
{
    GPIO_OE_SET = SCL;
    spin(tenth_rounds);
    set_data(high);
    spin((LOW_SHARE - 1) * tenth_rounds);
    GPIO_OE_CLR = SCL;
    for (const uint32_t start_us = TIMER_US; (GPIO_IN & SCL) == 0;) {
        if (TIMER_US - start_us > LONGEST_STRETCH_US) {
            return true;
        }
    }
    spin((10 - LOW_SHARE) * tenth_rounds);
    return (GPIO_IN & SDA) != 0;
}

/* START if the data falls, and STOP if it rises. */
static void move_data_while_high(bool high)
{
    spin(tenth_rounds);
    set_data(high);
    spin(LOW_SHARE * tenth_rounds);
}

static uint8_t clock_byte(uint32_t byte)
{
    for (int bit = 0; bit < 8; bit++) {
        byte = byte << 1 | clock_bit((byte & 0x80) != 0);
    }
    return (uint8_t)byte;
}

static bool send(uint32_t byte)
{
    clock_byte(byte);
    return !clock_bit(true);
}

bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    move_data_while_high(false);
    bool acknowledged = send(2U * address);
    for (size_t i = 0; acknowledged && i < tx_len; i++) {
        acknowledged = send(tx[i]);
    }
    if (acknowledged && rx_len > 0) {
        clock_bit(true);
        move_data_while_high(false);
        acknowledged = send(2U * address + 1);
    }
    for (size_t i = 0; acknowledged && i < rx_len; i++) {
        rx[i] = clock_byte(0xFF);
        clock_bit(i + 1 == rx_len);
    }
    clock_bit(false);
    move_data_while_high(true);
    return acknowledged;
}
