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

/* Replies are kept with their first byte lowest. These end in a code where the CRC would be. */
enum { NOT_REFRESHED = 0x00FFFF, BAD_FRAME = 0xAAFFFF, NO_OSCILLATOR = 0xFFFFFF };

void bq_bus_reset(struct bq *bq, int64_t delay_ns)
{
    struct bq_spi *spi = &bq->spi;
    bq->transfer = (struct bq_transfer){.pair_until_ns = INT64_MIN};
    spi->ready_ns = bq->clock.now_ns + delay_ns;
    spi->busy_until_ns = spi->ready_ns;
    spi->last_frame_ns = spi->ready_ns;
    spi->idle_tick_ns = bq->clock.now_ns + AFE_S;
    spi->reply = NOT_REFRESHED;
}

bool bq_bus_is_up(const struct bq *bq)
{
    return bq->power.mode < MODE_HELD && bq->clock.now_ns >= bq->spi.ready_ns;
}

static void stop_oscillator(struct bq *bq)
{
    bq->spi.ready_ns = AFE_NEVER;
    if (!bq->assume.reply_outlives_oscillator) {
        bq->spi.reply = NOT_REFRESHED;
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

static bool has_good_crc(const uint8_t *mosi, size_t len)
{
    return len == 3 && bq_crc(mosi, 2) == mosi[2];
}

static void accept(struct bq *bq, uint8_t first, uint8_t second)
{
    const uint8_t crc = bq_crc((const uint8_t[]){first, second}, 2);
    bq->spi.reply = first | (uint32_t)second << 8 | (uint32_t)crc << 16;
    bq->spi.busy_until_ns = bq->clock.now_ns + FRAME_GAP_NS;
    bq->traffic_ns = bq->clock.now_ns;
}

static void serve(struct bq *bq, const uint8_t *mosi, size_t len)
{
    if (bq->comm_type == COMM_SPI_CRC ? !has_good_crc(mosi, len) : len != 2) {
        bq->spi.reply = BAD_FRAME;
    } else if ((mosi[0] & WRITE_BIT) == 0) {
        accept(bq, mosi[0], bq_register_read(bq, mosi[0]));
    } else {
        accept(bq, mosi[0], mosi[1]);
        if (mosi[0] == (WRITE_BIT | STOP_ADDRESS) && mosi[1] == STOP_VALUE) {
            stop_oscillator(bq);
        }
        bq_register_write(bq, mosi[0] & ~WRITE_BIT, mosi[1]);
    }
}

/* Kept out of line, so that a routine read does not pay for its registers. */
__attribute__((noinline)) static void any_frame(struct bq *bq, const uint8_t *mosi, uint8_t *miso,
                                                size_t len, int64_t start_ns, int64_t now_ns)
{
    bq_enter(bq, now_ns);
    const bool listening = is_listening(bq, start_ns);
    const bool early = start_ns < bq->spi.busy_until_ns;
    const uint32_t reply = !listening ? NO_OSCILLATOR : early ? NOT_REFRESHED : bq->spi.reply;
    const size_t reply_len = bq->comm_type == COMM_SPI_CRC ? 3 : 2;
    for (size_t i = 0; i < len; i++) {
        miso[i] = (uint8_t)(i < reply_len ? reply >> (8 * i) : 0xFF); /* MISO rests high */
    }
    if (listening && (!early || !bq->assume.early_frame_is_dropped)) {
        serve(bq, mosi, len);
    }
    bq_leave(bq);
}

/* Nearly every frame is a good read, on time, with no timer to run first. */
static bool is_routine_read(const struct bq *bq, const uint8_t *mosi, size_t len, int64_t start_ns,
                            int64_t now_ns)
{
    const struct bq_spi *spi = &bq->spi;
    return now_ns < bq->clock.event_ns && start_ns < spi->idle_tick_ns &&
           start_ns >= spi->ready_ns && start_ns >= spi->busy_until_ns &&
           bq->power.mode < MODE_HELD && bq->comm_type == COMM_SPI_CRC && has_good_crc(mosi, len) &&
           (mosi[0] & WRITE_BIT) == 0;
}

void bq_spi_frame(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len, int64_t start_ns,
                  int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    if (!is_routine_read(bq, mosi, len, start_ns, now_ns)) {
        any_frame(bq, mosi, miso, len, start_ns, now_ns);
        return;
    }
    const uint8_t address = mosi[0];
    bq->clock.now_ns = now_ns;
    bq->spi.last_frame_ns = now_ns;
    afe_put(miso, 3, bq->spi.reply);
    accept(bq, address, bq_register_read(bq, address));
}
