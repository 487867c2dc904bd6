/* The wires that can run between a board and a dongle, beside those of the AFE's own pins. Each has
 * a key under "dongle" in the board file, which says what GPIO it is on. */
#ifndef SIM_FILES_DONGLE_WIRES_H
#define SIM_FILES_DONGLE_WIRES_H

#include "hil/link/messages.h"
#include "sim/files/pins.h"

/* The index of a LINK_PIN_INPUT is the number of the MCU's pin, except for this one. */
#define PIN_INPUT_ASLEEP 31
/* Beside those of enum link_output: on while the board is to have power. */
#define PIN_OUTPUT_POWER 5

struct dongle_wire {
    const char *name;
    enum link_role role;
    int index;
    const char *default_gpio;    /* NULL for none */
    const struct board_pin *pin; /* NULL unless it is one of the MCU's pins */
};

/* Steps through the wires of a board with these pins: start *cursor at 0. False after the last. */
bool dongle_wire_next(const struct pin_table *pins, size_t *cursor, struct dongle_wire *wire);

/* False if a dongle has no wire for this pin. */
bool dongle_wire_of_pin(const struct board_pin *pin, struct dongle_wire *wire);

#endif
