#include "tests/hil/virtual/board.h"

#include <stdio.h>
#include <string.h>

#include "sim/bench/pins.h"
#include "sim/hostport/protocol.h"

#define NO_AFE_PIN (UINT32_C(1) << 31)

/* By name, so that a wrong number in the product's own table cannot cancel here. */
static const struct {
    const char *name;
    enum packsim_pin pin;
} outputs[] = {
    {"fet.charge", PACKSIM_PIN_CHARGE},       {"fet.discharge", PACKSIM_PIN_DISCHARGE},
    {"fet.precharge", PACKSIM_PIN_PRECHARGE}, {"fet.limiter", PACKSIM_PIN_LIMITER},
    {"pin.heater", PACKSIM_PIN_HEATER},       {"pin.trip", PACKSIM_PIN_TRIP},
    {"pin.buzzer", PACKSIM_PIN_BUZZER},       {"pin.balancer", PACKSIM_PIN_ACTIVE_BALANCER},
    {"pin.dry1", PACKSIM_PIN_DRY1},           {"pin.dry2", PACKSIM_PIN_DRY2},
    {"led.run", PACKSIM_PIN_LED_RUN},         {"led.alarm", PACKSIM_PIN_LED_ALARM},
    {"led.soc1", PACKSIM_PIN_LED_SOC1},       {"led.soc2", PACKSIM_PIN_LED_SOC2},
    {"led.soc3", PACKSIM_PIN_LED_SOC3},       {"led.soc4", PACKSIM_PIN_LED_SOC4},
    {"afe.reset", PACKSIM_PIN_AFE_RESET},
};

static uint64_t level_of(const struct virtual_board *self, const char *name, bool on)
{
    const struct link_pin *pin = pin_map_find(&self->map, name);
    return pin != NULL ? (uint64_t)(on != ((pin->flags & LINK_ACTIVE_LOW) != 0)) << pin->gpio : 0;
}

static uint64_t board_levels(const struct virtual_board *self)
{
    uint64_t levels = level_of(self, "asleep", self->bench->mcu_asleep);
    for (size_t i = 0; i < LENGTH_OF(outputs); i++) {
        levels |= level_of(self, outputs[i].name, socket_pin_read(self->bench, outputs[i].pin));
    }
    const struct afe_pin *input = NULL;
    for (unsigned i = 0; (input = afe_pin_at(self->parts.afe, AFE_PIN_INPUT, i)) != NULL; i++) {
        const enum packsim_pin driver =
            input->driver == AFE_BY_PROGRAM ? PACKSIM_PIN_AFE_PROGRAM : PACKSIM_PIN_AFE_CONTROL;
        char name[PIN_MAP_MAX_NAME];
        snprintf(name, sizeof name, "afe.%s", input->name);
        levels |= level_of(self, name, socket_pin_read(self->bench, driver));
    }
    return levels;
}

static bool is_on(const struct virtual_board *self, const char *name, bool if_unwired)
{
    const struct link_pin *pin = pin_map_find(&self->map, name);
    return pin == NULL ? if_unwired
                       : (self->from_dongle >> pin->gpio & 1) != (pin->flags & LINK_ACTIVE_LOW);
}

static void drive(void *context, uint64_t levels)
{
    struct virtual_board *self = context;
    self->from_dongle = levels;
    self->dongle_moved = true;
}

static void configure(void *context, const struct dongle *dongle)
{
    struct virtual_board *self = context;
    drive(self, dongle->pins.levels);
    self->n_cases += dongle->chip != NULL;
    if (!self->keeps_flash) {
        memset(self->mcu.flash, 0xFF, PACKSIM_FLASH_SIZE);
    }
}

static uint64_t read_levels(void *context)
{
    const struct virtual_board *self = context;
    return self->from_board | self->from_dongle;
}

static bool needs_attention(const struct virtual_board *self)
{
    const uint8_t *bytes = NULL;
    return self->dongle_moved || dongle_waits_for_pc(&self->dongle) ||
           (!self->port.is_virtual && self->bench->now_ns >= self->unheard_until_ns &&
            outbox_peek(&self->dongle.outbox, &bytes) > 0);
}

static void plan(struct virtual_board *self, int64_t now_ns)
{
    self->socket.afe.due_ns = needs_attention(self) ? now_ns : dongle_due_ns(&self->dongle);
    self->socket.afe.stretch_until_ns = dongle_i2c_stretch_until_ns(&self->dongle);
}

static void advance(struct afe *afe, int64_t now_ns)
{
    struct virtual_board *self = (struct virtual_board *)afe;
    dongle_advance(&self->dongle, now_ns);
    afe->due_ns = dongle_due_ns(&self->dongle);
}

static void spi_frame(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len,
                      int64_t start_ns, int64_t now_ns)
{
    struct virtual_board *self = (struct virtual_board *)afe;
    if (self->underruns_next) {
        struct dongle_frame late = {.underrun = true, .start_ns = start_ns, .end_ns = start_ns};
        self->underruns_next = false;
        dongle_spi_end(&self->dongle, &late);
    }
    dongle_spi_frame(&self->dongle, mosi, miso, len, start_ns, now_ns);
    plan(self, now_ns);
}

