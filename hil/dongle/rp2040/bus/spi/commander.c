/* Replies within the frame, as an LTC681x gives them: chosen after two bytes, sent from the fifth.
 * After its last word TRANSMIT holds MISO as it is: high after a reply, and low in a poll. */
#include "hil/dongle/rp2040/bus/spi/frames.h"

#define CODE_SIZE    2U
#define COMMAND_SIZE 4U

static struct spi_frames *spi;

static struct reply_under_way {
    uint32_t n_words;
    uint32_t n_fed;
    volatile bool polling;
} current;

static void feed(struct dongle_frame *frame)
{
    const uint32_t *words = (const void *)frame->reply.bytes;
    for (; current.n_fed < current.n_words && !pio_tx_is_full(PIO0, TRANSMIT); current.n_fed++) {
        frame->underrun |=
            pio_tx_is_empty(PIO0, TRANSMIT) && REG(PIO_ADDR(PIO0, TRANSMIT)) == AT_WORD;
        REG(PIO_TXF(PIO0, TRANSMIT)) = 4 * current.n_fed < frame->reply.len
                                           ? __builtin_bswap32(words[current.n_fed])
                                           : SPI_ALL_HIGH;
    }
}

static void answer(struct dongle_frame *frame)
{
    const struct instant now = timer_now();
    const struct afe_spi_reply *reply = &frame->reply;
    frame->start_ns = spi_start_ns(spi, frame->number, &now);
    frame->command_ns = now.ns;
    frame->provisional = spi->n_taken != frame->number;
    dongle_spi_command(spi->dongle, frame);
    if (reply->len == 0 && reply->low_until_ns == 0) {
        return;
    }
    REG(PIO_TXF(PIO0, TRANSMIT)) = (uint32_t)frame->mosi[0] << 24 | (uint32_t)frame->mosi[1] << 16 |
                                   (uint32_t)reply->check[0] << 8 | reply->check[1];
    REG(PIO_TXF(PIO0, TRANSMIT)) =
        reply->len != 0 ? __builtin_bswap32(*(const uint32_t *)(const void *)reply->bytes) : 0;
    frame->underrun = REG(PIO_ADDR(PIO0, TRANSMIT)) >= AT_CHECK || spi->n_ended != frame->number;
    if (reply->len != 0) {
        current.n_words = reply->len / 4U + 1;
        current.n_fed = 1;
    } else {
        current.polling = true;
        timer_raise_alarm(ALARM_POLL);
    }
}

static void on_byte(struct dongle_frame *frame)
{
    if (frame->len == CODE_SIZE) {
        answer(frame);
    }
    feed(frame);
}

static void on_poll_alarm(void)
{
    struct dongle_frame *frame = spi_frame(spi, spi->n_received);
    timer_clear_alarm(ALARM_POLL);
    if (!current.polling) {
        return;
    }
    if (frame->provisional && spi->n_taken == frame->number) {
        frame->provisional = false;
        dongle_spi_command(spi->dongle, frame);
        frame->underrun |= frame->reply.len != 0; /* it was a read, and is too late to answer */
    }
    if (!timer_set_alarm(ALARM_POLL, frame->reply.low_until_ns)) {
        current.polling = false;
        interrupts_off();
        if (spi->n_ended == frame->number) {
            spi_transmit_from(AT_SILENT);
        }
        interrupts_on();
    }
}

static void on_end(struct dongle_frame *frame, const struct instant *now)
{
    (void)now;
    while (!pio_tx_is_empty(PIO0, TRANSMIT)) {
        REG(PIO_INSTR(PIO0, TRANSMIT)) = PULL_IF_ANY;
    }
    frame->underrun &= frame->len > COMMAND_SIZE;
    current = (struct reply_under_way){0};
}

static int64_t on_idle(const struct instant *now, bool has_just_caught_up)
{
    (void)now;
    if (has_just_caught_up && current.polling) {
        timer_raise_alarm(ALARM_POLL);
    }
    return AFE_NEVER;
}

static void start(struct spi_frames *frames)
{
    spi = frames;
    current = (struct reply_under_way){0};
    irq_attach(IRQ_TIMER_1, on_poll_alarm, PRIORITY_BYTES);
}

const struct spi_replier spi_commander = {AT_COMMAND, start, on_byte, on_end, on_idle};
