/* SPI framing: one register byte a frame, answered during the next, and the fast oscillator. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/crc8.h"

#define FRAME_GAP_NS  (50 * AFE_US)
#define WARM_START_NS (135 * AFE_US)
#define WRITE_BIT     0x80U

static void stop_oscillator(struct bq *bq)
{
    bq->spi.ready_ns = AFE_NEVER;
    if (!bq->assume.reply_outlives_oscillator) {
        bq->spi.reply = BQ_NOT_REFRESHED;
    }
}

/* Once a second the chip stops a running oscillator if the bus has been quiet for long enough. */
static int64_t oscillator_stop_ns(const struct bq *bq)
{
    const struct bq_spi *spi = &bq->spi;
    const int64_t idle_ns = bq_u1(bq, DM_COMM_IDLE_TIME) * AFE_S + bq->assume.quiet_bus_ns;
    const int64_t ahead_ns =
        afe_later(spi->last_frame_ns + idle_ns, spi->ready_ns) - spi->idle_tick_ns;
    return spi->idle_tick_ns + (ahead_ns > 0 ? (ahead_ns + AFE_S - 1) / AFE_S * AFE_S : 0);
}

static bool has_port(const struct bq *bq)
{
    return bq->power.mode < MODE_HELD && bq_uses_spi(bq);
}

/* The reply to a frame that starts at start_ns, and to any that starts before *until_ns. */
static uint32_t reply_at(const struct bq *bq, int64_t start_ns, int64_t *until_ns)
{
    const struct bq_spi *spi = &bq->spi;
    *until_ns = AFE_NEVER;
    if (!has_port(bq)) {
        return BQ_NO_OSCILLATOR;
    }
    if (start_ns < spi->ready_ns) {
        *until_ns = spi->ready_ns;
        return BQ_NO_OSCILLATOR;
    }
    /* It cannot stop before the next idle tick, so the exact time can wait until then. */
    const int64_t stop_ns =
        start_ns < spi->idle_tick_ns ? spi->idle_tick_ns : oscillator_stop_ns(bq);
    if (start_ns >= stop_ns) {
        return BQ_NO_OSCILLATOR;
    }
    const bool early = start_ns < spi->busy_until_ns;
    *until_ns = early ? afe_earlier(spi->busy_until_ns, stop_ns) : stop_ns;
    return early ? BQ_NOT_REFRESHED : spi->reply;
}

static uint16_t reply_len(const struct bq *bq)
{
    return bq->comm_type == COMM_SPI_CRC ? 3 : 2;
}

void bq_spi_preload(const struct afe *afe, int64_t now_ns, struct afe_spi_reply *reply)
{
    const struct bq *bq = (const struct bq *)afe;
    reply->len = reply_len(bq);
    afe_put(reply->bytes, reply->len, reply_at(bq, now_ns, &reply->until_ns));
    reply->until_ns = afe_earlier(reply->until_ns, afe->due_ns);
}

