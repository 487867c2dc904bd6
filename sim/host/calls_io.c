/* packsim.h: pins, ADC, serial ports and CAN. */
#include "sim/host/mcu.h"

#define LAST_OUTPUT PACKSIM_PIN_CHAIN_OUT
#define FIRST_INPUT PACKSIM_PIN_AFE_ALERT
#define LAST_INPUT  PACKSIM_PIN_DOWNSTREAM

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

uint8_t packsim_address_read(void)
{
    return mcu_call()->bench->address;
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
    struct serial_line *line = &mcu->bench->uart_from_mcu[uart];
    const size_t n_sent = serial_send(line, bytes, len, mcu->bench->now_ns);
    if (uart == PACKSIM_UART_INVERTER && n_sent > 0) {
        inverter_bus_board_bytes(mcu->bench, (struct byte_run){bytes, n_sent, line->sender_baud},
                                 serial_end_ns(line));
    }
    if (uart == PACKSIM_UART_PACK_BUS && n_sent > 0) {
        bench_note_traffic(mcu->bench);
    }
    return n_sent;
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
    const bool sent = can_line_send(&mcu->bench->can_from_mcu, frame, mcu->bench->now_ns);
    if (sent) {
        inverter_bus_board_frame(mcu->bench, frame);
        bench_note_traffic(mcu->bench);
    }
    return sent;
}

bool packsim_can_receive(struct packsim_can_frame *frame)
{
    struct bench *bench = mcu_call()->bench;
    return can_line_receive(&bench->can_to_mcu, frame, bench->now_ns);
}
