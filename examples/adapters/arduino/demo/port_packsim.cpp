// Where the sketch's pins lead.
#include "../../wires.h"

const struct wire wires[] = {
    {WIRE_CHIP_SELECT, 10, 0},
    {WIRE_ACTIVE_HIGH, 2, PACKSIM_PIN_CHARGE},
    {WIRE_ACTIVE_LOW, 3, PACKSIM_PIN_DISCHARGE},
    {WIRE_ACTIVE_HIGH, 13, PACKSIM_PIN_LED_RUN},
    {WIRE_END, 0, 0},
};