static bool i2c_start(struct afe *afe, uint8_t address_byte, int64_t now_ns)
{
    struct virtual_board *self = (struct virtual_board *)afe;
    const bool acknowledged = dongle_i2c_start(&self->dongle, address_byte, now_ns);
    plan(self, now_ns);
    return acknowledged;
}

static bool i2c_write(struct afe *afe, uint8_t byte, int64_t now_ns)
{
    struct virtual_board *self = (struct virtual_board *)afe;
    const bool acknowledged = dongle_i2c_write(&self->dongle, byte, now_ns);
    plan(self, now_ns);
    return acknowledged;
}

static uint8_t i2c_read(struct afe *afe, int64_t now_ns)
{
    struct virtual_board *self = (struct virtual_board *)afe;
    const uint8_t byte = dongle_i2c_read(&self->dongle, now_ns);
    plan(self, now_ns);
    return byte;
}

static void i2c_stop(struct afe *afe, int64_t now_ns)
{
    struct virtual_board *self = (struct virtual_board *)afe;
    dongle_i2c_stop(&self->dongle, now_ns);
    plan(self, now_ns);
}

static bool observe(void *context, const struct bank *bank)
{
    struct virtual_board *self = context;
    const struct bench *bench = bank->benches[0];
    const uint64_t pins = bench->mcu_pins << 1 | bench->mcu_asleep;
    if (pins != self->seen_pins) {
        self->seen_pins = pins;
        self->from_board = board_levels(self);
        dongle_pins_changed(&self->dongle, read_levels(self), bench->now_ns);
        advance(&self->socket.afe, bench->now_ns);
    }
    return needs_attention(self);
}

static void follow_dongle(struct virtual_board *self)
{
    struct bench *bench = self->bench;
    const bool has_power = is_on(self, "power", true);
    const bool is_held = !has_power || is_on(self, "reset", false);
    self->dongle_moved = false;
    self->lost_power = self->lost_power || !has_power;
    if (is_held != self->is_held) {
        bench_reset_mcu(bench, self->lost_power ? PACKSIM_RESET_POWER_ON : PACKSIM_RESET_PIN, 0);
        bench->reset.release_ns = is_held ? NEVER : bench->now_ns;
        self->lost_power = self->lost_power && is_held;
        self->is_held = is_held;
    }
    self->socket.afe.out.alert = is_on(self, "afe.alert", false);
    pins_set_input(bench, PACKSIM_PIN_BUTTON, is_on(self, "pin.button", false));
    pins_set_input(bench, PACKSIM_PIN_SWITCH, is_on(self, "pin.switch", true));
    pins_set_input(bench, PACKSIM_PIN_AEROSOL,
                   is_on(self, "pin.aerosol", pins_read(bench, PACKSIM_PIN_AEROSOL)));
    bench->bank->charger =
        (struct charger){.voltage_v = 1000, .current_a = is_on(self, "pin.charger", false)};
    bank_apply(bench->bank);
}

bool virtual_board_run(struct virtual_board *self, struct error *err)
{
    dongle_advance(&self->dongle, self->bench->now_ns);
    while (self->dongle_moved || !needs_attention(self)) {
        plan(self, self->bench->now_ns);
        if (self->dongle_moved) {
            follow_dongle(self);
        } else if (!scheduler_run(&self->scheduler, NEVER, err)) {
            return false;
        }
    }
    return true;
}

static void fit_parts(struct virtual_board *self, const struct board *board)
{
    const uint32_t baud = host_port_of(board).baud;
    self->parts = *board;
    self->parts.pack.circuit.limiter_a = self->parts.pack.circuit.heater_ohm = 0;
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        self->parts.wiring.gates[gate].afe_high = NO_AFE_PIN;
    }
    struct bank *bank =
        bank_open(&self->parts, (struct bench_start){.soc = 0.5, .temperature_c = 25, .seed = 1},
                  NULL, 0, &self->timeline);
    struct bench *bench = self->bench = bank->benches[0];
    self->scheduler = (struct scheduler){.bank = bank, .cpus = {&self->mcu.cpu}};
    serial_open_sender(&bench->uart_to_mcu[PACKSIM_UART_HOST], baud, 0);
    serial_open_receiver(&bench->uart_from_mcu[PACKSIM_UART_HOST], baud, 0);
    remote_afe_fit(&self->socket, bench);
    self->socket.chip.advance = advance;
    self->socket.chip.spi_frame = spi_frame;
    self->socket.chip.i2c_start = i2c_start;
    self->socket.chip.i2c_write = i2c_write;
    self->socket.chip.i2c_read = i2c_read;
    self->socket.chip.i2c_stop = i2c_stop;
    bank->observer = (struct bank_observer){observe, self};
}

bool virtual_board_init(struct virtual_board *self, const struct board *board, const char *firmware,
                        bool lock_step, struct error *err)
{
    self->port = (struct dongle_port){self,  ~(UINT64_C(1) << 15), lock_step, 2, configure,
                                      drive, read_levels};
    dongle_init(&self->dongle, &self->port);
    fit_parts(self, board);
    if (!pin_map_read(&self->map, board, err)) {
        return false;
    }
    self->from_board = board_levels(self);
    return mcu_init(&self->mcu, &self->arena, self->bench, firmware, &self->in_firmware, err);
}
