#include "sim/files/dongle_wires.h"

#include "sim/input/arena.h"

/* clang-format off */
static const struct dongle_wire before_pins[] = {
    {"spi.mosi", LINK_PIN_SPI_MOSI, .default_gpio = "GP16"},
    {"spi.cs",   LINK_PIN_SPI_CS,   .default_gpio = "GP17"},
    {"spi.sck",  LINK_PIN_SPI_SCK,  .default_gpio = "GP18"},
    {"spi.miso", LINK_PIN_SPI_MISO, .default_gpio = "GP19"},
    {"i2c.sda",  LINK_PIN_I2C_SDA,  .default_gpio = "GP4"},
    {"i2c.scl",  LINK_PIN_I2C_SCL,  .default_gpio = "GP5"},
    {"reset",    LINK_PIN_OUTPUT,   .index = LINK_OUT_RESET, .default_gpio = "GP2 active-low open-drain"},
    {"power",    LINK_PIN_OUTPUT,   .index = PIN_OUTPUT_POWER},
};

static const struct dongle_wire after_pins[] = {
    {"asleep",     LINK_PIN_INPUT,      .index = PIN_INPUT_ASLEEP},
    {"comparator", LINK_PIN_COMPARATOR, .index = 0},
};

/* The inputs of the MCU that a dongle can drive. */
static const struct {
    enum pin_role role;
    enum link_output output;
} driven[] = {
    {PIN_BUTTON,         LINK_OUT_BUTTON},
    {PIN_SWITCH,         LINK_OUT_SWITCH},
    {PIN_CHARGER_DETECT, LINK_OUT_CHARGER},
    {PIN_AEROSOL,        LINK_OUT_AEROSOL},
};
/* clang-format on */

/* The AFE's pins are wired by the chip's own table, and a dongle serves no bank. */
static bool is_watched(const struct board_pin *pin)
{
    return pin->number < PIN_INPUT_ASLEEP && pin->role != PIN_AFE_RESET &&
           pin->role != PIN_AFE_PROGRAM && pin->role != PIN_AFE_CONTROL &&
           pin->role != PIN_CHAIN_OUT;
}

bool dongle_wire_of_pin(const struct board_pin *pin, struct dongle_wire *wire)
{
    *wire = (struct dongle_wire){pin->name, LINK_PIN_INPUT, pin->number,
                                 .default_gpio = pin->default_gpio, .pin = pin};
    for (size_t i = 0; i < LENGTH_OF(driven); i++) {
        if (driven[i].role == pin->role) {
            wire->role = LINK_PIN_OUTPUT;
            wire->index = (int)driven[i].output;
            return true;
        }
    }
    return is_watched(pin);
}

/* If *index lies past these wires, it is left counting from their end. */
static bool take(const struct dongle_wire *wires, size_t count, size_t *index,
                 struct dongle_wire *wire)
{
    if (*index >= count) {
        *index -= count;
        return false;
    }
    *wire = wires[*index];
    return true;
}

bool dongle_wire_next(const struct pin_table *pins, size_t *cursor, struct dongle_wire *wire)
{
    size_t index = (*cursor)++;
    if (take(before_pins, LENGTH_OF(before_pins), &index, wire)) {
        return true;
    }
    for (; index < pins->count; index++, ++*cursor) {
        if (dongle_wire_of_pin(&pins->items[index], wire)) {
            return true;
        }
    }
    index -= pins->count;
    return take(after_pins, LENGTH_OF(after_pins), &index, wire);
}
