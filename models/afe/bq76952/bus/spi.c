/* SPI framing: one register byte a frame, answered during the next, and the fast oscillator. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/bus/checks.h"
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"

#define FRAME_GAP_NS  (50 * AFE_US)
#define WARM_START_NS (135 * AFE_US)
#define WRITE_BIT     0x80U
/* The write that stops the oscillator. */
#define STOP_ADDRESS 0x7FU
#define STOP_VALUE   0xAAU

/* The third byte of a reply that starts with FF FF. */
enum error { NOT_REFRESHED = 0x00, BAD_FRAME = 0xAA, NO_OSCILLATOR = 0xFF };

static void set_error(uint8_t *reply, enum error error)
{
    reply[0] = 0xFF;
    reply[1] = 0xFF;
    reply[2] = (uint8_t)error;
}

void bq_bus_reset(struct bq *bq, int64_t delay_ns)
{
    struct bq_spi *spi = &bq->spi;
    bq->transfer = (struct bq_transfer){.pair_until_ns = INT64_MIN};
    spi->ready_ns = bq->clock.now_ns + delay_ns;
    spi->busy_until_ns = spi->ready_ns;
    spi->last_frame_ns = spi->ready_ns;
    spi->idle_tick_ns = bq->clock.now_ns + AFE_S;
    set_error(spi->reply, NOT_REFRESHED);
}

bool bq_bus_is_up(const struct bq *bq)
{
    return bq->power.mode < MODE_HELD && bq->clock.now_ns >= bq->spi.ready_ns;
}

static void stop_oscillator(struct bq *bq)
{
    bq->spi.ready_ns = AFE_NEVER;
    if (!bq->assume.reply_outlives_oscillator) {
        set_error(bq->spi.reply, NOT_REFRESHED);
    }
}

/* Once a second the chip stops the oscillator if the bus has been quiet for long enough. */
static void pass_idle_ticks(struct bq *bq, int64_t start_ns)
{
    struct bq_spi *spi = &bq->spi;
    const int64_t last_tick_ns = start_ns - (start_ns - spi->idle_tick_ns) % AFE_S;
    const int64_t idle_ns = bq_u1(bq, DM_COMM_IDLE_TIME) * AFE_S + bq->assume.quiet_bus_ns;
    spi->idle_tick_ns = last_tick_ns + AFE_S;
    if (last_tick_ns - spi->last_frame_ns >= idle_ns && last_tick_ns >= spi->ready_ns) {
        stop_oscillator(bq);
    }
}

/* A falling chip select starts the oscillator. */
static bool is_listening(struct bq *bq, int64_t start_ns)
{
    struct bq_spi *spi = &bq->spi;
    if (bq->power.mode >= MODE_HELD ||
        (bq->comm_type != COMM_SPI_CRC && bq->comm_type != COMM_SPI)) {
        return false;
    }
    if (start_ns >= spi->idle_tick_ns) {
        pass_idle_ticks(bq, start_ns);
    }
    spi->last_frame_ns = bq->clock.now_ns;
    if (spi->ready_ns == AFE_NEVER) {
        const bool cold = bq->power.mode == MODE_DEEPSLEEP;
        spi->ready_ns = start_ns + (cold ? BQ_COLD_START_NS : WARM_START_NS);
    }
    return start_ns >= spi->ready_ns;
}

static void serve(struct bq *bq, const uint8_t *mosi, size_t len)
{
    uint8_t *reply = bq->spi.reply;
    if (bq->comm_type == COMM_SPI_CRC ? len != 3 || bq_crc(mosi, 2) != mosi[2] : len != 2) {
        set_error(reply, BAD_FRAME);
        return;
    }
    const unsigned address = mosi[0] & ~WRITE_BIT;
    const bool writes = (mosi[0] & WRITE_BIT) != 0;
    const uint8_t answer[] = {mosi[0], writes ? mosi[1] : bq_register_read(bq, address)};
    reply[0] = answer[0];
    reply[1] = answer[1];
    reply[2] = bq_crc(answer, 2);
    bq->spi.busy_until_ns = bq->clock.now_ns + FRAME_GAP_NS;
    bq->traffic_ns = bq->clock.now_ns;
    if (writes && address == STOP_ADDRESS && mosi[1] == STOP_VALUE) {
        stop_oscillator(bq);
    } else if (writes) {
        bq_register_write(bq, address, mosi[1]);
    }
}

/* MISO rests high once the reply is out. */
static void shift_out(const struct bq *bq, const uint8_t *reply, uint8_t *miso, size_t len)
{
    const size_t reply_len = bq->comm_type == COMM_SPI_CRC ? 3 : 2;
    if (len == 3 && reply_len == 3) {
        miso[0] = reply[0];
        miso[1] = reply[1];
        miso[2] = reply[2];
        return;
    }
    for (size_t i = 0; i < len; i++) {
        miso[i] = i < reply_len ? reply[i] : 0xFF;
    }
}

void bq_spi_frame(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len, int64_t start_ns,
                  int64_t now_ns)
{
    static const uint8_t no_oscillator[] = {0xFF, 0xFF, NO_OSCILLATOR};
    static const uint8_t not_refreshed[] = {0xFF, 0xFF, NOT_REFRESHED};
    struct bq *bq = (struct bq *)afe;
    bq_enter(bq, now_ns);
    const bool listening = is_listening(bq, start_ns);
    const bool early = start_ns < bq->spi.busy_until_ns;
    shift_out(bq, !listening ? no_oscillator : early ? not_refreshed : bq->spi.reply, miso, len);
    if (listening && (!early || !bq->assume.early_frame_is_dropped)) {
        serve(bq, mosi, len);
    }
    bq_leave(bq);
}
