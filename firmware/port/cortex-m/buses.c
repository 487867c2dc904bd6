/* SPI1 to the AFE, the ADC on PA0 to PA7 and PB1, and USART1 with an RS485 driver for the host. */
#include "firmware/port/cortex-m/chip.h"

#define APBENR2_SPI1   BIT(12)
#define APBENR2_USART1 BIT(14)
#define APBENR2_ADC    BIT(20)

/* Master, the clock divided by 64, chip select by software. */
#define SPI_CR1_SETUP  (BIT(2) | 5U << 3 | BIT(8) | BIT(9))
#define SPI_CR1_ENABLE BIT(6)
#define SPI_CR2_BYTES  (7U << 8 | BIT(12))
#define SPI_SR_RXNE    BIT(0)
#define SPI_SR_BUSY    BIT(7)

#define ADC_CR_ENABLE     BIT(0)
#define ADC_CR_START      BIT(2)
#define ADC_CR_REGULATOR  BIT(28)
#define ADC_CR_CALIBRATE  BIT(31)
#define ADC_ISR_READY     BIT(0)
#define ADC_ISR_DONE      BIT(2)
#define ADC_ISR_SELECTED  BIT(13)
#define ADC_CFGR2_QUARTER (2U << 30)
#define ADC_SMPR_LONGEST  7U

#define TERMINAL_CHANNEL  9U
#define TERMINAL_RANGE_MV (21U * 3300U) /* behind a divider of 21 to 1 */

#define USART_CR1_ON        (BIT(0) | BIT(2) | BIT(3))
#define USART_RXNE          BIT(5) /* the same in CR1 and ISR, as is the next */
#define USART_TXE           BIT(7)
#define USART_CR3_OVERWRITE BIT(12)
#define USART_CR3_DRIVER    BIT(14)
#define USART_PRESC_QUARTER 2U

enum { SCK = PB(3), MISO = PB(4), MOSI = PB(5), SELECT = PB(6) };
enum { TX = PA(9), RX = PA(10), DRIVER = PA(12) };

/* One side writes only put and the other only taken, so no lock is needed. */
struct queue {
    uint8_t bytes[HAL_UART_QUEUE];
    uint32_t put, taken;
};
static volatile struct queue received, to_send;

static void start_spi(void)
{
    spi1.cr1 = SPI_CR1_SETUP;
    spi1.cr2 = SPI_CR2_BYTES;
    spi1.cr1 = SPI_CR1_SETUP | SPI_CR1_ENABLE;
    pin_to_output(SELECT, true);
    pin_to_function(SCK, 0);
    pin_to_function(MISO, 0);
    pin_to_function(MOSI, 0);
}

static void start_adc(void)
{
    adc.cfgr2 = ADC_CFGR2_QUARTER;
    adc.cr = ADC_CR_REGULATOR;
    hal_delay_us(20);
    adc.cr = ADC_CR_REGULATOR | ADC_CR_CALIBRATE;
    wait_for_bits(&adc.cr, ADC_CR_CALIBRATE, 0);
    hal_delay_us(1);
    adc.smpr = ADC_SMPR_LONGEST;
    adc.cr = ADC_CR_REGULATOR | ADC_CR_ENABLE;
    wait_for_bits(&adc.isr, ADC_ISR_READY, ADC_ISR_READY);
}

void start_buses(void)
{
    enable_clocks(&rcc.apbenr2, APBENR2_SPI1 | APBENR2_USART1 | APBENR2_ADC);
    start_spi();
    start_adc();
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    pin_write(SELECT, false);
    hal_delay_us(1);
    for (size_t i = 0; i < len; i++) {
        spi1.dr = tx[i];
        wait_for_bits(&spi1.sr, SPI_SR_RXNE, SPI_SR_RXNE);
        rx[i] = spi1.dr;
    }
    wait_for_bits(&spi1.sr, SPI_SR_BUSY, 0);
    hal_delay_us(1);
    pin_write(SELECT, true);
}

uint16_t hal_adc_read(uint32_t channel)
{
    adc.isr = ADC_ISR_SELECTED;
    adc.chselr = BIT(channel);
    wait_for_bits(&adc.isr, ADC_ISR_SELECTED, ADC_ISR_SELECTED);
    adc.cr = ADC_CR_REGULATOR | ADC_CR_START;
    wait_for_bits(&adc.isr, ADC_ISR_DONE, ADC_ISR_DONE);
    return (uint16_t)adc.dr;
}

int32_t hal_terminal_mv(void)
{
    return (int32_t)(hal_adc_read(TERMINAL_CHANNEL) * TERMINAL_RANGE_MV / HAL_ADC_FULL_SCALE);
}

void hal_uart_open(enum hal_uart uart, uint32_t baud)
{
    if (uart != HAL_UART_HOST) {
        return;
    }
    usart1.cr1 = 0;
    usart1.presc = USART_PRESC_QUARTER;
    usart1.brr = (CORE_HZ / 4 + baud / 2) / baud;
    usart1.cr3 = USART_CR3_OVERWRITE | USART_CR3_DRIVER;
    usart1.cr1 = USART_CR1_ON | USART_RXNE;
    pin_to_function(TX, 1);
    pin_to_function(RX, 1);
    pin_to_function(DRIVER, 1);
    nvic_iser = BIT(IRQ_USART1);
}

static size_t put(volatile struct queue *queue, const uint8_t *bytes, size_t len)
{
    size_t n = 0;
    for (; n < len && queue->put - queue->taken < HAL_UART_QUEUE; queue->put++) {
        queue->bytes[queue->put % HAL_UART_QUEUE] = bytes[n++];
    }
    return n;
}

static size_t take(volatile struct queue *queue, uint8_t *bytes, size_t capacity)
{
    size_t n = 0;
    for (; n < capacity && queue->taken != queue->put; queue->taken++) {
        bytes[n++] = queue->bytes[queue->taken % HAL_UART_QUEUE];
    }
    return n;
}

void on_usart1(void)
{
    uint8_t byte = 0;
    if ((usart1.isr & USART_RXNE) != 0) {
        byte = (uint8_t)usart1.rdr;
        put(&received, &byte, 1);
    }
    if ((usart1.isr & USART_TXE) == 0) {
        return;
    }
    if (take(&to_send, &byte, 1) == 1) {
        usart1.tdr = byte;
    } else {
        usart1.cr1 = USART_CR1_ON | USART_RXNE;
    }
}

size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    if (uart != HAL_UART_HOST) {
        return len;
    }
    const size_t n = put(&to_send, bytes, len);
    usart1.cr1 = USART_CR1_ON | USART_RXNE | USART_TXE;
    return n;
}

size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    if (uart != HAL_UART_HOST) {
        return 0;
    }
    return take(&received, bytes, capacity);
}
