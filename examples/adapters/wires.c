/* It also compiles as C++, so that one command builds a whole sketch. */
#include "wires.h"

#define IDLE_BYTE 0xFF

static bool levels[WIRE_NUMBERS];
static bool released[WIRE_NUMBERS];

/* The first wire of this number whose kind is in the range, or else the end of the list. */
static const struct wire *find_among(enum wire_kind first, enum wire_kind last, unsigned number)
{
    const struct wire *wire = wires;
    while (wire->kind != WIRE_END &&
           (wire->number != number || wire->kind < first || wire->kind > last)) {
        wire++;
    }
    return wire;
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

/* Firmware writes to an input to choose its pull, or along with the rest of a port. */
void wire_write(unsigned number, bool high)
{
    const struct wire *wire = find_pin(number);
    levels[number % WIRE_NUMBERS] = high;
    if (is_digital(wire) && wire->target < PACKSIM_PIN_AFE_ALERT) {
        packsim_pin_write((enum packsim_pin)wire->target, high == (wire->kind == WIRE_ACTIVE_HIGH));
    } else if (wire->kind == WIRE_CHIP_SELECT) {
        packsim_spi_select(!high);
    } else if (wire->kind == WIRE_BUS && wire->target != PACKSIM_BUS_MISO) {
        packsim_bus_pin_write((enum packsim_bus_pin)wire->target,
                              high || (is_open_drain(wire) && released[number % WIRE_NUMBERS]));
    } else {
        packsim_delay_us(1);
    }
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
    return levels[number % WIRE_NUMBERS];
}

void wire_set_mode(unsigned number, enum wire_mode mode)
{
    const struct wire *wire = find_pin(number);
    released[number % WIRE_NUMBERS] = mode != WIRE_OUTPUT;
    if (is_open_drain(wire)) {
        wire_write(number, levels[number % WIRE_NUMBERS]);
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
