/* The fake HAL. Its flash is as strict as one with ECC. Nothing is wired to the pins or the AFE. */
#include <stdio.h>
#include <string.h>

#include "tests/firmware/absent_parts.h"
#include "tests/firmware/services/rig.h"

#define ECC_UNIT 8U

static void require(bool condition, const char *what)
{
    if (!condition) {
        ck_abort_msg("flash: %s", what);
    }
}

void hal_flash_read(uint32_t offset, void *bytes, size_t len)
{
    rig.n_calls++;
    require(offset + len <= RIG_FLASH_SIZE, "read out of range");
    memcpy(bytes, rig.flash + offset, len);
}

/* A cut leaves some bytes done, one partly done, and the rest untouched. */
static void change(uint32_t offset, const uint8_t *bytes, size_t len)
{
    rig.n_calls++;
    require(offset + len <= RIG_FLASH_SIZE, "change out of range");
    const bool cut = ++rig.n_flash_operations == rig.cut_at;
    const size_t n_done = cut ? rig_random() % len : len;
    const bool backwards = bytes == NULL && rig_random() % 2 == 0;
    for (size_t i = 0; i < len && i <= n_done && !(rig.worn_out && bytes != NULL); i++) {
        uint8_t *cell = &rig.flash[offset + (backwards ? len - 1 - i : i)];
        const uint8_t moving = i < n_done ? 0xFF : (uint8_t)rig_random();
        *cell ^= (*cell ^ (bytes == NULL ? 0xFF : *cell & bytes[i])) & moving;
    }
    if (cut) {
        longjmp(rig.on_cut, 1);
    }
}

void hal_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    require(offset % ECC_UNIT == 0 && len % ECC_UNIT == 0, "part of a unit written");
    for (size_t i = 0; i < len; i++) {
        require(rig.flash[offset + i] == 0xFF || rig.worn_out, "written twice");
    }
    change(offset, bytes, len);
    rig.now_us += 10 * (int64_t)len;
}

void hal_flash_erase(uint32_t sector_offset)
{
    require(sector_offset % HAL_FLASH_SECTOR == 0, "erase off a sector");
    change(sector_offset, NULL, HAL_FLASH_SECTOR);
    rig.n_erases[sector_offset / HAL_FLASH_SECTOR]++;
    rig.now_us += 20000;
}

void hal_uart_open(enum hal_uart uart, uint32_t baud)
{
    if (uart != rig.uart) {
        return;
    }
    rig.baud = baud;
}

void rig_send(const void *bytes, size_t len)
{
    if (rig.n_read == rig.n_to_board) {
        rig.n_read = rig.n_to_board = 0;
        rig.line_us = rig.now_us;
    }
    ck_assert_uint_le(rig.n_to_board + len, sizeof rig.to_board);
    memcpy(rig.to_board + rig.n_to_board, bytes, len);
    rig.n_to_board += len;
}

size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    if (uart != rig.uart) {
        return 0;
    }
    rig.n_calls++;
    const size_t n_arrived = (size_t)((rig.now_us - rig.line_us) * rig.baud / 10000000);
    size_t len = 0;
    while (len < capacity && rig.n_read < n_arrived && rig.n_read < rig.n_to_board) {
        bytes[len++] = rig.to_board[rig.n_read++];
    }
    return len;
}

size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    if (uart != rig.uart) {
        return len;
    }
    rig.n_calls++;
    ck_assert_uint_le(rig.n_from_board + len, sizeof rig.from_board);
    memcpy(rig.from_board + rig.n_from_board, bytes, len);
    rig.n_from_board += len;
    if (rig.echo) {
        rig_send(bytes, len);
    }
    return len;
}

void hal_can_open(uint32_t bit_rate)
{
    rig.can.bit_rate = bit_rate;
}

bool hal_can_send(const struct hal_can_frame *frame)
{
    if (rig.can.busy) {
        return false;
    }
    ck_assert_int_lt(rig.can.n_sent, COUNT_OF(rig.can.sent));
    rig.can.sent_us[rig.can.n_sent] = rig.now_us;
    rig.can.sent[rig.can.n_sent++] = *frame;
    return true;
}

bool hal_can_receive(struct hal_can_frame *frame)
{
    *frame = rig.can.waiting;
    rig.can.waiting = (struct hal_can_frame){0};
    return frame->id != 0;
}

uint32_t hal_rtc_read(void)
{
    rig.n_calls++;
    return rig.rtc_zero_s + hal_millis() / 1000;
}

void hal_rtc_write(uint32_t seconds)
{
    rig.rtc_zero_s = seconds - hal_millis() / 1000;
}

uint32_t hal_millis(void)
{
    return (uint32_t)(rig.now_us / 1000);
}

void hal_delay_ms(uint32_t duration_ms)
{
    rig.now_us += 1000 * (int64_t)duration_ms;
}

void hal_delay_us(uint32_t duration_us)
{
    rig.now_us += duration_us;
}

const char *hal_factory_page(void)
{
    return rig.page;
}

void hal_log(const char *line)
{
    const size_t used = strlen(rig.log);
    (void)snprintf(rig.log + used, sizeof rig.log - used, "%s\n", line);
}

enum hal_reset_cause hal_reset_cause(void)
{
    return HAL_RESET_POWER_ON;
}

void hal_reset(void)
{
    rig.n_resets++;
    longjmp(rig.on_reset, 1);
}

uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms)
{
    hal_delay_ms(timeout_ms);
    return sources;
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    (void)tx;
    memset(rx, 0xFF, len);
}

void hal_output_write(enum hal_output output, bool on)
{
    (void)output;
    (void)on;
}

bool hal_input_read(enum hal_input input)
{
    return input == HAL_SWITCH;
}

void hal_strip_write(uint16_t green, uint16_t red)
{
    (void)green;
    (void)red;
}

uint16_t hal_adc_read(uint32_t channel)
{
    (void)channel;
    return HAL_ADC_FULL_SCALE;
}

void hal_watchdog_start(uint32_t timeout_ms)
{
    (void)timeout_ms;
}

void hal_watchdog_feed(void)
{
}
