/* It also compiles as C++, so that one command builds a whole sketch. */
#include "wires.h"

#define IDLE_BYTE 0xFF

static bool levels[WIRE_NUMBERS];

static const struct wire *find(unsigned number)
{
    const struct wire *wire = wires;
    while (wire->kind != WIRE_END && wire->number != number) {
        wire++;
    }
    return wire;
}

static bool is_digital(const struct wire *wire)
{
    return wire->kind == WIRE_ACTIVE_HIGH || wire->kind == WIRE_ACTIVE_LOW;
}

void wire_write(unsigned number, bool high)
{
    const struct wire *wire = find(number);
    levels[number % WIRE_NUMBERS] = high;
    if (is_digital(wire)) {
        packsim_pin_write((enum packsim_pin)wire->target, high == (wire->kind == WIRE_ACTIVE_HIGH));
    } else if (wire->kind == WIRE_CHIP_SELECT) {
        packsim_spi_select(!high);
    } else {
        packsim_delay_us(1);
    }
}

bool wire_read(unsigned number)
{
    const struct wire *wire = find(number);
    if (is_digital(wire)) {
        return packsim_pin_read((enum packsim_pin)wire->target) == (wire->kind == WIRE_ACTIVE_HIGH);
    }
    packsim_delay_us(1);
    return levels[number % WIRE_NUMBERS];
}

uint16_t wire_read_analog(unsigned number)
{
    const struct wire *wire = find(number);
    if (wire->kind == WIRE_ANALOG) {
        return packsim_adc_read(wire->target);
    }
    packsim_delay_us(1);
    return PACKSIM_ADC_FULL_SCALE;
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
