/* The SPI target: frames pass from the CS handler to the byte handler to the service. */
#include <string.h>

#include "hil/dongle/rp2040/bus/spi_machines.h"
#include "models/afe/integer.h"

#define QUEUE_SIZE   64U
#define COMMAND_SIZE 4U
#define ALL_HIGH     0xFFFFFFFFU

struct stamps {
    uint32_t start_us;
    uint32_t end_us;
};

/* Frames are counted at each stage, and frame n has place n in both queues. */
static struct {
    volatile uint32_t n_begun;
    volatile uint32_t n_ended;
    volatile uint32_t n_received;
    volatile uint32_t n_taken;
    uint32_t first_address; /* of TRANSMIT */
    struct dongle *dongle;
    uint32_t cs_mask;
    uint32_t miso;
    bool stuck_low;
    bool is_preloaded;
    bool polling;
    uint32_t n_probed;
    uint32_t preloaded_word;
    int64_t preload_due_ns;
    uint32_t n_words; /* of the reply under way */
    uint32_t n_fed;
    struct stamps stamps[QUEUE_SIZE];
    struct dongle_frame next;
    struct dongle_frame frames[QUEUE_SIZE];
} spi;

static bool answers_commands(void)
{
    return spi.first_address == AT_COMMAND;
}

/* An LTC681x may be clocked again 1.65 us after CS rises, so the machines come first. */
static void on_select(void)
{
    for (uint32_t flags = 0; (flags = REG(PIO_FLAGS(PIO0)) & 3) != 0;) {
        const bool selected = spi.n_begun != spi.n_ended;
        if ((flags & BIT(FLAG_ROSE)) != 0 && (selected || flags == BIT(FLAG_ROSE))) {
            REG(PIO_INSTR(PIO0, RECEIVE)) = IN(Y, 32);
            spi_transmit_from(spi.first_address);
            REG(PIO_FLAGS(PIO0)) = BIT(FLAG_ROSE);
            spi.stamps[spi.n_ended % QUEUE_SIZE].end_us = timer_stamp_us();
            spi.n_begun = ++spi.n_ended;
        } else {
            REG(PIO_FLAGS(PIO0)) = BIT(FLAG_FELL);
            spi.stamps[spi.n_ended % QUEUE_SIZE].start_us = timer_stamp_us();
            spi.n_begun = spi.n_ended + 1;
        }
    }
    /* A CS line that oscillates would otherwise starve the service that is to report it. */
    if (spi.n_ended - spi.n_taken >= QUEUE_SIZE - 1) {
        REG(NVIC_ICER) = BIT(IRQ_PIO0_0) | BIT(IRQ_PIO0_1);
        wake_service();
    }
}

/* Stamps are rounded down. Rounding this one up keeps a gap of just 50 us from reading as 49. */
static int64_t start_ns(uint32_t number, const struct instant *now)
{
    return timer_stamp_ns(spi.stamps[number % QUEUE_SIZE].start_us + 1, now);
}

static void feed(struct dongle_frame *frame)
{
    const uint32_t *words = (const void *)frame->reply.bytes;
    for (; spi.n_fed < spi.n_words && !pio_tx_is_full(PIO0, TRANSMIT); spi.n_fed++) {
        frame->underrun |=
            pio_tx_is_empty(PIO0, TRANSMIT) && REG(PIO_ADDR(PIO0, TRANSMIT)) == AT_WORD;
        REG(PIO_TXF(PIO0, TRANSMIT)) =
            4 * spi.n_fed < frame->reply.len ? __builtin_bswap32(words[spi.n_fed]) : ALL_HIGH;
    }
}

