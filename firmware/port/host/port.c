/* The HAL on packsim's simulated board, and the entry point of the shared object. */
#include <packsim.h>
#include <string.h>

#include "firmware/bms.h"
#include "firmware/hal.h"

_Static_assert(HAL_ADC_CHANNELS == PACKSIM_ADC_CHANNELS, "ADC channels");
_Static_assert(HAL_ADC_FULL_SCALE == PACKSIM_ADC_FULL_SCALE, "ADC range");
_Static_assert(HAL_ADC_PULL_UP_OHM == PACKSIM_ADC_PULL_UP_OHM, "ADC pull-up");
_Static_assert(HAL_SHUNT_RANGE_UV == PACKSIM_SHUNT_RANGE_UV, "shunt range");
_Static_assert(HAL_COMPARATOR_MAX_UV == PACKSIM_COMPARATOR_MAX_UV, "comparator level");
_Static_assert(HAL_COMPARATOR_MAX_US == PACKSIM_COMPARATOR_MAX_US, "comparator delay");
_Static_assert(HAL_UART_QUEUE == PACKSIM_UART_QUEUE, "UART queue");
_Static_assert(HAL_FLASH_SECTOR == PACKSIM_FLASH_SECTOR, "flash sector");
_Static_assert((uint64_t)HAL_FLASH_SIZE == PACKSIM_FLASH_SIZE, "flash size");
_Static_assert((int)HAL_WAKE_BUTTON == PACKSIM_WAKE_BUTTON &&
                   (int)HAL_WAKE_SWITCH == PACKSIM_WAKE_SWITCH &&
                   (int)HAL_WAKE_CHARGER == PACKSIM_WAKE_CHARGER &&
                   (int)HAL_WAKE_PACK_BUS == PACKSIM_WAKE_PACK_BUS,
               "wake sources");

static const enum packsim_pin output_pins[] = {
    [HAL_CHARGE_GATE] = PACKSIM_PIN_CHARGE,
    [HAL_DISCHARGE_GATE] = PACKSIM_PIN_DISCHARGE,
    [HAL_PRECHARGE_GATE] = PACKSIM_PIN_PRECHARGE,
    [HAL_LIMITER] = PACKSIM_PIN_LIMITER,
    [HAL_HEATER] = PACKSIM_PIN_HEATER,
    [HAL_TRIP] = PACKSIM_PIN_TRIP,
    [HAL_BUZZER] = PACKSIM_PIN_BUZZER,
    [HAL_DRY1] = PACKSIM_PIN_DRY1,
    [HAL_DRY2] = PACKSIM_PIN_DRY2,
    [HAL_LED_RUN] = PACKSIM_PIN_LED_RUN,
    [HAL_LED_ALARM] = PACKSIM_PIN_LED_ALARM,
    [HAL_LED_SOC1] = PACKSIM_PIN_LED_SOC1,
    [HAL_LED_SOC2] = PACKSIM_PIN_LED_SOC2,
    [HAL_LED_SOC3] = PACKSIM_PIN_LED_SOC3,
    [HAL_LED_SOC4] = PACKSIM_PIN_LED_SOC4,
    [HAL_AFE_RESET] = PACKSIM_PIN_AFE_RESET,
    [HAL_ACTIVE_BALANCER] = PACKSIM_PIN_ACTIVE_BALANCER,
    [HAL_AFE_PROGRAM] = PACKSIM_PIN_AFE_PROGRAM,
};

static const enum packsim_pin input_pins[] = {
    [HAL_AFE_ALERT] = PACKSIM_PIN_AFE_ALERT, [HAL_BUTTON] = PACKSIM_PIN_BUTTON,
    [HAL_SWITCH] = PACKSIM_PIN_SWITCH,       [HAL_CHARGER] = PACKSIM_PIN_CHARGER,
    [HAL_AEROSOL] = PACKSIM_PIN_AEROSOL,
};

