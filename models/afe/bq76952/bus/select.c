/* Which bus the chip listens to, and from when. */
#include "models/afe/bq76952/bus/bus.h"

#define DEFAULT_WRITE_ADDRESS (BQ76952_I2C_ADDRESS << 1)

void bq_bus_select(struct bq *bq, uint8_t comm_type)
{
    bq->comm_type = comm_type;
    bq->i2c.phase = I2C_IGNORING;
    if (!bq_uses_spi(bq)) {
        /* Only SPI has to wait for a stopped oscillator. */
        bq->spi.ready_ns = afe_earlier(bq->spi.ready_ns, bq->clock.now_ns);
    }
}

void bq_bus_select_stored(struct bq *bq)
{
    const uint8_t type = bq->stored[DM_COMM_TYPE - DM_START];
    const uint8_t address = bq->stored[DM_I2C_ADDRESS - DM_START] & 0xFEU;
    bq->i2c.write_address = address != 0 ? address : DEFAULT_WRITE_ADDRESS;
    bq_bus_select(bq, type == 0x00 || type == 0xFF ? bq->factory_comm_type : type);
}

void bq_bus_reset(struct bq *bq, int64_t delay_ns)
{
    struct bq_spi *spi = &bq->spi;
    bq->transfer = (struct bq_transfer){.pair_until_ns = INT64_MIN};
    bq->i2c.phase = I2C_IGNORING;
    spi->ready_ns = bq->clock.now_ns + delay_ns;
    spi->busy_until_ns = spi->ready_ns;
    spi->last_frame_ns = spi->ready_ns;
    spi->idle_tick_ns = bq->clock.now_ns + AFE_S;
    spi->reply = BQ_NOT_REFRESHED;
}

bool bq_bus_is_up(const struct bq *bq)
{
    return bq->power.mode < MODE_HELD && bq->clock.now_ns >= bq->spi.ready_ns;
}

void bq_bus_note_down(const struct bq *bq, uint32_t command)
{
    if (bq->power.mode == MODE_SHUTDOWN) {
        bq_note(bq, command, "was lost: the AFE is in SHUTDOWN");
    } else if (bq->power.mode == MODE_HELD) {
        bq_note(bq, command, "was lost: the AFE's RST_SHUT pin is high");
    } else {
        bq_note(bq, command,
                "was lost: the AFE was still starting, for 4.5 ms after power-up or "
                "afe_options.reset_time after a reset");
    }
}
