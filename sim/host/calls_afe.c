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

/* Kept out of line, so that a routine frame does not pay for its buffer. */
__attribute__((noinline)) static void transfer_in_place(struct mcu *mcu, const uint8_t *tx,
                                                        uint8_t *rx, size_t len, int64_t start_ns)
{
    uint8_t scratch[PACKSIM_SPI_MAX_FRAME];
    socket_spi_frame(mcu->cpu.bench, tx, scratch, len, mcu->spi_hz, start_ns);
    if (rx != NULL) {
        memcpy(rx, scratch, len);
    }
}

/* A frame that no event interrupts need not claim the bus. */
__attribute__((noinline)) static void spend_frame(struct mcu *mcu, int64_t end_ns)
{
    struct bus_claim *claim = &mcu->spi_claim;
    if (claim->is_open && claim->owner == dispatch_context(&mcu->dispatcher)) {
        mcu_fail(mcu, "the firmware called packsim_spi_transfer inside a frame that "
                      "packsim_spi_select began; use packsim_spi_exchange there");
    }
    bus_open(mcu, claim, "SPI");
    claim->is_clocking = true;
    mcu_spend(mcu, end_ns - mcu_now_ns(mcu));
    *claim = (struct bus_claim){0};
}

void packsim_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    struct mcu *mcu = running_mcu;
    struct bench *bench = mcu->cpu.bench;
    const int64_t start_ns = mcu_now_ns(mcu);
    REQUIRE(mcu, len, 1, PACKSIM_SPI_MAX_FRAME);
    const int64_t end_ns = start_ns + NS_PER_US + (int64_t)len * mcu->spi_byte_ns;
    if (mcu->spi_claim.is_open || !cpu_try_advance(&mcu->cpu, end_ns)) {
        spend_frame(mcu, end_ns);
    }
    if (rx == NULL || rx == tx) {
        transfer_in_place(mcu, tx, rx, len, start_ns);
    } else {
        socket_spi_frame(bench, tx, rx, len, mcu->spi_hz, start_ns);
    }
}

uint8_t packsim_spi_exchange(uint8_t byte)
{
    struct mcu *mcu = running_mcu;
    struct bus_claim *claim = &mcu->spi_claim;
    bus_continue(mcu, claim, "SPI");
    claim->is_clocking = claim->is_open && claim->owner == dispatch_context(&mcu->dispatcher);
    mcu_spend(mcu, NS_PER_US + mcu->spi_byte_ns);
    bus_continue(mcu, claim, "SPI");
    claim->is_clocking = false;
    return socket_spi_byte(mcu->cpu.bench, byte);
}

void packsim_i2c_set_clock(uint32_t clock_hz)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, clock_hz, 1000, 1000000);
    mcu->i2c_hz = clock_hz;
}

/* A byte begins when the chip lets go of the clock. */
static void clock_byte(struct mcu *mcu)
{
    mcu_spend(mcu,
              socket_i2c_stretch_ns(mcu->cpu.bench) + I2C_CLOCKS_PER_BYTE * NS_PER_S / mcu->i2c_hz);
}

bool packsim_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx,
                          size_t rx_len)
{
    struct mcu *mcu = mcu_call();
    struct bench *bench = mcu->cpu.bench;
    REQUIRE(mcu, address, 1, 0x7F);
    REQUIRE(mcu, tx_len, 0, PACKSIM_I2C_MAX_BYTES);
    REQUIRE(mcu, rx_len, 0, PACKSIM_I2C_MAX_BYTES);
    bool acknowledged = true;
    bus_open(mcu, &mcu->i2c_claim, "I2C");
    mcu->i2c_claim.is_clocking = true;
    i2c_pins_reset(&mcu->bus_pins.i2c, bench);
    socket_i2c_begin(bench, address, tx_len + rx_len, mcu->i2c_hz);
    if (tx_len > 0 || rx_len == 0) {
        clock_byte(mcu);
        acknowledged = socket_i2c_start(bench, false);
    }
    for (size_t i = 0; acknowledged && i < tx_len; i++) {
        clock_byte(mcu);
        acknowledged = socket_i2c_write(bench, tx[i]);
    }
    if (acknowledged && rx_len > 0) {
        clock_byte(mcu);
        acknowledged = socket_i2c_start(bench, true);
    }
    for (size_t i = 0; acknowledged && i < rx_len; i++) {
        clock_byte(mcu);
        rx[i] = socket_i2c_read(bench);
    }
    socket_i2c_stop(bench, !acknowledged);
    mcu->i2c_claim = (struct bus_claim){0};
    return acknowledged;
}

int32_t packsim_shunt_read_uv(void)
{
    mcu_spend(running_mcu, ADC_NS);
    return socket_shunt_uv(running_mcu->cpu.bench);
}

int32_t packsim_terminal_read_mv(void)
{
    mcu_spend(running_mcu, ADC_NS);
    const int32_t terminal_mv = socket_terminal_mv(running_mcu->cpu.bench);
    return terminal_mv > 0 ? (int32_t)lround(terminal_mv / 10.0) * 10 : 0;
}

void packsim_comparator_set(uint32_t threshold_uv, uint32_t delay_us)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, threshold_uv, 0, PACKSIM_COMPARATOR_MAX_UV);
    REQUIRE(mcu, delay_us, 0, PACKSIM_COMPARATOR_MAX_US);
    socket_set_comparator(mcu->cpu.bench, threshold_uv, delay_us);
    mcu_spend(mcu, NS_PER_US);
}
