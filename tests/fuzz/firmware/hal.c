/* The fake HAL. It holds the firmware to the watchdog and to the rules of flash with ECC. */
#include <string.h>

#include "tests/fuzz/firmware/board.h"

#define I2C_BYTE_NS 90000
#define SPI_BYTE_NS 8000

static struct afe *afe(void)
{
    return (struct afe *)board.chip_state;
}

static int64_t spend_ns(int64_t duration_ns)
{
    board.now_ns += duration_ns;
    require(board.watchdog_ns == 0 || board.now_ns - board.fed_ns <= board.watchdog_ns);
    return board.now_ns;
}

uint32_t hal_millis(void)
{
    return (uint32_t)(spend_ns(100) / NS_PER_MS);
}

void hal_delay_ms(uint32_t duration_ms)
{
    spend_ns(duration_ms * NS_PER_MS);
}

void hal_delay_us(uint32_t duration_us)
{
    spend_ns(duration_us * INT64_C(1000));
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    const int64_t start_ns = board.now_ns;
    require(board.chip->spi_frame != NULL);
    board.chip->spi_frame(afe(), tx, rx, len, start_ns, spend_ns(SPI_BYTE_NS * (int64_t)len));
    if (board.tamper != NULL) {
        board.tamper(rx, len);
    }
}

void hal_i2c_open(uint32_t clock_hz)
{
    require(clock_hz > 0 && board.chip->i2c_start != NULL);
}

bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    const struct afe_chip *chip = board.chip;
    const uint8_t to_write = (uint8_t)(address << 1);
    bool ack = chip->i2c_start(afe(), to_write, spend_ns(I2C_BYTE_NS));
    for (const uint8_t *next = tx; ack && next < tx + tx_len; next++) {
        ack = chip->i2c_write(afe(), *next, spend_ns(I2C_BYTE_NS));
    }
    ack = ack && (rx_len == 0 || chip->i2c_start(afe(), to_write | 1, spend_ns(I2C_BYTE_NS)));
    for (size_t n_read = 0; ack && n_read < rx_len; n_read++) {
        rx[n_read] = chip->i2c_read(afe(), spend_ns(I2C_BYTE_NS));
    }
    chip->i2c_stop(afe(), board.now_ns);
    if (ack && rx_len > 0 && board.tamper != NULL) {
        board.tamper(rx, rx_len);
    }
    return ack;
}

int32_t hal_terminal_mv(void)
{
    return 3300 * board.bms.settings.n_cells;
}

int32_t hal_shunt_uv(void)
{
    return 0;
}

void hal_comparator_set(uint32_t threshold_uv, uint32_t delay_us)
{
    require(threshold_uv <= HAL_COMPARATOR_MAX_UV && delay_us <= HAL_COMPARATOR_MAX_US);
}

bool hal_comparator_tripped(void)
{
    return false;
}

void hal_output_write(enum hal_output output, bool on)
{
    require(output < HAL_N_OUTPUTS);
    if (output == HAL_AFE_PROGRAM && strcmp(board.chip->name, "sh367309") == 0) {
        board.chip->input_pin(afe(), 0, on, board.now_ns);
    }
}

bool hal_input_read(enum hal_input input)
{
    board.chip->advance(afe(), board.now_ns);
    return input == HAL_SWITCH || (input == HAL_AFE_ALERT && afe()->out.alert);
}

uint8_t hal_dip_read(void)
{
    return board.switches;
}

uint32_t hal_links_read(void)
{
    return board.links;
}

void hal_chain_write(bool on)
{
    (void)on;
}

void hal_strip_write(uint16_t green, uint16_t red)
{
    (void)green;
    (void)red;
}

uint16_t hal_adc_read(uint32_t channel)
{
    require(channel < HAL_ADC_CHANNELS);
    return HAL_ADC_FULL_SCALE / 2;
}

const char *hal_factory_page(void)
{
    return board.page;
}

void hal_watchdog_start(uint32_t timeout_ms)
{
    board.watchdog_ns = timeout_ms * NS_PER_MS;
    hal_watchdog_feed();
}

void hal_watchdog_feed(void)
{
    board.fed_ns = board.now_ns;
}

enum hal_reset_cause hal_reset_cause(void)
{
    return HAL_RESET_POWER_ON;
}

void hal_reset(void)
{
    longjmp(board_interrupted, BOARD_RESETS);
}

uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms)
{
    (void)sources;
    (void)timeout_ms;
    longjmp(board_interrupted, BOARD_SLEEPS);
}

uint32_t hal_rtc_read(void)
{
    return board.rtc_zero_s + hal_millis() / 1000;
}

void hal_rtc_write(uint32_t seconds)
{
    board.rtc_zero_s = seconds - hal_millis() / 1000;
}

void hal_uart_open(enum hal_uart uart, uint32_t baud)
{
    require(uart < HAL_N_UARTS && baud > 0);
}

size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    struct frame *said = &board.said[uart];
    said->len = len < HAL_UART_QUEUE ? len : HAL_UART_QUEUE;
    memcpy(said->bytes, bytes, said->len);
    return said->len;
}

size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    struct frame *heard = &board.heard[uart];
    const size_t len = heard->len < capacity ? heard->len : capacity;
    memcpy(bytes, heard->bytes, len);
    heard->len -= len;
    memmove(heard->bytes, heard->bytes + len, heard->len);
    return len;
}

void hal_can_open(uint32_t bit_rate)
{
    require(bit_rate > 0);
}

bool hal_can_send(const struct hal_can_frame *frame)
{
    require(frame->id <= 0x7FF && frame->len <= HAL_CAN_BYTES);
    return true;
}

bool hal_can_receive(struct hal_can_frame *frame)
{
    const bool had_frame = board.has_can_frame;
    *frame = board.can_frame;
    board.has_can_frame = false;
    return had_frame;
}

void hal_flash_read(uint32_t offset, void *bytes, size_t len)
{
    require(offset + len <= FLASH_SIZE);
    memcpy(bytes, board.flash + offset, len);
}

void hal_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    require(offset + len <= FLASH_SIZE && offset % FLASH_UNIT == 0 && len % FLASH_UNIT == 0);
    for (size_t i = 0; i < len; i++) {
        require(board.flash[offset + i] == 0xFF);
    }
    memcpy(board.flash + offset, bytes, len);
    spend_ns(10000 * (int64_t)len);
}

void hal_flash_erase(uint32_t sector_offset)
{
    require(sector_offset < FLASH_SIZE && sector_offset % HAL_FLASH_SECTOR == 0);
    memset(board.flash + sector_offset, 0xFF, HAL_FLASH_SECTOR);
    spend_ns(20 * NS_PER_MS);
}

void hal_log(const char *line)
{
    require(strchr(line, '\n') == NULL);
}
