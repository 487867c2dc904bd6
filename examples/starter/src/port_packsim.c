/* The port for packsim: the only file that knows of the simulator. */
#include <packsim.h>
#include <stdio.h>

#include "port.h"

#define I2C_HZ      400000
#define WATCHDOG_MS 2000

uint32_t port_millis(void)
{
    return packsim_millis();
}

void port_delay_ms(uint32_t duration_ms)
{
    packsim_delay_ms(duration_ms);
}

void port_feed_watchdog(void)
{
    packsim_watchdog_feed();
}

bool port_i2c(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    return packsim_i2c_transfer(address, tx, tx_len, rx, rx_len);
}

uint16_t port_adc(uint32_t channel)
{
    return packsim_adc_read(channel);
}

void port_set_fets(bool charge, bool discharge)
{
    packsim_pin_write(PACKSIM_PIN_CHARGE, charge);
    packsim_pin_write(PACKSIM_PIN_DISCHARGE, discharge);
}

void port_log(const char *subject, const char *event)
{
    char line[80];
    snprintf(line, sizeof line, "%s %s", subject, event);
    packsim_log(line);
}

static void start(void)
{
    packsim_i2c_set_clock(I2C_HZ);
    packsim_watchdog_start(WATCHDOG_MS);
    bms_main();
}

PACKSIM_FIRMWARE(start);
