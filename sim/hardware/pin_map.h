/* Which of a board's signals is on which of the dongle's GPIOs: the "dongle" keys of its file, over
 * a default. */
#ifndef SIM_HARDWARE_PIN_MAP_H
#define SIM_HARDWARE_PIN_MAP_H

#include "sim/files/board.h"
#include "sim/files/dongle_wires.h"

#define PIN_MAP_MAX_NAME 24

struct pin_map {
    size_t count;
    struct link_pin pins[LINK_MAX_PINS];
    char names[LINK_MAX_PINS][PIN_MAP_MAX_NAME]; /* of the key under "dongle" */
};

bool pin_map_read(struct pin_map *map, const struct board *board, struct error *err);

/* NULL if the signal has no GPIO. */
const struct link_pin *pin_map_find(const struct pin_map *map, const char *name);

#endif
