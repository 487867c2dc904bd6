/* The HAL on packsim's simulated board, and the entry point of the shared object. */
#include <packsim.h>

#include "firmware/bms.h"
#include "firmware/hal.h"

_Static_assert(HAL_ADC_CHANNELS == PACKSIM_ADC_CHANNELS, "ADC channels");
_Static_assert(HAL_ADC_FULL_SCALE == PACKSIM_ADC_FULL_SCALE, "ADC range");
_Static_assert(HAL_ADC_PULL_UP_OHM == PACKSIM_ADC_PULL_UP_OHM, "ADC pull-up");

static const enum packsim_pin output_pins[] = {
    [HAL_CHARGE_GATE] = PACKSIM_PIN_CHARGE,
    [HAL_DISCHARGE_GATE] = PACKSIM_PIN_DISCHARGE,
    [HAL_PRECHARGE_GATE] = PACKSIM_PIN_PRECHARGE,
};

static const enum packsim_pin input_pins[] = {
    [HAL_AFE_ALERT] = PACKSIM_PIN_AFE_ALERT,
    [HAL_CHARGER] = PACKSIM_PIN_CHARGER,
};

uint32_t hal_millis(void)
{
    return packsim_millis();
}

void hal_delay_ms(uint32_t duration_ms)
{
    packsim_delay_ms(duration_ms);
}

void hal_delay_us(uint32_t duration_us)
{
    packsim_delay_us(duration_us);
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    packsim_spi_transfer(tx, rx, len);
}

void hal_output_write(enum hal_output output, bool on)
{
    packsim_pin_write(output_pins[output], on);
}

bool hal_input_read(enum hal_input input)
{
    return packsim_pin_read(input_pins[input]);
}

uint16_t hal_adc_read(uint32_t channel)
{
    return packsim_adc_read(channel);
}

const char *hal_factory_page(void)
{
    return packsim_factory_page();
}

void hal_watchdog_start(uint32_t timeout_ms)
{
    packsim_watchdog_start(timeout_ms);
}

void hal_watchdog_feed(void)
{
    packsim_watchdog_feed();
}

bool hal_cold_start(void)
{
    return packsim_reset_cause() == PACKSIM_RESET_POWER_ON;
}

void hal_log(const char *line)
{
    packsim_log(line);
}

static void run(void)
{
    static struct bms bms;
    bms_start(&bms);
    for (;;) {
        bms_tick(&bms);
    }
}

PACKSIM_FIRMWARE(run);
