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

/* One chip-select frame to the AFE, at 1 MHz: in mode 0 for a BQ76952, and 3 for an LTC681x.
 * Buffers are borrowed for the call. */
void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len);

/* I2C to the AFE, at this rate or somewhat less. A transfer writes tx_len >= 1 bytes, then reads
 * any after a repeated START, and waits while the chip stretches the clock. False at a NACK. */
void hal_i2c_open(uint32_t clock_hz);
bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx,
                      size_t rx_len);

/* For an AFE that does not measure it. */
int32_t hal_terminal_mv(void);

/* A port that is built with WITHOUT_LTC681X needs none of these three. Charge is positive. */
#define HAL_SHUNT_RANGE_UV 250000
int32_t hal_shunt_uv(void);
/* Once a discharge has been above the threshold for the delay, the discharge gate is held off until
 * the next call. A threshold of 0 switches the comparator off. */
#define HAL_COMPARATOR_MAX_UV 1000000
#define HAL_COMPARATOR_MAX_US 65535
void hal_comparator_set(uint32_t threshold_uv, uint32_t delay_us);
bool hal_comparator_tripped(void);

/* Pins carry their logical state. Outputs are off after a reset. */
enum hal_output {
    HAL_CHARGE_GATE,
    HAL_DISCHARGE_GATE,
    HAL_PRECHARGE_GATE,
    HAL_LIMITER,
    HAL_HEATER,
    HAL_TRIP,
    HAL_BUZZER,
    HAL_DRY1,
    HAL_DRY2,
    HAL_LED_RUN,
    HAL_LED_ALARM,
    HAL_LED_SOC1,
    HAL_LED_SOC2,
    HAL_LED_SOC3,
    HAL_LED_SOC4,
    HAL_AFE_RESET,
    HAL_ACTIVE_BALANCER,
    HAL_AFE_PROGRAM, /* 8 V on an SH367309's VPRO */
    HAL_N_OUTPUTS
};
enum hal_input {
    HAL_AFE_ALERT,
    HAL_BUTTON,
    HAL_SWITCH,  /* the external on/off switch is closed */
    HAL_CHARGER, /* the terminal stands 0.5 V or more above the pack */
    HAL_AEROSOL, /* the extinguisher's contact is closed */
    HAL_N_INPUTS
};
void hal_output_write(enum hal_output output, bool on);
bool hal_input_read(enum hal_input input);

/* For parallel packs. Switch 1 is bit 0. The first two links tell of a cable to the pack before or
 * after, awake or not; the third is the wire that the pack before drives with hal_chain_write(). */
enum hal_link { HAL_LINK_UPSTREAM = 1 << 0, HAL_LINK_DOWNSTREAM = 1 << 1, HAL_LINK_CHAIN = 1 << 2 };
uint8_t hal_dip_read(void);
uint32_t hal_links_read(void);
void hal_chain_write(bool on);

/* A strip of two-colour lights. Bit 0 is the lowest. */
#define HAL_STRIP_LIGHTS 16U
void hal_strip_write(uint16_t green, uint16_t red);

/* Ratiometric: counts = full scale * R / (R + pull-up). */
#define HAL_ADC_CHANNELS    8U
#define HAL_ADC_FULL_SCALE  4095U
#define HAL_ADC_PULL_UP_OHM 10000U
uint16_t hal_adc_read(uint32_t channel);

/* "name=value\n" lines that end with a NUL. The text stays valid. */
const char *hal_factory_page(void);

void hal_watchdog_start(uint32_t timeout_ms);
void hal_watchdog_feed(void);

enum hal_reset_cause { HAL_RESET_POWER_ON, HAL_RESET_PIN, HAL_RESET_WATCHDOG, HAL_RESET_SOFTWARE };
enum hal_reset_cause hal_reset_cause(void);
_Noreturn void hal_reset(void);

enum hal_wake {
    HAL_WAKE_BUTTON = 1 << 0,   /* while pressed */
    HAL_WAKE_SWITCH = 1 << 1,   /* on a change */
    HAL_WAKE_CHARGER = 1 << 2,  /* while present */
    HAL_WAKE_PACK_BUS = 1 << 6, /* while that port holds a byte */
};
/* Stops the MCU and the watchdog until one of these sources applies, or for timeout_ms (0 is no
 * limit). Returns the sources that applied, or 0 for the timeout. Pins keep their states. */
uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms);

/* Seconds. Runs through resets and sleep; a loss of power sets it to 0. */
uint32_t hal_rtc_read(void);
void hal_rtc_write(uint32_t seconds);

/* Serial ports, 8N1, with a queue in each direction. No call blocks, and each returns the number of
 * bytes taken. One that a board does not wire takes every byte and hears none. */
enum hal_uart { HAL_UART_HOST, HAL_UART_INVERTER, HAL_UART_PACK_BUS, HAL_N_UARTS };
#define HAL_UART_QUEUE 512U
void hal_uart_open(enum hal_uart uart, uint32_t baud);
size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len);
size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity);

/* Classic CAN with 11-bit identifiers; frames with longer ones are dropped. No call blocks. */
#define HAL_CAN_BYTES 8U
struct hal_can_frame {
    uint16_t id;
    uint8_t len;
    uint8_t data[HAL_CAN_BYTES];
};
void hal_can_open(uint32_t bit_rate);
/* False if there is no room for the frame, or no CAN port. */
bool hal_can_send(const struct hal_can_frame *frame);
/* False if no frame is waiting. */
bool hal_can_receive(struct hal_can_frame *frame);

/* NOR flash: erasing sets a sector to 0xFF and writing only clears bits. Both block, for up to
 * 20 ms a sector and 10 us a byte, and a reset meanwhile leaves them part done. */
#define HAL_FLASH_SECTOR 2048U
#define HAL_FLASH_SIZE   (128U * HAL_FLASH_SECTOR)
void hal_flash_read(uint32_t offset, void *bytes, size_t len);
void hal_flash_write(uint32_t offset, const void *bytes, size_t len);
void hal_flash_erase(uint32_t sector_offset);

/* One line without its newline. A port may drop it. */
void hal_log(const char *line);

#endif
