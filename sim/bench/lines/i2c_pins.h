/* The AFE's I2C port, edge by edge. It turns levels into the socket's bytes and takes no time. */
#ifndef SIM_BENCH_LINES_I2C_PINS_H
#define SIM_BENCH_LINES_I2C_PINS_H

#include "sim/bench/lines/clock_meter.h"
#include "sim/bench/socket.h"

enum i2c_phase { I2C_IDLE, I2C_ADDRESS, I2C_WRITING, I2C_READING, I2C_IGNORING };

/* The CPU owns it. All zero is an idle bus, with both lines released. */
struct i2c_pins {
    bool mcu_pulls_scl;
    bool mcu_pulls_sda;
    bool chip_pulls_sda;
    bool scl_is_low; /* as the chip last saw it */
    int64_t stretch_until_ns;

    enum i2c_phase phase;
    uint8_t n_clocks; /* of this byte; the ninth is its acknowledgement */
    uint8_t byte;
    bool is_acknowledged;
    bool is_open; /* the socket has been told of this transaction */
    bool was_refused;
    struct clock_meter clock;
    uint32_t checked_hz;
    size_t last_len; /* the data bytes of the transaction before, over which noise is spread */
};

enum i2c_condition { I2C_NO_CONDITION, I2C_START, I2C_STOP };

/* high releases the line. */
void i2c_pins_set_scl(struct i2c_pins *pins, struct bench *bench, bool high);
enum i2c_condition i2c_pins_set_sda(struct i2c_pins *pins, struct bench *bench, bool high);
bool i2c_pins_scl(struct i2c_pins *pins, const struct bench *bench);
bool i2c_pins_sda(const struct i2c_pins *pins);
/* Ends what is under way, and releases both lines. */
void i2c_pins_reset(struct i2c_pins *pins, struct bench *bench);

#endif
