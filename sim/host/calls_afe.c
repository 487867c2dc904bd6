/* packsim.h: the AFE's buses, and what a board measures beside its AFE. */
#include <string.h>

#include "sim/host/mcu.h"

#define I2C_CLOCKS_PER_BYTE 9

void packsim_spi_set_clock(uint32_t clock_hz)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, clock_hz, 1000, 50000000);
    mcu->spi_hz = clock_hz;
    mcu->spi_byte_ns = 8 * NS_PER_S / clock_hz;
}

static void heed_afe(struct bench *bench)
{
    bench->due_ns = earlier(bench->due_ns, afe_link_due_ns(&bench->afe));
}

static int64_t frame_ns(const struct mcu *mcu, size_t len)
{
    return NS_PER_US + (int64_t)len * mcu->spi_byte_ns;
}

/* Kept out of line, so that a routine frame does not pay for its registers and its buffer. */
__attribute__((noinline)) static void any_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    struct mcu *mcu = running_mcu;
    struct bench *bench = mcu->bench;
    const int64_t start_ns = bench->now_ns;
    if (mcu->spi.selected) {
        mcu_fail(mcu, "the firmware called packsim_spi_transfer inside a frame that "
                      "packsim_spi_select began; use packsim_spi_exchange there");
    }
    mcu_spend(mcu, frame_ns(mcu, len));
    uint8_t scratch[PACKSIM_SPI_MAX_FRAME];
    const bool apart = rx != NULL && rx != tx;
    afe_link_spi_frame(&bench->afe, tx, apart ? rx : scratch, len, mcu->spi_hz, start_ns,
                       bench->now_ns);
    if (rx != NULL && !apart) {
        memmove(rx, scratch, len);
    }
    heed_afe(bench);
}

void packsim_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    struct mcu *mcu = running_mcu;
    struct bench *bench = mcu->bench;
    REQUIRE(mcu, len, 1, PACKSIM_SPI_MAX_FRAME);
    const int64_t start_ns = bench->now_ns;
    const int64_t end_ns = start_ns + frame_ns(mcu, len);
    if (end_ns >= bench->due_ns || mcu->spi.selected || rx == NULL || rx == tx ||
        !afe_link_spi_is_clear(&bench->afe, mcu->spi_hz)) {
        any_transfer(tx, rx, len);
        return;
    }
    bench->now_ns = end_ns;
    bench->afe.n_transactions++;
    bench->afe.model->spi_frame(bench->afe.chip, tx, rx, len, start_ns, end_ns);
    heed_afe(bench);
}

void packsim_spi_select(bool selected)
{
    struct mcu *mcu = mcu_call();
    afe_link_spi_select(&mcu->bench->afe, &mcu->spi, selected, mcu->spi_hz, mcu->bench->now_ns);
    heed_afe(mcu->bench);
}

uint8_t packsim_spi_exchange(uint8_t byte)
{
    struct mcu *mcu = running_mcu;
    mcu_spend(mcu, NS_PER_US + mcu->spi_byte_ns);
    const uint8_t received =
        afe_link_spi_byte(&mcu->bench->afe, &mcu->spi, byte, mcu->bench->now_ns);
    heed_afe(mcu->bench);
    return received;
}

void packsim_i2c_set_clock(uint32_t clock_hz)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, clock_hz, 1000, 1000000);
    mcu->i2c_hz = clock_hz;
}

/* The next byte begins when the chip lets go of the clock. Returns the time at which it ends. */
static int64_t clock_byte(struct mcu *mcu)
{
    struct bench *bench = mcu->bench;
    const int64_t held_ns = later(afe_link_stretch_ns(&bench->afe) - bench->now_ns, 0);
    heed_afe(bench);
    mcu_spend(mcu, held_ns + I2C_CLOCKS_PER_BYTE * NS_PER_S / mcu->i2c_hz);
    return bench->now_ns;
}

bool packsim_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx,
                          size_t rx_len)
{
    struct mcu *mcu = mcu_call();
    struct afe_link *link = &mcu->bench->afe;
    REQUIRE(mcu, address, 1, 0x7F);
    REQUIRE(mcu, tx_len, 0, PACKSIM_I2C_MAX_BYTES);
    REQUIRE(mcu, rx_len, 0, PACKSIM_I2C_MAX_BYTES);
    struct afe_i2c i2c;
    bool acknowledged = true;
    afe_link_i2c_begin(link, &i2c, address, tx_len + rx_len, mcu->i2c_hz);
    if (tx_len > 0 || rx_len == 0) {
        acknowledged = afe_link_i2c_start(link, &i2c, false, clock_byte(mcu));
    }
    for (size_t i = 0; acknowledged && i < tx_len; i++) {
        acknowledged = afe_link_i2c_write(link, &i2c, tx[i], clock_byte(mcu));
    }
    if (acknowledged && rx_len > 0) {
        acknowledged = afe_link_i2c_start(link, &i2c, true, clock_byte(mcu));
    }
    for (size_t i = 0; acknowledged && i < rx_len; i++) {
        rx[i] = afe_link_i2c_read(link, &i2c, clock_byte(mcu));
    }
    afe_link_i2c_stop(link, &i2c, !acknowledged, mcu->bench->now_ns);
    heed_afe(mcu->bench);
    return acknowledged;
}

int32_t packsim_shunt_read_uv(void)
{
    struct bench *bench = running_mcu->bench;
    mcu_spend(running_mcu, ADC_NS);
    return amplifier_read_uv(&bench->amplifier, bench->afe.in.shunt_nv);
}

int32_t packsim_terminal_read_mv(void)
{
    mcu_spend(running_mcu, ADC_NS);
    const int32_t terminal_mv = running_mcu->bench->afe.in.terminal_mv;
    return terminal_mv > 0 ? (int32_t)lround(terminal_mv / 10.0) * 10 : 0;
}

void packsim_comparator_set(uint32_t threshold_uv, uint32_t delay_us)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, threshold_uv, 0, PACKSIM_COMPARATOR_MAX_UV);
    REQUIRE(mcu, delay_us, 0, PACKSIM_COMPARATOR_MAX_US);
    bench_set_comparator(mcu->bench, threshold_uv, delay_us);
    mcu_spend(mcu, NS_PER_US);
}
