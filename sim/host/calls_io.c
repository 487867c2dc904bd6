/* packsim.h: pins, ADC, serial ports and CAN. */
#include "sim/host/mcu.h"

void packsim_pin_write(enum packsim_pin pin, bool on)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, pin, 0, socket_last_output(mcu->cpu.bench));
    socket_pin_write(mcu->cpu.bench, pin, on);
    mcu_spend(mcu, NS_PER_US);
}

bool packsim_pin_read(enum packsim_pin pin)
{
    struct mcu *mcu = mcu_call();
    if (pin > socket_last_output(mcu->cpu.bench)) {
        REQUIRE(mcu, pin, PIN_FIRST_INPUT, socket_last_input(mcu->cpu.bench));
    }
    return socket_pin_read(mcu->cpu.bench, pin);
}

uint8_t packsim_address_read(void)
{
    return socket_address(mcu_call()->cpu.bench);
}

void packsim_strip_write(uint16_t green, uint16_t red)
{
    socket_strip_write(running_mcu->cpu.bench, (struct strip){green, red});
    mcu_spend(running_mcu, NS_PER_US);
}

uint16_t packsim_adc_read(uint32_t channel)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, channel, 0, PACKSIM_ADC_CHANNELS - 1);
    mcu_spend(mcu, ADC_NS);
    double ratio = 0;
    if (!socket_adc_ratio(mcu->cpu.bench, channel, &ratio)) {
        return PACKSIM_ADC_FULL_SCALE;
    }
    const double counts = ratio * PACKSIM_ADC_FULL_SCALE + rng_symmetric(&mcu->adc_noise);
    return (uint16_t)lround(fmin(fmax(counts, 0), PACKSIM_ADC_FULL_SCALE));
}

void packsim_uart_open(enum packsim_uart uart, uint32_t baud)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, uart, 0, BENCH_UARTS - 1);
    REQUIRE(mcu, baud, 300, 1000000);
    socket_uart_open(mcu->cpu.bench, uart, baud);
}

size_t packsim_uart_write(enum packsim_uart uart, const uint8_t *bytes, size_t len)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, uart, 0, BENCH_UARTS - 1);
    return socket_uart_write(mcu->cpu.bench, uart, bytes, len);
}

size_t packsim_uart_read(enum packsim_uart uart, uint8_t *bytes, size_t capacity)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, uart, 0, BENCH_UARTS - 1);
    mcu->dispatcher.n_unread = 0;
    return socket_uart_read(mcu->cpu.bench, uart, bytes, capacity);
}

void packsim_can_open(uint32_t bit_rate)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, bit_rate, 10000, 1000000);
    socket_can_open(mcu->cpu.bench, bit_rate);
}

bool packsim_can_send(const struct packsim_can_frame *frame)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, frame->len, 0, sizeof frame->data);
    REQUIRE(mcu, frame->id, 0, frame->extended ? 0x1FFFFFFF : 0x7FF);
    return socket_can_send(mcu->cpu.bench, frame);
}

bool packsim_can_receive(struct packsim_can_frame *frame)
{
    struct mcu *mcu = mcu_call();
    mcu->dispatcher.n_unread = 0;
    return socket_can_receive(mcu->cpu.bench, frame);
}
