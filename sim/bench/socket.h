/* All that an MCU sees of its board. Each call acts at bench->now_ns, and one that the bank must
 * take in lowers bench->due_ns. The CPU (sim/mcu/cpu.h) charges the time, and checks the arguments
 * against the ranges in packsim.h. Only sending on a line that packs share can move the clock: on
 * to bank->horizon_ns. */
#ifndef SIM_BENCH_SOCKET_H
#define SIM_BENCH_SOCKET_H

#include "sim/bench/bench.h"

/* An input's bit in a set of levels or edges. */
#define SOCKET_INPUT(pin) (UINT32_C(1) << ((pin)-PIN_FIRST_INPUT))

/* The board's outputs are numbered from 0 to socket_last_output(), and its inputs from
 * PIN_FIRST_INPUT to socket_last_input(). */
static inline unsigned socket_last_output(const struct bench *bench)
{
    return (unsigned)bench->pin_masks.last_output;
}

static inline unsigned socket_last_input(const struct bench *bench)
{
    return (unsigned)bench->pin_masks.last_input;
}

/* In a bank, asks for an event, at which every pack stands at one time. */
void socket_meet_other_packs(struct bench *bench);

void socket_pin_write(struct bench *bench, enum packsim_pin pin, bool on);
bool socket_pin_read(const struct bench *bench, enum packsim_pin pin);
/* The inputs whose level is not what it was at the last call. Inputs move only at events. */
uint32_t socket_take_edges(struct bench *bench);
uint8_t socket_address(const struct bench *bench);
void socket_strip_write(struct bench *bench, struct strip strip);

/* The voltage on an ADC channel as a share of the reference. False if nothing is wired to it. */
bool socket_adc_ratio(struct bench *bench, uint32_t channel, double *ratio);
int32_t socket_shunt_uv(struct bench *bench);
int32_t socket_terminal_mv(const struct bench *bench);
void socket_set_comparator(struct bench *bench, uint32_t threshold_uv, uint32_t delay_us);

/* SPI to the AFE. A byte or a frame is handed over when it ends. */
void socket_spi_select(struct bench *bench, bool selected, uint32_t clock_hz);
bool socket_spi_is_selected(const struct bench *bench);
uint8_t socket_spi_byte(struct bench *bench, uint8_t byte);
/* At most PACKSIM_SPI_MAX_FRAME bytes, in buffers that do not overlap. */
void socket_spi_frame(struct bench *bench, const uint8_t *mosi, uint8_t *miso, size_t len,
                      uint32_t clock_hz, int64_t start_ns);

/* One I2C transaction of len data bytes, in its parts. True is an ACK. */
void socket_i2c_begin(struct bench *bench, uint8_t address, size_t len, uint32_t clock_hz);
bool socket_i2c_start(struct bench *bench, bool reads);
bool socket_i2c_write(struct bench *bench, uint8_t byte);
uint8_t socket_i2c_read(struct bench *bench);
void socket_i2c_stop(struct bench *bench, bool refused);
/* How much longer the chip holds SCL low. */
int64_t socket_i2c_stretch_ns(const struct bench *bench);

/* A rate of 0 closes a port. A _ready_ns() is when something can next be received: no later than
 * now if it waits, and NEVER if nothing is under way. */
void socket_uart_open(struct bench *bench, enum packsim_uart uart, uint32_t baud);
size_t socket_uart_write(struct bench *bench, enum packsim_uart uart, const uint8_t *bytes,
                         size_t len);
size_t socket_uart_read(struct bench *bench, enum packsim_uart uart, uint8_t *bytes,
                        size_t capacity);
int64_t socket_uart_ready_ns(struct bench *bench, enum packsim_uart uart);
void socket_can_open(struct bench *bench, uint32_t bit_rate);
bool socket_can_send(struct bench *bench, const struct packsim_can_frame *frame);
bool socket_can_receive(struct bench *bench, struct packsim_can_frame *frame);
int64_t socket_can_ready_ns(const struct bench *bench);

void socket_set_asleep(struct bench *bench, bool asleep);
/* What a reset does to the MCU's outputs and ports. */
void socket_reset(struct bench *bench);
void socket_log(struct bench *bench, const char *line);
void socket_warn(struct bench *bench, const char *line);

#endif