/* After its last word TRANSMIT holds MISO as it is: high after a reply, and low in a poll. */
static void answer(struct dongle_frame *frame)
{
    const struct instant now = timer_now();
    const struct afe_spi_reply *reply = &frame->reply;
    frame->number = spi.n_received;
    frame->start_ns = start_ns(frame->number, &now);
    frame->command_ns = now.ns;
    frame->provisional = spi.n_taken != frame->number;
    dongle_spi_command(spi.dongle, frame);
    if (reply->len == 0 && reply->low_until_ns == 0) {
        return;
    }
    frame->underrun = REG(PIO_ADDR(PIO0, TRANSMIT)) == AT_CHECK || spi.n_ended != frame->number;
    REG(PIO_TXF(PIO0, TRANSMIT)) = (uint32_t)frame->mosi[0] << 24 | (uint32_t)frame->mosi[1] << 16 |
                                   (uint32_t)reply->check[0] << 8 | reply->check[1];
    if (reply->len != 0) {
        spi.n_words = reply->len / 4U + 1;
    } else {
        REG(PIO_TXF(PIO0, TRANSMIT)) = 0;
        spi.polling = true;
        timer_raise_alarm(ALARM_POLL);
    }
}

static void on_poll_alarm(void)
{
    struct dongle_frame *frame = &spi.frames[spi.n_received % QUEUE_SIZE];
    timer_clear_alarm(ALARM_POLL);
    if (!spi.polling) {
        return;
    }
    if (frame->provisional && spi.n_taken == spi.n_received) {
        frame->provisional = false;
        dongle_spi_command(spi.dongle, frame);
        frame->underrun |= frame->reply.len != 0; /* it was a read, and is too late to answer */
    }
    if (!timer_set_alarm(ALARM_POLL, frame->reply.low_until_ns)) {
        spi.polling = false;
        interrupts_off();
        if (spi.n_ended == spi.n_received) {
            spi_transmit_from(AT_SILENT);
        }
        interrupts_on();
    }
}

static void finish(struct dongle_frame *frame)
{
    if (answers_commands()) {
        while (!pio_tx_is_empty(PIO0, TRANSMIT)) {
            REG(PIO_INSTR(PIO0, TRANSMIT)) = PULL_IF_ANY;
        }
        frame->underrun &= frame->len > COMMAND_SIZE;
    }
    spi.polling = false;
    spi.n_words = spi.n_fed = 0;
    struct dongle_frame *next = &spi.frames[(spi.n_received + 1) % QUEUE_SIZE];
    next->len = next->reply.len = 0;
    next->underrun = next->provisional = false;
    spi.n_received++;
    wake_service();
}

static void on_bytes(void)
{
    while (!pio_rx_is_empty(PIO0, RECEIVE)) {
        const uint32_t word = REG(PIO_RXF(PIO0, RECEIVE));
        struct dongle_frame *frame = &spi.frames[spi.n_received % QUEUE_SIZE];
        if (word == END_MARK) {
            finish(frame);
            continue;
        }
        if (frame->len < AFE_MAX_FRAME) {
            frame->mosi[frame->len] = (uint8_t)word;
        }
        if (++frame->len == 2 && answers_commands()) {
            answer(frame);
        }
        feed(frame);
    }
}

/* The word is swapped with TRANSMIT stopped, so a frame that starts meanwhile gets one of the two
 * whole. If one is under way already, its end asks for a new word anyway. */
static void preload(const struct instant *now)
{
    struct dongle_frame *next = &spi.next;
    next->number = spi.n_taken;
    spi.preload_due_ns = dongle_spi_preload(spi.dongle, next, now->ns);
    const uint32_t beyond = next->reply.len < 4 ? ALL_HIGH >> (8 * next->reply.len) : 0;
    const uint32_t word = __builtin_bswap32(afe_get32(next->reply.bytes)) | beyond;
    if (spi.is_preloaded && word == spi.preloaded_word) {
        return;
    }
    interrupts_off();
    const bool idle = spi.n_begun == spi.n_taken && (REG(GPIO_IN) & spi.cs_mask) != 0;
    if (idle) {
        pio_stop(PIO0, TRANSMIT);
        REG(PIO_INSTR(PIO0, TRANSMIT)) = PULL_IF_ANY;
        REG(PIO_TXF(PIO0, TRANSMIT)) = word;
        pio_resume(PIO0, TRANSMIT);
    }
    interrupts_on();
    if (idle) {
        spi.is_preloaded = true;
        spi.preloaded_word = word;
    }
}

