/* One LTC6811 on four GPIOs, in SPI mode 3. */
#include <stddef.h>

#include "FreeRTOS.h"
#include "board.h"
#include "task.h"

#define ADCV_7KHZ 0x0360
#define RDCVA     0x0004
#define RDCVB     0x0006

static uint16_t pec15(const uint8_t *bytes, size_t len)
{
    unsigned remainder = 16;
    for (size_t bit = 0; bit < 8 * len; bit++) {
        const unsigned in = bytes[bit / 8] >> (7 - bit % 8) & 1;
        remainder = (remainder << 1 ^ ((remainder >> 14 ^ in) != 0 ? 0x4599 : 0)) & 0x7FFF;
    }
    return (uint16_t)(remainder << 1);
}

static uint16_t exchange(uint16_t out)
{
    unsigned in = 0;
    for (int bit = 15; bit >= 0; bit--) {
        line_write(LINE_SCK, false);
        line_write(LINE_MOSI, (out >> bit & 1) != 0);
        line_write(LINE_SCK, true);
        in = in << 1 | miso_read();
    }
    return (uint16_t)in;
}

static void begin(uint16_t command)
{
    const uint8_t bytes[] = {(uint8_t)(command >> 8), (uint8_t)command};
    line_write(LINE_CS, false);
    exchange(command);
    exchange(pec15(bytes, sizeof bytes));
}

static bool read_group(uint16_t command, uint8_t *data)
{
    begin(command);
    for (size_t i = 0; i < 6; i += 2) {
        const uint16_t word = exchange(0xFFFF);
        data[i] = (uint8_t)(word >> 8);
        data[i + 1] = (uint8_t)word;
    }
    const uint16_t pec = exchange(0xFFFF);
    line_write(LINE_CS, true);
    return pec == pec15(data, 6);
}

static void wake(void)
{
    line_write(LINE_SCK, true);
    line_write(LINE_CS, false);
    line_write(LINE_CS, true);
    vTaskDelay(pdMS_TO_TICKS(2));
}

bool ltc6811_read_cells(int32_t millivolts[CELLS])
{
    uint8_t data[12] = {0};
    wake();
    begin(ADCV_7KHZ);
    line_write(LINE_CS, true);
    vTaskDelay(pdMS_TO_TICKS(7)); /* the reference comes up first */
    wake();
    const bool ok = read_group(RDCVA, data) && read_group(RDCVB, data + 6);
    for (size_t i = 0; i < CELLS; i++) {
        millivolts[i] = (data[2 * i] | data[2 * i + 1] << 8) / 10;
    }
    return ok;
}
