/* The part of the HAL that a lone board with a BQ76952 on SPI must never use. A fake HAL includes
 * it. */
#ifndef TESTS_FIRMWARE_ABSENT_PARTS_H
#define TESTS_FIRMWARE_ABSENT_PARTS_H

#include <string.h>

#include "firmware/hal.h"
#include "tests/support/test.h"

void hal_i2c_open(uint32_t clock_hz)
{
    ck_abort_msg("I2C was opened at %u Hz", clock_hz);
}

bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    (void)tx;
    memset(rx, 0xFF, rx_len);
    ck_abort_msg("%zu bytes went to I2C address %u", tx_len, address);
}

int32_t hal_terminal_mv(void)
{
    ck_abort_msg("the MCU read the terminal");
}

int32_t hal_shunt_uv(void)
{
    ck_abort_msg("the MCU read the shunt");
}

void hal_comparator_set(uint32_t threshold_uv, uint32_t delay_us)
{
    ck_abort_msg("the comparator was set to %u uV for %u us", threshold_uv, delay_us);
}

bool hal_comparator_tripped(void)
{
    ck_abort_msg("the comparator was read");
}

uint8_t hal_dip_read(void)
{
    ck_abort_msg("the address switches were read");
}

uint32_t hal_links_read(void)
{
    ck_abort_msg("the link wires were read");
}

void hal_chain_write(bool on)
{
    ck_abort_msg("the address chain was set to %d", on);
}

#endif
