/* packsim.h: the AFE bus, pins, ADC, serial ports and CAN. */
#include <string.h>

#include "sim/host/mcu.h"

#define LAST_OUTPUT PACKSIM_PIN_ACTIVE_BALANCER
#define FIRST_INPUT PACKSIM_PIN_AFE_ALERT
#define LAST_INPUT  PACKSIM_PIN_AEROSOL
#define ADC_NS      (10 * NS_PER_US)

#define REQUIRE(mcu, value, min, max) require(mcu, __func__, #value, value, min, max)

static void require(struct mcu *mcu, const char *function, const char *name, size_t value,
                    size_t min, size_t max)
{
    if (value < min || value > max) {
        mcu_fail(mcu, "the firmware called %s with %s = %zu; use %zu..%zu", function, name, value,
                 min, max);
    }
}

void packsim_spi_set_clock(uint32_t clock_hz)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, clock_hz, 1000, 50000000);
    mcu->spi_byte_ns = 8 * NS_PER_S / clock_hz;
}

void packsim_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    struct mcu *mcu = running_mcu;
    struct bench *bench = mcu->bench;
    const int64_t start_ns = bench->now_ns;
    REQUIRE(mcu, len, 1, PACKSIM_SPI_MAX_FRAME);
    mcu_spend(mcu, NS_PER_US + (int64_t)len * mcu->spi_byte_ns);
    uint8_t scratch[PACKSIM_SPI_MAX_FRAME];
    const bool apart = rx != NULL && rx != tx;
    afe_link_spi_frame(&bench->afe, tx, apart ? rx : scratch, len, start_ns, bench->now_ns);
    if (rx != NULL && !apart) {
        memmove(rx, scratch, len);
    }
    bench->due_ns = earlier(bench->due_ns, afe_link_due_ns(&bench->afe));
}

void packsim_pin_write(enum packsim_pin pin, bool on)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, pin, 0, LAST_OUTPUT);
    bench_write_pin(mcu->bench, pin, on);
    mcu_spend(mcu, NS_PER_US);
}

bool packsim_pin_read(enum packsim_pin pin)
{
    struct mcu *mcu = mcu_call();
    if (pin > LAST_OUTPUT) {
        REQUIRE(mcu, pin, FIRST_INPUT, LAST_INPUT);
    }
    return bench_read_pin(mcu->bench, pin);
}

void packsim_strip_write(uint16_t green, uint16_t red)
{
    bench_write_strip(running_mcu->bench, (struct strip){green, red});
    mcu_spend(running_mcu, NS_PER_US);
}

uint16_t packsim_adc_read(uint32_t channel)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, channel, 0, PACKSIM_ADC_CHANNELS - 1);
    mcu_spend(mcu, ADC_NS);
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        const struct ntc_wiring *wire = &mcu->bench->board->wiring.ntcs[slot];
        if (wire->reader == NTC_ON_ADC && wire->channel == (int)channel) {
            const double ratio =
                1 - PACKSIM_ADC_PULL_UP_OHM /
                        (thermistor_ohm(&mcu->bench->ntcs, slot) + PACKSIM_ADC_PULL_UP_OHM);
            const double counts = ratio * PACKSIM_ADC_FULL_SCALE + rng_symmetric(&mcu->adc_noise);
            return (uint16_t)lround(fmin(fmax(counts, 0), PACKSIM_ADC_FULL_SCALE));
        }
    }
    return PACKSIM_ADC_FULL_SCALE;
}

void packsim_uart_open(enum packsim_uart uart, uint32_t baud)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, uart, 0, BENCH_UARTS - 1);
    REQUIRE(mcu, baud, 300, 1000000);
    serial_open_sender(&mcu->bench->uart_from_mcu[uart], baud, mcu->bench->now_ns);
    serial_open_receiver(&mcu->bench->uart_to_mcu[uart], baud, mcu->bench->now_ns);
}

size_t packsim_uart_write(enum packsim_uart uart, const uint8_t *bytes, size_t len)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, uart, 0, BENCH_UARTS - 1);
    return serial_send(&mcu->bench->uart_from_mcu[uart], bytes, len, mcu->bench->now_ns);
}

size_t packsim_uart_read(enum packsim_uart uart, uint8_t *bytes, size_t capacity)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, uart, 0, BENCH_UARTS - 1);
    return serial_receive(&mcu->bench->uart_to_mcu[uart], bytes, capacity, mcu->bench->now_ns);
}

void packsim_can_open(uint32_t bit_rate)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, bit_rate, 10000, 1000000);
    can_line_open(&mcu->bench->can_from_mcu, bit_rate);
    can_line_open(&mcu->bench->can_to_mcu, bit_rate);
}

bool packsim_can_send(const struct packsim_can_frame *frame)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, frame->len, 0, sizeof frame->data);
    REQUIRE(mcu, frame->id, 0, frame->extended ? 0x1FFFFFFF : 0x7FF);
    return can_line_send(&mcu->bench->can_from_mcu, frame, mcu->bench->now_ns);
}

bool packsim_can_receive(struct packsim_can_frame *frame)
{
    struct bench *bench = mcu_call()->bench;
    return can_line_receive(&bench->can_to_mcu, frame, bench->now_ns);
}
