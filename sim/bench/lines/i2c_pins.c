/* The chip samples SDA when SCL rises and moves it when SCL falls. It stretches the clock after a
 * byte's acknowledgement. */
#include "sim/bench/lines/i2c_pins.h"

#define DATA_CLOCKS 8
#define ACK_CLOCK   9

static bool is_listening(const struct i2c_pins *pins)
{
    return pins->phase != I2C_IDLE && pins->phase != I2C_IGNORING;
}

bool i2c_pins_sda(const struct i2c_pins *pins)
{
    return !pins->mcu_pulls_sda && !pins->chip_pulls_sda;
}

static void clock_rises(struct i2c_pins *pins, int64_t at_ns)
{
    pins->scl_is_low = false;
    if (!is_listening(pins)) {
        return;
    }
    clock_meter_edge(&pins->clock, at_ns);
    if (++pins->n_clocks <= DATA_CLOCKS) {
        pins->byte = (uint8_t)(pins->byte << 1 | i2c_pins_sda(pins));
    } else if (pins->phase == I2C_READING) {
        pins->is_acknowledged = !i2c_pins_sda(pins);
    }
}

/* The end of a stretch is no event, so the rise that it allows is made up for at the next look. */
bool i2c_pins_scl(struct i2c_pins *pins, const struct bench *bench)
{
    if (pins->scl_is_low && !pins->mcu_pulls_scl && bench->now_ns >= pins->stretch_until_ns) {
        clock_rises(pins, pins->stretch_until_ns);
    }
    return !pins->scl_is_low;
}

static bool take_address(struct i2c_pins *pins, struct bench *bench)
{
    const uint8_t address = pins->byte >> 1;
    if (!pins->is_open) {
        pins->is_open = true;
        pins->checked_hz = pins->clock.fastest_hz;
        socket_i2c_begin(bench, address, pins->last_len, pins->checked_hz);
    }
    bench->i2c.heard.i2c_address = address;
    return socket_i2c_start(bench, (pins->byte & 1) != 0);
}

/* Bare pins set no limit to a transaction, so in its record later bytes replace the last. */
static void make_room(size_t *len)
{
    *len -= *len == PACKSIM_I2C_MAX_BYTES;
}

static void end_data_bits(struct i2c_pins *pins, struct bench *bench)
{
    if (pins->phase == I2C_READING) {
        pins->chip_pulls_sda = false;
        return;
    }
    if (pins->phase == I2C_ADDRESS) {
        pins->is_acknowledged = take_address(pins, bench);
    } else {
        make_room(&bench->i2c.heard.sent_len);
        pins->is_acknowledged = socket_i2c_write(bench, pins->byte);
    }
    pins->chip_pulls_sda = pins->is_acknowledged;
    pins->was_refused = !pins->is_acknowledged;
}

static void begin_byte(struct i2c_pins *pins, struct bench *bench)
{
    const bool reads =
        pins->phase == I2C_READING || (pins->phase == I2C_ADDRESS && (pins->byte & 1) != 0);
    pins->phase = !pins->is_acknowledged ? I2C_IGNORING : reads ? I2C_READING : I2C_WRITING;
    pins->n_clocks = 0;
    pins->chip_pulls_sda = false;
    pins->stretch_until_ns = bench->now_ns + socket_i2c_stretch_ns(bench);
    if (pins->phase == I2C_READING) {
        make_room(&bench->i2c.heard.received_len);
        pins->byte = socket_i2c_read(bench);
    }
}

static void clock_falls(struct i2c_pins *pins, struct bench *bench)
{
    pins->scl_is_low = true;
    if (!is_listening(pins)) {
        return;
    }
    if (pins->n_clocks == DATA_CLOCKS) {
        end_data_bits(pins, bench);
    } else if (pins->n_clocks == ACK_CLOCK) {
        begin_byte(pins, bench);
    }
    if (pins->phase == I2C_READING && pins->n_clocks < DATA_CLOCKS) {
        pins->chip_pulls_sda = (pins->byte & 0x80) == 0;
    }
}

void i2c_pins_set_scl(struct i2c_pins *pins, struct bench *bench, bool high)
{
    const bool was_high = i2c_pins_scl(pins, bench);
    if (!high && was_high) {
        clock_falls(pins, bench);
    } else if (!high && !pins->mcu_pulls_scl) {
        static const char kind; /* its address is the key */
        timeline_note(bench->timeline, bench->now_ns, (uintptr_t)&kind,
                      "a pulse of SCL was lost while the AFE stretched the clock; after releasing "
                      "SCL, wait until it reads high");
    } else if (high && pins->mcu_pulls_scl && bench->now_ns >= pins->stretch_until_ns) {
        clock_rises(pins, bench->now_ns);
    }
    pins->mcu_pulls_scl = !high;
}

static void stop(struct i2c_pins *pins, struct bench *bench)
{
    const struct afe_chip *chip = bench->afe.model;
    if (pins->is_open) {
        /* The address went at a legal rate, and the data faster. */
        if (pins->checked_hz <= chip->max_clock_hz && pins->clock.fastest_hz > chip->max_clock_hz &&
            bench->afe.running && chip->bus == AFE_BUS_I2C) {
            afe_warn(bench->afe.chip, AFE_WARN_CLOCK_TOO_FAST);
        }
        pins->last_len = bench->i2c.heard.sent_len + bench->i2c.heard.received_len;
        socket_i2c_stop(bench, pins->was_refused);
    }
    *pins = (struct i2c_pins){.last_len = pins->last_len};
}

enum i2c_condition i2c_pins_set_sda(struct i2c_pins *pins, struct bench *bench, bool high)
{
    const bool scl = i2c_pins_scl(pins, bench);
    const bool before = i2c_pins_sda(pins);
    pins->mcu_pulls_sda = !high;
    if (!scl || i2c_pins_sda(pins) == before) {
        return I2C_NO_CONDITION;
    }
    if (high) {
        stop(pins, bench);
        return I2C_STOP;
    }
    pins->phase = I2C_ADDRESS;
    pins->n_clocks = 0;
    return I2C_START;
}

void i2c_pins_reset(struct i2c_pins *pins, struct bench *bench)
{
    stop(pins, bench);
}
