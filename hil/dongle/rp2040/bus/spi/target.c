/* The SPI target: takes frames off the wires and hands them to the dongle's logic in order. */
#include "hil/dongle/rp2040/bus/spi/frames.h"

static struct spi_frames spi;

static struct {
    uint32_t miso;
    bool stuck_low;
    uint32_t n_probed;
    int64_t due_ns;
} service;

/* An LTC681x may be clocked again 1.65 us after CS rises, so the machines come first. */
static void on_select(void)
{
    for (uint32_t flags = 0; (flags = REG(PIO_FLAGS(PIO0)) & 3) != 0;) {
        const bool selected = spi.n_begun != spi.n_ended;
        if ((flags & BIT(FLAG_ROSE)) != 0 && (selected || flags == BIT(FLAG_ROSE))) {
            REG(PIO_INSTR(PIO0, RECEIVE)) = IN(Y, 32);
            spi_transmit_from(spi.first_address);
            REG(PIO_FLAGS(PIO0)) = BIT(FLAG_ROSE);
            spi.stamps[spi.n_ended % SPI_QUEUE_SIZE].end_us = timer_stamp_us();
            spi.n_begun = ++spi.n_ended;
        } else {
            REG(PIO_FLAGS(PIO0)) = BIT(FLAG_FELL);
            spi.stamps[spi.n_ended % SPI_QUEUE_SIZE].start_us = timer_stamp_us();
            spi.n_begun = spi.n_ended + 1;
        }
    }
    /* A CS line that oscillates would otherwise starve the service that is to report it. */
    if (spi.n_ended - spi.n_taken >= SPI_QUEUE_SIZE - 1) {
        REG(NVIC_ICER) = BIT(IRQ_PIO0_0) | BIT(IRQ_PIO0_1);
        wake_service();
    }
}

/* Until a replier says otherwise, the frame is not answered. */
static void prepare(uint32_t number)
{
    struct dongle_frame *frame = spi_frame(&spi, number);
    frame->number = number;
    frame->len = frame->reply.len = 0;
    frame->underrun = frame->provisional = false;
}

static void finish(struct dongle_frame *frame)
{
    const struct instant now = timer_now();
    const int64_t start_ns = spi_start_ns(&spi, frame->number, &now);
    frame->end_ns = timer_stamp_ns(spi.stamps[frame->number % SPI_QUEUE_SIZE].end_us, &now);
    frame->start_ns = start_ns < frame->end_ns ? start_ns : frame->end_ns;
    prepare(frame->number + 1);
    spi.n_received++;
    spi.replier->on_end(frame, &now);
    wake_service();
}

static void on_bytes(void)
{
    while (!pio_rx_is_empty(PIO0, RECEIVE)) {
        const uint32_t word = REG(PIO_RXF(PIO0, RECEIVE));
        struct dongle_frame *frame = spi_frame(&spi, spi.n_received);
        if (word == END_MARK) {
            finish(frame);
            continue;
        }
        if (frame->len < AFE_MAX_FRAME) {
            frame->mosi[frame->len] = (uint8_t)word;
        }
        frame->len++;
        if (spi.replier->on_byte != NULL) {
            spi.replier->on_byte(frame);
        }
    }
}

static bool serve(const struct instant *now)
{
    if ((REG(PIO_FDEBUG(PIO0)) & PIO_RX_STALLED(RECEIVE)) != 0 ||
        (REG(NVIC_ISER) & BIT(IRQ_PIO0_0)) == 0) {
        dongle_halt(spi.dongle, LINK_BUS_OVERFLOWED, 0);
    }
    const bool has_frame = spi.n_received != spi.n_taken;
    if (has_frame) {
        fence();
        dongle_spi_end(spi.dongle, spi_frame(&spi, spi.n_taken));
        fence();
        spi.n_taken++;
    }
    if (spi.n_received == spi.n_taken) {
        service.due_ns = spi.replier->on_idle(now, has_frame);
    }
    return has_frame;
}

static uint32_t oldest_us(uint32_t now_us)
{
    return spi.n_received != spi.n_taken ? spi.stamps[spi.n_taken % SPI_QUEUE_SIZE].end_us : now_us;
}

static int64_t rest(void)
{
    const bool stuck_low = dongle_spi_is_stuck_low(spi.dongle);
    if (stuck_low != service.stuck_low) {
        service.stuck_low = stuck_low;
        REG(GPIO_CTRL(service.miso)) = GPIO_PIO0 | (stuck_low ? GPIO_FORCED_LOW : 0);
    }
    if (service.n_probed != spi.n_taken && spi.n_begun == spi.n_taken) {
        service.n_probed = spi.n_taken;
        probe_spi(spi.dongle);
    }
    return service.due_ns;
}

static void start(struct dongle *dongle, const struct bus_lines *lines)
{
    spi.n_begun = spi.n_ended = spi.n_received = spi.n_taken = service.n_probed = 0;
    spi.dongle = dongle;
    spi.replier = dongle->chip->spi_command != NULL ? &spi_commander : &spi_preloader;
    spi.first_address = spi.replier->first_address;
    spi.cs_mask = BIT(lines->gpio[LINK_PIN_SPI_CS]);
    service.miso = lines->gpio[LINK_PIN_SPI_MISO];
    service.stuck_low = false;
    prepare(0);
    spi_machines_set_up(lines);
    spi.replier->start(&spi);
    spi_transmit_from(spi.first_address);
    pio_start_at(PIO0, RECEIVE, AT_RECEIVE);
    pio_start_at(PIO0, SELECT, AT_SELECT);
    probe_spi(dongle);
    REG(PIO_INTE(PIO0, 0)) = PIO_INT_FLAG(FLAG_FELL) | PIO_INT_FLAG(FLAG_ROSE);
    REG(PIO_INTE(PIO0, 1)) = PIO_INT_RX(RECEIVE);
    irq_attach(IRQ_PIO0_1, on_bytes, PRIORITY_BYTES);
    irq_attach(IRQ_PIO0_0, on_select, PRIORITY_FRAMING);
}

const struct bus_target spi_target = {start, oldest_us, serve, rest};
