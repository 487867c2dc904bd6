/* Which of a board's signals is on which of the dongle's GPIOs: the "dongle" keys of its file, over
 * a default. */
#ifndef SIM_HARDWARE_PIN_MAP_H
#define SIM_HARDWARE_PIN_MAP_H

#include "hil/link/messages.h"
#include "sim/files/board.h"

/* An input's index is its enum packsim_pin, except for this one. */
#define PIN_INPUT_ASLEEP 31
/* Beside those of enum link_output: on while the board is to have power. */
#define PIN_OUTPUT_POWER 5
#define PIN_MAP_MAX_NAME 24

struct pin_map {
    size_t count;
    struct link_pin pins[LINK_MAX_PINS];
    char names[LINK_MAX_PINS][PIN_MAP_MAX_NAME]; /* of the key under "dongle" */
};

bool pin_map_read(struct pin_map *map, const struct board *board, struct error *err);

/* NULL if the signal has no GPIO. */
const struct link_pin *pin_map_find(const struct pin_map *map, const char *name);
/* Whether any board could have it under "dongle". */
bool pin_map_knows(const char *name);

#endif