static void recall_preload(struct dongle_frame *frame)
{
    const uint32_t bytes = __builtin_bswap32(spi.preloaded_word);
    memcpy(frame->reply.bytes, &bytes, sizeof bytes);
    frame->reply.len = spi.is_preloaded ? sizeof bytes : 0;
    frame->underrun = !spi.is_preloaded && frame->len != 0;
    spi.is_preloaded = false;
}

static void take(const struct instant *now)
{
    struct dongle_frame *frame = &spi.frames[spi.n_taken % QUEUE_SIZE];
    frame->number = spi.n_taken;
    frame->start_ns = start_ns(frame->number, now);
    frame->end_ns = timer_stamp_ns(spi.stamps[frame->number % QUEUE_SIZE].end_us, now);
    if (frame->start_ns > frame->end_ns) {
        frame->start_ns = frame->end_ns;
    }
    if (!answers_commands()) {
        recall_preload(frame);
    }
    dongle_spi_end(spi.dongle, frame);
    fence();
    if (++spi.n_taken == spi.n_received && answers_commands()) {
        timer_raise_alarm(ALARM_POLL);
    }
}

static bool serve(const struct instant *now)
{
    const bool has_frame = spi.n_received != spi.n_taken;
    if (has_frame) {
        fence();
        if ((REG(PIO_FDEBUG(PIO0)) & PIO_RX_STALLED(RECEIVE)) != 0 ||
            (REG(NVIC_ISER) & BIT(IRQ_PIO0_0)) == 0) {
            dongle_halt(spi.dongle, LINK_BUS_OVERFLOWED, 0);
        }
        take(now);
    }
    if (!answers_commands() && (spi.dongle->reply_is_stale || now->ns >= spi.preload_due_ns)) {
        preload(now);
    }
    return has_frame;
}

static uint32_t oldest_us(uint32_t now_us)
{
    return spi.n_received != spi.n_taken ? spi.stamps[spi.n_taken % QUEUE_SIZE].end_us : now_us;
}

static int64_t rest(void)
{
    const bool stuck_low = dongle_spi_is_stuck_low(spi.dongle);
    if (stuck_low != spi.stuck_low) {
        spi.stuck_low = stuck_low;
        REG(GPIO_CTRL(spi.miso)) = GPIO_PIO0 | (stuck_low ? GPIO_FORCED_LOW : 0);
    }
    if (spi.n_probed != spi.n_taken && spi.n_begun == spi.n_taken) {
        spi.n_probed = spi.n_taken;
        probe_spi(spi.dongle);
    }
    return spi.preload_due_ns;
}

static void start(struct dongle *dongle, const struct bus_lines *lines)
{
    memset(&spi, 0, sizeof spi - sizeof spi.frames + sizeof spi.frames[0]);
    spi.dongle = dongle;
    spi.first_address = dongle->chip->spi_command != NULL ? AT_COMMAND : AT_PRELOADED;
    spi.preload_due_ns = AFE_NEVER;
    spi.cs_mask = BIT(lines->gpio[LINK_PIN_SPI_CS]);
    spi.miso = lines->gpio[LINK_PIN_SPI_MISO];
    spi_machines_set_up(lines);
    spi_transmit_from(spi.first_address);
    pio_start_at(PIO0, RECEIVE, AT_RECEIVE);
    pio_start_at(PIO0, SELECT, AT_SELECT);
    probe_spi(dongle);
    REG(PIO_INTE(PIO0, 0)) = PIO_INT_FLAG(FLAG_FELL) | PIO_INT_FLAG(FLAG_ROSE);
    REG(PIO_INTE(PIO0, 1)) = PIO_INT_RX(RECEIVE);
    irq_attach(IRQ_TIMER_1, on_poll_alarm, PRIORITY_BYTES);
    irq_attach(IRQ_PIO0_1, on_bytes, PRIORITY_BYTES);
    irq_attach(IRQ_PIO0_0, on_select, PRIORITY_FRAMING);
}

const struct bus_target spi_target = {start, oldest_us, serve, rest};
