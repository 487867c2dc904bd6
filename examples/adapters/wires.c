/* It also compiles as C++, so that one command builds a whole sketch. */
#include "wires.h"

#include <stdio.h>

#define IDLE_BYTE  0xFF
#define ANY_NUMBER (~0U)

static struct pin_state {
    bool level; /* as last written, which an input keeps too */
    bool is_written, has_mode, is_output, was_warned_of;
} pin_states[WIRE_NUMBERS];

static bool made_strict, input_was_written, afe_is_selected;

static struct pin_state *state_of(unsigned number)
{
    return &pin_states[number % WIRE_NUMBERS];
}

/* The first wire of this number whose kind is in the range, or else the end of the list. */
static const struct wire *find_among(enum wire_kind first, enum wire_kind last, unsigned number)
{
    const struct wire *wire = wires;
    while (wire->kind != WIRE_END && ((wire->number != number && number != ANY_NUMBER) ||
                                      wire->kind < first || wire->kind > last)) {
        wire++;
    }
    return wire;
}

static bool has_wire(enum wire_kind first, enum wire_kind last, unsigned number)
{
    return find_among(first, last, number)->kind != WIRE_END;
}

static const struct wire *find_pin(unsigned number)
{
    return find_among(WIRE_ACTIVE_HIGH, WIRE_BUS, number);
}

static bool is_digital(const struct wire *wire)
{
    return wire->kind == WIRE_ACTIVE_HIGH || wire->kind == WIRE_ACTIVE_LOW;
}

static bool is_open_drain(const struct wire *wire)
{
    return wire->kind == WIRE_BUS &&
           (wire->target == PACKSIM_BUS_SCL || wire->target == PACKSIM_BUS_SDA);
}

/* Whether it is the MCU's to drive. */
static bool is_driven(const struct wire *wire)
{
    return (is_digital(wire) && wire->target < PACKSIM_PIN_AFE_ALERT) ||
           wire->kind == WIRE_CHIP_SELECT ||
           (wire->kind == WIRE_BUS && wire->target != PACKSIM_BUS_MISO);
}

bool wire_is_strict(void)
{
    return made_strict || has_wire(WIRE_STRICT, WIRE_STRICT, ANY_NUMBER);
}

void wire_make_strict(void)
{
    made_strict = true;
}

static bool floats(const struct wire *wire)
{
    const struct pin_state *pin = state_of(wire->number);
    return !pin->is_output && (wire_is_strict() || (pin->has_mode && is_open_drain(wire)));
}

/* The board pulls a line that floats to where it rests after a reset. */
static bool rests_high(const struct wire *wire)
{
    return wire->kind == WIRE_BUS
               ? wire->target != PACKSIM_BUS_SCK && wire->target != PACKSIM_BUS_MOSI
               : wire->kind != WIRE_ACTIVE_HIGH;
}

static void drive(const struct wire *wire)
{
    const bool high = floats(wire) ? rests_high(wire) : state_of(wire->number)->level;
    if (is_digital(wire)) {
        packsim_pin_write((enum packsim_pin)wire->target, high == (wire->kind == WIRE_ACTIVE_HIGH));
    } else if (wire->kind == WIRE_CHIP_SELECT) {
        afe_is_selected = !high;
        packsim_spi_select(!high);
    } else {
        afe_is_selected = wire->target == PACKSIM_BUS_CS ? !high : afe_is_selected;
        packsim_bus_pin_write((enum packsim_bus_pin)wire->target, high);
    }
}

static void warn_if_input(const struct wire *wire)
{
    struct pin_state *pin = state_of(wire->number);
    if (pin->is_written && !pin->was_warned_of && is_driven(wire) && !is_open_drain(wire) &&
        floats(wire)) {
        char line[160];
        pin->was_warned_of = true;
        snprintf(line, sizeof line,
                 "pin %u (P%c%u of an STM32) was written but is not an output, so it drives "
                 "nothing; see pinMode or HAL_GPIO_Init",
                 wire->number, (char)('A' + wire->number / 16), wire->number % 16);
        packsim_warn(line);
    }
}

void wire_warn_of_inputs(void)
{
    for (const struct wire *wire = wires; input_was_written && wire->kind != WIRE_END; wire++) {
        warn_if_input(wire);
    }
    input_was_written = false;
}

/* Firmware writes to an input to choose its pull, or along with the rest of a port. */
void wire_write(unsigned number, bool high)
{
    const struct wire *wire = find_pin(number);
    struct pin_state *pin = state_of(number);
    if (high != pin->level) {
        warn_if_input(wire);
    }
    pin->level = high;
    pin->is_written = true;
    if (is_driven(wire)) {
        input_was_written = input_was_written || floats(wire);
        drive(wire);
    } else {
        packsim_delay_us(1);
    }
}

