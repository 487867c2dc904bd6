/* SPI to a BQ76952. The core makes the edges itself, so that any pins will do. */
#include "firmware/port/rp2040/pico.h"

#define MOSI_PIN 16
#define MISO_PIN 19
#define CS       BIT(17)
#define SCK      BIT(18)

/* With the work around it, half a period of just under 1 MHz. */
#define HALF_BIT_ROUNDS 19U

void start_spi(void)
{
    GPIO_OUT_CLR = BIT(MOSI_PIN) | SCK;
    GPIO_OUT_SET = CS;
    GPIO_OE_SET = BIT(MOSI_PIN) | SCK | CS;
    pin_set_up(MISO_PIN, FUNCTION_SOFTWARE, PULL_UP);
}

static uint8_t exchange(uint32_t byte)
{
    for (int bit = 0; bit < 8; bit++) {
        /* The clock falls in the same instant as the data changes. */
        GPIO_OUT = (GPIO_OUT & ~(BIT(MOSI_PIN) | SCK)) | (byte >> 7 & 1) << MOSI_PIN;
        spin(HALF_BIT_ROUNDS);
        GPIO_OUT_SET = SCK;
        byte = byte << 1 | (GPIO_IN >> MISO_PIN & 1);
        spin(HALF_BIT_ROUNDS);
    }
    return (uint8_t)byte;
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    GPIO_OUT_CLR = CS;
    spin(HALF_BIT_ROUNDS);
    for (size_t i = 0; i < len; i++) {
        rx[i] = exchange(tx[i]);
    }
    GPIO_OUT_CLR = BIT(MOSI_PIN) | SCK;
    spin(HALF_BIT_ROUNDS);
    GPIO_OUT_SET = CS;
}
