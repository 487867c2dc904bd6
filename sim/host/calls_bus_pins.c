/* packsim.h: chip select, and the AFE's buses on bare pins. */
#include "sim/host/mcu.h"

static void select_chip(struct mcu *mcu, bool selected)
{
    if (selected) {
        bus_open(mcu, &mcu->spi_claim, "SPI");
    } else {
        bus_continue(mcu, &mcu->spi_claim, "SPI");
        mcu->spi_claim.is_open = false;
    }
    spi_pins_select(&mcu->bus_pins.spi, mcu->cpu.bench, selected, mcu->spi_hz);
}

void packsim_spi_select(bool selected)
{
    select_chip(mcu_call(), selected);
}

void packsim_bus_pin_set_time(uint32_t call_ns)
{
    struct mcu *mcu = mcu_call();
    REQUIRE(mcu, call_ns, 10, 1000000);
    mcu->bus_pins.call_ns = call_ns;
}

static void spend_call(struct mcu *mcu)
{
    struct bus_pins *pins = &mcu->bus_pins;
    const int64_t call_ns = pins->call_ns > 0 ? pins->call_ns : NS_PER_US;
    pins->calls_end_ns += call_ns;
    mcu_spend(mcu, call_ns);
}

/* A delay that counts cycles takes no time here. Its length is unknown, so it must not be what
 * makes the clock too fast. */
static void await_clock_edge(struct mcu *mcu)
{
    struct bus_pins *pins = &mcu->bus_pins;
    const int64_t max_hz = mcu->cpu.bench->afe.model->max_clock_hz;
    const int64_t earliest_ns = pins->edge_ns + (NS_PER_S / 2 + max_hz - 1) / max_hz;
    if (pins->call_ns == 0 && mcu_now_ns(mcu) == pins->calls_end_ns &&
        mcu_now_ns(mcu) < earliest_ns) {
        mcu_spend(mcu, earliest_ns - mcu_now_ns(mcu));
    }
    pins->edge_ns = pins->calls_end_ns = mcu_now_ns(mcu);
}

static void write_sck(struct mcu *mcu, bool high)
{
    if (high != mcu->bus_pins.spi.sck) {
        await_clock_edge(mcu);
        bus_continue(mcu, &mcu->spi_claim, "SPI");
    }
    spi_pins_set_clock(&mcu->bus_pins.spi, mcu->cpu.bench, high);
}

static void write_scl(struct mcu *mcu, bool high)
{
    const struct bus_claim *claim = &mcu->i2c_claim;
    const uint32_t context = dispatch_context(&mcu->dispatcher);
    if (high == mcu->bus_pins.i2c.mcu_pulls_scl) {
        await_clock_edge(mcu);
    }
    if (claim->is_clocking) {
        bus_collide(mcu, "I2C", context, claim->owner);
    }
    if (!high && claim->has_displaced && claim->displaced == context) {
        bus_collide(mcu, "I2C", claim->owner, context);
    }
    i2c_pins_set_scl(&mcu->bus_pins.i2c, mcu->cpu.bench, high);
}

static void write_sda(struct mcu *mcu, bool high)
{
    struct bus_claim *claim = &mcu->i2c_claim;
    const uint32_t context = dispatch_context(&mcu->dispatcher);
    const enum i2c_condition condition = i2c_pins_set_sda(&mcu->bus_pins.i2c, mcu->cpu.bench, high);
    if (condition == I2C_NO_CONDITION) {
        return;
    }
    if (claim->is_clocking) {
        bus_collide(mcu, "I2C", context, claim->owner);
    }
    if (claim->is_open && claim->owner != context) {
        claim->has_displaced = true;
        claim->displaced = claim->owner;
    } else if (claim->displaced == context && condition == I2C_START) {
        claim->has_displaced = false;
    }
    claim->is_open = condition == I2C_START;
    claim->owner = context;
}

void packsim_bus_pin_write(enum packsim_bus_pin pin, bool high)
{
    struct mcu *mcu = running_mcu;
    REQUIRE(mcu, pin, 0, PACKSIM_BUS_SDA);
    spend_call(mcu);
    switch (pin) {
    case PACKSIM_BUS_CS:
        select_chip(mcu, !high);
        break;
    case PACKSIM_BUS_SCK:
        write_sck(mcu, high);
        break;
    case PACKSIM_BUS_MOSI:
        spi_pins_set_mosi(&mcu->bus_pins.spi, mcu->cpu.bench, high);
        break;
    case PACKSIM_BUS_MISO:
        mcu_fail(mcu, "the firmware called packsim_bus_pin_write for MISO, which the AFE drives");
    case PACKSIM_BUS_SCL:
        write_scl(mcu, high);
        break;
    case PACKSIM_BUS_SDA:
        write_sda(mcu, high);
        break;
    }
}

bool packsim_bus_pin_read(enum packsim_bus_pin pin)
{
    struct mcu *mcu = running_mcu;
    struct bus_pins *pins = &mcu->bus_pins;
    REQUIRE(mcu, pin, 0, PACKSIM_BUS_SDA);
    spend_call(mcu);
    switch (pin) {
    case PACKSIM_BUS_CS:
        return !socket_spi_is_selected(mcu->cpu.bench);
    case PACKSIM_BUS_SCK:
        return pins->spi.sck;
    case PACKSIM_BUS_MOSI:
        return pins->spi.mosi;
    case PACKSIM_BUS_MISO:
        return spi_pins_miso(&pins->spi, mcu->cpu.bench);
    case PACKSIM_BUS_SCL:
        return i2c_pins_scl(&pins->i2c, mcu->cpu.bench);
    default:
        return i2c_pins_sda(&pins->i2c);
    }
}