void wire_toggle(unsigned number)
{
    const bool high = wire_read(number);
    wire_write(number, !(wire_is_strict() ? state_of(number)->level : high));
}

bool wire_read(unsigned number)
{
    const struct wire *wire = find_pin(number);
    if (is_digital(wire)) {
        return packsim_pin_read((enum packsim_pin)wire->target) == (wire->kind == WIRE_ACTIVE_HIGH);
    }
    if (wire->kind == WIRE_BUS) {
        return packsim_bus_pin_read((enum packsim_bus_pin)wire->target);
    }
    packsim_delay_us(1);
    return state_of(number)->level;
}

void wire_set_mode(unsigned number, enum wire_mode mode)
{
    const struct wire *wire = find_pin(number);
    struct pin_state *pin = state_of(number);
    pin->has_mode = true;
    pin->is_output = mode == WIRE_OUTPUT;
    pin->is_written = false;
    if (is_open_drain(wire) || (is_driven(wire) && wire_is_strict())) {
        drive(wire);
    } else if (wire->kind == WIRE_END && (mode == WIRE_PULL_UP || mode == WIRE_PULL_DOWN)) {
        wire_write(number, mode == WIRE_PULL_UP);
    } else {
        packsim_delay_us(1);
    }
}

void wire_attach(unsigned number, enum wire_edges edges, packsim_handler handler, void *context)
{
    const struct wire *wire = find_pin(number);
    if (is_digital(wire) && (handler != NULL || wire->target >= PACKSIM_PIN_AFE_ALERT)) {
        const bool turns_on = (edges == WIRE_RISING) == (wire->kind == WIRE_ACTIVE_HIGH);
        const enum packsim_edge one = turns_on ? PACKSIM_EDGE_ON : PACKSIM_EDGE_OFF;
        packsim_pin_attach((enum packsim_pin)wire->target,
                           edges == WIRE_BOTH_EDGES ? PACKSIM_EDGE_BOTH : one, handler, context);
    } else if (wire->kind != WIRE_END && handler != NULL) {
        packsim_fail("only a WIRE_ACTIVE_HIGH or WIRE_ACTIVE_LOW pin can raise an interrupt");
    }
}

static uint16_t read_adc(const struct wire *wire)
{
    if (wire->kind != WIRE_END) {
        return packsim_adc_read(wire->target);
    }
    packsim_delay_us(1);
    return PACKSIM_ADC_FULL_SCALE;
}

uint16_t wire_read_analog(unsigned number)
{
    return read_adc(find_among(WIRE_ANALOG, WIRE_ANALOG, number));
}

uint16_t wire_read_adc_channel(unsigned channel)
{
    return read_adc(find_among(WIRE_ADC_CHANNEL, WIRE_ADC_CHANNEL, channel));
}

bool wire_find_uart(unsigned number, enum packsim_uart *uart)
{
    const struct wire *wire = find_among(WIRE_UART, WIRE_UART, number);
    *uart = (enum packsim_uart)wire->target;
    return wire->kind != WIRE_END;
}

bool wire_leads_to_afe(enum wire_kind kind, unsigned number)
{
    return has_wire(kind, kind, number) || !has_wire(WIRE_SPI, WIRE_I2C, ANY_NUMBER);
}

void wire_require_spi_mode(unsigned mode)
{
    if (afe_is_selected && has_wire(WIRE_SPI_MODE, WIRE_SPI_MODE, ANY_NUMBER) &&
        !has_wire(WIRE_SPI_MODE, WIRE_SPI_MODE, mode)) {
        char reason[128];
        snprintf(
            reason, sizeof reason,
            "the AFE is spoken to in SPI mode %u, which no WIRE_SPI_MODE of the port file names",
            mode);
        packsim_fail(reason);
    }
}

void wire_console_put(struct wire_console *console, uint8_t character)
{
    if (character != '\r' && character != '\n') {
        console->line[console->used++] = (char)character;
    }
    if (character == '\n' || console->used == sizeof console->line - 1) {
        console->line[console->used] = '\0';
        /* A handler that prints may run inside the call. */
        const struct wire_console full = *console;
        console->used = 0;
        packsim_log(full.line);
    }
}

void wire_spi_exchange(const uint8_t *tx, uint8_t *rx, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        const uint8_t received = packsim_spi_exchange(tx != NULL ? tx[i] : IDLE_BYTE);
        if (rx != NULL) {
            rx[i] = received;
        }
    }
}