/* A falling chip select starts the oscillator. */
static bool is_listening(struct bq *bq, int64_t start_ns)
{
    struct bq_spi *spi = &bq->spi;
    if (!has_port(bq)) {
        return false;
    }
    if (start_ns >= spi->idle_tick_ns) {
        if (spi->ready_ns != AFE_NEVER && start_ns >= oscillator_stop_ns(bq)) {
            stop_oscillator(bq);
        }
        spi->idle_tick_ns = start_ns - (start_ns - spi->idle_tick_ns) % AFE_S + AFE_S;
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
    return len == 3 && afe_crc8(0, mosi, 2) == mosi[2];
}

static void accept(struct bq *bq, uint8_t first, uint8_t second)
{
    const uint8_t crc = afe_crc8(0, (const uint8_t[]){first, second}, 2);
    bq->spi.reply = first | (uint32_t)second << 8 | (uint32_t)crc << 16;
    bq->spi.busy_until_ns = bq->clock.now_ns + FRAME_GAP_NS;
    bq->traffic_ns = bq->clock.now_ns;
}

static uint32_t command_of(const uint8_t *mosi, size_t len)
{
    if (len == 0) {
        return AFE_NO_COMMAND;
    }
    return (mosi[0] & WRITE_BIT ? BQ_NOTE_WRITE : BQ_NOTE_READ) | (mosi[0] & ~WRITE_BIT);
}

static void note_bad_frame(const struct bq *bq, const uint8_t *mosi, size_t len)
{
    const uint32_t command = command_of(mosi, len);
    if (len == reply_len(bq)) {
        bq_note(bq, command, "was dropped: its CRC is wrong");
    } else if (bq->comm_type == COMM_SPI_CRC) {
        bq_note(bq, command,
                "was dropped: the AFE is set to SPI with CRC, whose frames have 3 bytes");
    } else {
        bq_note(bq, command,
                "was dropped: the AFE is set to SPI without CRC, whose frames have 2 bytes");
    }
}

/* Drivers wake the chip and wait for its start by reading, so only a write is worth a note then. */
static void note_unheard(const struct bq *bq, const uint8_t *mosi, size_t len)
{
    const uint32_t command = command_of(mosi, len);
    const bool writes = len > 0 && (mosi[0] & WRITE_BIT) != 0;
    const bool starting = bq->spi.busy_until_ns == bq->spi.ready_ns;
    if (!bq_uses_spi(bq)) {
        bq_note(bq, AFE_NO_COMMAND, "on SPI went unheard: the AFE is set to another bus");
    } else if (bq->power.mode >= MODE_HELD || (writes && starting)) {
        bq_bus_note_down(bq, command);
    } else if (writes) {
        bq_note(bq, command, "only woke the AFE's oscillator, and has to be sent again");
    }
}

static void serve(struct bq *bq, const uint8_t *mosi, size_t len)
{
    if (bq->comm_type == COMM_SPI_CRC ? !has_good_crc(mosi, len) : len != 2) {
        bq->spi.reply = BQ_BAD_FRAME;
        afe_warn(&bq->afe, len == reply_len(bq) ? AFE_WARN_BAD_CRC : AFE_WARN_BAD_LENGTH);
        note_bad_frame(bq, mosi, len);
    } else if ((mosi[0] & WRITE_BIT) == 0) {
        accept(bq, mosi[0], bq_register_read(bq, mosi[0]));
    } else {
        accept(bq, mosi[0], mosi[1]);
        if (mosi[0] == (WRITE_BIT | BQ_STOP_ADDRESS) && mosi[1] == BQ_STOP_VALUE) {
            stop_oscillator(bq);
        }
        bq_register_write(bq, mosi[0] & ~WRITE_BIT, mosi[1]);
    }
}

static void take_frame(struct bq *bq, const uint8_t *mosi, size_t len, int64_t start_ns)
{
    if (is_listening(bq, start_ns)) {
        const bool early = start_ns < bq->spi.busy_until_ns;
        if (early) {
            afe_warn(&bq->afe, AFE_WARN_FRAMES_TOO_CLOSE);
        }
        if (!early || !bq->assume.early_frame_is_dropped) {
            serve(bq, mosi, len);
        } else {
            bq_note(bq, command_of(mosi, len),
                    "was dropped: it came within 50 us of the frame before");
        }
    } else {
        note_unheard(bq, mosi, len);
    }
}

void bq_spi_end(struct afe *afe, const uint8_t *mosi, size_t len, int64_t start_ns, int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    bq_enter(bq, now_ns);
    take_frame(bq, mosi, len, start_ns);
    bq_leave(bq);
}

void bq_spi_stand_in(struct afe *copy, const uint8_t *mosi, size_t len, int64_t start_ns,
                     int64_t now_ns)
{
    struct bq *bq = (struct bq *)copy;
    bq->clock.now_ns = afe_later(bq->clock.now_ns, now_ns);
    take_frame(bq, mosi, len, start_ns);
}

/* Kept out of line, so that a routine read does not pay for its registers. */
__attribute__((noinline)) static void any_frame(struct bq *bq, const uint8_t *mosi, uint8_t *miso,
                                                size_t len, int64_t start_ns, int64_t now_ns)
{
    int64_t until_ns = 0;
    bq_enter(bq, now_ns);
    const uint32_t reply = reply_at(bq, start_ns, &until_ns);
    const size_t driven = reply_len(bq);
    for (size_t i = 0; i < len; i++) {
        miso[i] = (uint8_t)(i < driven ? reply >> (8 * i) : 0xFF); /* MISO rests high */
    }
    bq_spi_end(&bq->afe, mosi, len, start_ns, now_ns);
}

/* Nearly every frame is a good read, on time, with no timer to run first. */
static inline bool is_routine_read(const struct bq *bq, const uint8_t *mosi, size_t len,
                                   int64_t start_ns, int64_t now_ns)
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
