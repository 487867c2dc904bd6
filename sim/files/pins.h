/* The pins of a board's MCU. Signals, the keys under "dongle", the time line and the checks of
 * packsim.h are all made from this one table. */
#ifndef SIM_FILES_PINS_H
#define SIM_FILES_PINS_H

#include <stdbool.h>
#include <stddef.h>

#include "sim/files/figures.h"

/* Outputs are numbered from 0 and inputs from here, each without a gap. */
#define PIN_FIRST_INPUT 64

/* What a pin is connected to. Several pins may have the same role. */
enum pin_role {
    PIN_NO_ROLE, /* no pin has it */
    /* Outputs of the MCU. */
    PIN_CHARGE_GATE,
    PIN_DISCHARGE_GATE,
    PIN_PRECHARGE_GATE,
    PIN_LIMITER,
    PIN_HEATER,
    PIN_TRIP,
    PIN_BALANCER,
    PIN_BUZZER,
    PIN_CONTACT, /* a dry contact, or any output that nothing on the bench follows */
    PIN_LIGHT,
    PIN_AFE_RESET,
    PIN_AFE_PROGRAM,
    PIN_AFE_CONTROL,
    PIN_CHAIN_OUT,
    /* Inputs of the MCU. */
    PIN_AFE_ALERT,
    PIN_BUTTON,
    PIN_SWITCH,
    PIN_CHARGER_DETECT,
    PIN_AEROSOL,
    PIN_COMPARATOR,
    PIN_CHAIN_IN,
    PIN_UPSTREAM,
    PIN_DOWNSTREAM,
    PIN_ROLES,
};

struct board_pin {
    const char *name; /* of its signal, and of its key under "dongle" */
    int number;       /* as the firmware knows it: an enum packsim_pin */
    enum pin_role role;
    const char *default_gpio; /* on a dongle; NULL for none */
    const char *feature; /* the group of board keys that it serves; NULL if every board has it */
    const char *summary;
};

struct pin_table {
    const struct board_pin *items;
    size_t count;
};

/* The pins of packsim.h. */
extern const struct pin_table default_pins;

/* Each of these is NULL if there is none. */
const struct board_pin *board_pin_find(const struct pin_table *pins, const char *name);
const struct board_pin *board_pin_numbered(const struct pin_table *pins, int number);
/* The first pin with this role. */
const struct board_pin *board_pin_of(const struct pin_table *pins, enum pin_role role);
/* The one that follows `after`, or the first if that is NULL. */
const struct board_pin *board_pin_next(const struct pin_table *pins, enum pin_role role,
                                       const struct board_pin *after);

static inline bool pin_is_input(const struct board_pin *pin)
{
    return pin->number >= PIN_FIRST_INPUT;
}

static inline bool pin_is_main_gate(const struct board_pin *pin)
{
    return pin->role == PIN_CHARGE_GATE || pin->role == PIN_DISCHARGE_GATE;
}

/* Whether the board has the part that it is connected to, and has that switched on. */
static inline bool pin_is_fitted(const struct board_pin *pin, const struct figures *figures)
{
    return pin->feature == NULL || figures_have(figures, pin->feature);
}

/* Whether its state changes the pack's circuit. */
bool pin_moves_power(const struct board_pin *pin);
/* Whether it toggles in normal service, so that a list of its edges would bury the others. */
bool pin_chatters(const struct board_pin *pin);

#endif
