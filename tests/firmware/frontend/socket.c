#include "tests/firmware/frontend/socket.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/hal.h"

#define US INT64_C(1000)
#define MS INT64_C(1000000)

struct socket socket;
static uint32_t i2c_hz;

void socket_set_option(const char *name, uint32_t value)
{
    afe_option_store(afe_option_named(socket.chip, name), value, socket.afe);
}

void socket_fit(const char *chip, int n_cells)
{
    free(socket.afe);
    memset(&socket, 0, sizeof socket);
    socket.chip = afe_find(chip);
    socket.afe = calloc(1, socket.chip->state_size);
    socket.driver = driver_find(chip);
    (void)snprintf(socket.settings.afe, WORD_SIZE, "%s", chip);
    socket.settings.n_cells = n_cells;
    socket.settings.shunt_nohm = 1000000;
    socket.settings.failsafe.open_wire_ms = 8000;
    socket.settings.protection[RULE_SHORT_CIRCUIT] =
        (struct limit){.enabled = 1, .trip = 200000, .delay_us = 300};
    for (int cell = 0; cell < n_cells; cell++) {
        socket.in.cell_uv[cell] = (3000 + cell) * 1000;
        socket.in.stack_mv += 3000 + cell;
    }
    socket.in.terminal_mv = socket.in.stack_mv;
    for (int pin = 0; pin < AFE_MAX_THERMISTORS; pin++) {
        socket.in.thermistor_deciohm[pin] = 100000;
    }
    socket_power_on();
}

void socket_power_on(void)
{
    const struct afe_config config = {.n_cells = (uint16_t)socket.settings.n_cells};
    socket.chip->power_on(socket.afe, &config, &socket.in, socket.now_ns);
    memset(&socket.memory, 0, sizeof socket.memory);
}

void socket_idle_ms(int duration_ms)
{
    socket.chip->sense(socket.afe, &socket.in, socket.now_ns);
    socket.now_ns += duration_ms * MS;
    socket.chip->advance(socket.afe, socket.now_ns);
}

static void end_tick(int64_t start_ns)
{
    const int64_t spent_ns = socket.now_ns - start_ns;
    socket_idle_ms(spent_ns < 9 * MS ? (int)(10 - spent_ns / MS) : 1);
}

bool socket_start(void)
{
    ck_assert_msg(socket.driver->plan(&socket.memory, &socket.settings), "%s", socket.log);
    enum setup_result result = SETUP_BUSY;
    socket_idle_ms(10);
    for (int ticks = 0; result == SETUP_BUSY; ticks++) {
        const int64_t start_ns = socket.now_ns;
        ck_assert_int_lt(ticks, 400);
        result = socket.driver->configure(&socket.memory, &socket.settings);
        end_tick(start_ns);
    }
    socket_idle_ms(socket.driver->settle_ms);
    return result == SETUP_DONE;
}

static enum read_result worse(enum read_result a, enum read_result b)
{
    return a > b ? a : b;
}

enum read_result socket_run_ms(int duration_ms)
{
    const struct driver *driver = socket.driver;
    enum read_result result = READ_OK;
    for (int tick = 1; tick <= duration_ms / 10; tick++) {
        const int64_t start_ns = socket.now_ns;
        int32_t terminal_mv = 0;
        result = worse(result, driver->read_current(&socket.memory, &socket.current_ma));
        if (tick % 10 == 0) {
            result = worse(result, driver->read_ntcs(&socket.memory, socket.ntc_ohm));
            result =
                worse(result, driver->read_voltages(&socket.memory, socket.cell_mv, &terminal_mv));
        }
        if (socket.now_ns - start_ns > socket.longest_tick_ns) {
            socket.longest_tick_ns = socket.now_ns - start_ns;
        }
        end_tick(start_ns);
    }
    return result;
}

void assert_no_warnings(void)
{
    for (int i = 0; i < AFE_WARNINGS; i++) {
        ck_assert_msg(socket.afe->warnings[i] == 0, "%s", afe_warning_texts[i].name);
    }
}

uint32_t hal_millis(void)
{
    return (uint32_t)(socket.now_ns / MS);
}

void hal_delay_ms(uint32_t duration_ms)
{
    socket.now_ns += duration_ms * MS;
}

void hal_delay_us(uint32_t duration_us)
{
    socket.now_ns += duration_us * US;
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    uint8_t mosi[AFE_MAX_FRAME];
    const int64_t start_ns = socket.now_ns;
    memcpy(mosi, tx, len);
    if (socket.tamper != NULL) {
        socket.tamper(mosi, len);
    }
    socket.now_ns += (int64_t)len * 8 * US;
    socket.chip->spi_frame(socket.afe, mosi, rx, len, start_ns, socket.now_ns);
}

void hal_i2c_open(uint32_t clock_hz)
{
    i2c_hz = clock_hz;
    afe_check_clock(socket.chip, socket.afe, clock_hz);
}

static int64_t clock_byte(void)
{
    const int64_t free_ns = socket.afe->stretch_until_ns;
    socket.now_ns = (free_ns > socket.now_ns ? free_ns : socket.now_ns) + 9000 * MS / i2c_hz;
    return socket.now_ns;
}

bool hal_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len)
{
    const struct afe_chip *chip = socket.chip;
    bool ack = chip->i2c_start(socket.afe, address * 2, clock_byte());
    for (size_t i = 0; ack && i < tx_len; i++) {
        ack = chip->i2c_write(socket.afe, tx[i], clock_byte());
    }
    ack = ack && (rx_len == 0 || chip->i2c_start(socket.afe, address * 2 + 1, clock_byte()));
    for (size_t i = 0; ack && i < rx_len; i++) {
        rx[i] = chip->i2c_read(socket.afe, clock_byte());
    }
    chip->i2c_stop(socket.afe, socket.now_ns);
    return ack;
}

void hal_output_write(enum hal_output output, bool on)
{
    ck_assert_int_eq(output, HAL_AFE_PROGRAM);
    socket.n_programmings += on;
    socket.chip->input_pin(socket.afe, 0, on && !socket.vpro_broken, socket.now_ns);
}

bool hal_input_read(enum hal_input input)
{
    return input == HAL_AFE_ALERT && socket.afe->out.alert;
}

int32_t hal_terminal_mv(void)
{
    return socket.in.terminal_mv;
}

int32_t hal_shunt_uv(void)
{
    return socket.in.shunt_nv / 1000;
}

void hal_comparator_set(uint32_t threshold_uv, uint32_t delay_us)
{
    ck_assert(threshold_uv == 200000 && delay_us == 300);
}

bool hal_comparator_tripped(void)
{
    return false;
}

void hal_log(const char *line)
{
    const size_t used = strlen(socket.log);
    (void)snprintf(socket.log + used, sizeof socket.log - used, "%s\n", line);
}