static const enum packsim_uart uarts[] = {
    [HAL_UART_HOST] = PACKSIM_UART_HOST,
    [HAL_UART_INVERTER] = PACKSIM_UART_INVERTER,
    [HAL_UART_PACK_BUS] = PACKSIM_UART_PACK_BUS,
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

void hal_i2c_open(uint32_t clock_hz)
{
    packsim_i2c_set_clock(clock_hz);
}

bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    return packsim_i2c_transfer(address, tx, tx_len, rx, rx_len);
}

int32_t hal_terminal_mv(void)
{
    return packsim_terminal_read_mv();
}

int32_t hal_shunt_uv(void)
{
    return packsim_shunt_read_uv();
}

void hal_comparator_set(uint32_t threshold_uv, uint32_t delay_us)
{
    packsim_comparator_set(threshold_uv, delay_us);
}

bool hal_comparator_tripped(void)
{
    return packsim_pin_read(PACKSIM_PIN_SHORT);
}

void hal_output_write(enum hal_output output, bool on)
{
    packsim_pin_write(output_pins[output], on);
}

bool hal_input_read(enum hal_input input)
{
    return packsim_pin_read(input_pins[input]);
}

uint8_t hal_dip_read(void)
{
    return packsim_address_read();
}

uint32_t hal_links_read(void)
{
    return (packsim_pin_read(PACKSIM_PIN_UPSTREAM) ? HAL_LINK_UPSTREAM : 0U) |
           (packsim_pin_read(PACKSIM_PIN_DOWNSTREAM) ? HAL_LINK_DOWNSTREAM : 0U) |
           (packsim_pin_read(PACKSIM_PIN_CHAIN_IN) ? HAL_LINK_CHAIN : 0U);
}

void hal_chain_write(bool on)
{
    packsim_pin_write(PACKSIM_PIN_CHAIN_OUT, on);
}

void hal_strip_write(uint16_t green, uint16_t red)
{
    packsim_strip_write(green, red);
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

enum hal_reset_cause hal_reset_cause(void)
{
    static const enum hal_reset_cause causes[] = {
        [PACKSIM_RESET_POWER_ON] = HAL_RESET_POWER_ON,
        [PACKSIM_RESET_PIN] = HAL_RESET_PIN,
        [PACKSIM_RESET_WATCHDOG] = HAL_RESET_WATCHDOG,
        [PACKSIM_RESET_SOFTWARE] = HAL_RESET_SOFTWARE,
    };
    return causes[packsim_reset_cause()];
}

void hal_reset(void)
{
    packsim_reset();
}

uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms)
{
    return packsim_sleep(sources, timeout_ms);
}

uint32_t hal_rtc_read(void)
{
    return packsim_rtc_read();
}

void hal_rtc_write(uint32_t seconds)
{
    packsim_rtc_write(seconds);
}

void hal_uart_open(enum hal_uart uart, uint32_t baud)
{
    packsim_uart_open(uarts[uart], baud);
}

size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    return packsim_uart_write(uarts[uart], bytes, len);
}

size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    return packsim_uart_read(uarts[uart], bytes, capacity);
}

void hal_can_open(uint32_t bit_rate)
{
    packsim_can_open(bit_rate);
}

bool hal_can_send(const struct hal_can_frame *frame)
{
    struct packsim_can_frame sent = {.id = frame->id, .len = frame->len};
    memcpy(sent.data, frame->data, sizeof sent.data);
    return packsim_can_send(&sent);
}

bool hal_can_receive(struct hal_can_frame *frame)
{
    for (struct packsim_can_frame heard; packsim_can_receive(&heard);) {
        if (!heard.extended) {
            *frame = (struct hal_can_frame){.id = (uint16_t)heard.id, .len = heard.len};
            memcpy(frame->data, heard.data, sizeof frame->data);
            return true;
        }
    }
    return false;
}

void hal_flash_read(uint32_t offset, void *bytes, size_t len)
{
    packsim_flash_read(offset, bytes, len);
}

void hal_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    packsim_flash_write(offset, bytes, len);
}

void hal_flash_erase(uint32_t sector_offset)
{
    packsim_flash_erase(sector_offset);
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
