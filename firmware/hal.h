/* All that the firmware asks of its board. Each folder under port/ supplies it. */
#ifndef FIRMWARE_HAL_H
#define FIRMWARE_HAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Free-running. Wraps after 49.7 days, so compare by subtraction only. */
uint32_t hal_millis(void);
/* Both block for at least the time given. */
void hal_delay_ms(uint32_t duration_ms);
void hal_delay_us(uint32_t duration_us);

/* One chip-select frame to the AFE, in mode 0 at 1 MHz. Buffers are borrowed for the call. */
void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len);

/* Pins carry their logical state. Outputs are off after a reset. */
enum hal_output { HAL_CHARGE_GATE, HAL_DISCHARGE_GATE, HAL_PRECHARGE_GATE };
enum hal_input {
    HAL_AFE_ALERT,
    HAL_CHARGER, /* the terminal stands 0.5 V or more above the pack */
};
void hal_output_write(enum hal_output output, bool on);
bool hal_input_read(enum hal_input input);

/* Ratiometric: counts = full scale * R / (R + pull-up). */
#define HAL_ADC_CHANNELS    8U
#define HAL_ADC_FULL_SCALE  4095U
#define HAL_ADC_PULL_UP_OHM 10000U
uint16_t hal_adc_read(uint32_t channel);

/* "name=value\n" lines that end with a NUL. The text stays valid. */
const char *hal_factory_page(void);

void hal_watchdog_start(uint32_t timeout_ms);
void hal_watchdog_feed(void);
/* True if power was just applied, false if the MCU alone was reset. */
bool hal_cold_start(void);

/* One line without its newline. A port may drop it. */
void hal_log(const char *line);

#endif
