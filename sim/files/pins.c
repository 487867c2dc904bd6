#include "sim/files/pins.h"

#include <string.h>

#include "packsim.h"
#include "sim/input/arena.h"

/* clang-format off */
static const struct board_pin defaults[] = {
    {"pin.switch",      PACKSIM_PIN_SWITCH,          PIN_SWITCH,         "GP0",  NULL,              "the external switch; on is closed"},
    {"pin.charger",     PACKSIM_PIN_CHARGER,         PIN_CHARGER_DETECT, "GP1",  NULL,              "the terminal stands above the pack"},
    {"pin.button",      PACKSIM_PIN_BUTTON,          PIN_BUTTON,         "GP3",  NULL,              "the button; on is pressed"},
    {"pin.aerosol",     PACKSIM_PIN_AEROSOL,         PIN_AEROSOL,        NULL,   NULL,              "the extinguisher's contact; on is closed"},
    {"fet.charge",      PACKSIM_PIN_CHARGE,          PIN_CHARGE_GATE,    "GP6",  NULL,              "the charge FET's gate"},
    {"fet.discharge",   PACKSIM_PIN_DISCHARGE,       PIN_DISCHARGE_GATE, "GP7",  NULL,              "the discharge FET's gate"},
    {"fet.precharge",   PACKSIM_PIN_PRECHARGE,       PIN_PRECHARGE_GATE, "GP8",  "precharge",       "the precharge path's gate"},
    {"fet.limiter",     PACKSIM_PIN_LIMITER,         PIN_LIMITER,        "GP9",  "limiter",         "the charge limiter's gate"},
    {"pin.heater",      PACKSIM_PIN_HEATER,          PIN_HEATER,         "GP21", "heater",          "the heater's switch"},
    {"pin.trip",        PACKSIM_PIN_TRIP,            PIN_TRIP,           "GP22", "trip",            "the second-level trip"},
    {"pin.balancer",    PACKSIM_PIN_ACTIVE_BALANCER, PIN_BALANCER,       "GP26", "active_balancer", "the active balancer's control line"},
    {"led.run",         PACKSIM_PIN_LED_RUN,         PIN_LIGHT,          "GP27", NULL,              "the run light"},
    {"led.alarm",       PACKSIM_PIN_LED_ALARM,       PIN_LIGHT,          "GP28", NULL,              "the alarm light"},
    {"led.soc1",        PACKSIM_PIN_LED_SOC1,        PIN_LIGHT,          NULL,   NULL,              "the lowest charge light"},
    {"led.soc2",        PACKSIM_PIN_LED_SOC2,        PIN_LIGHT,          NULL,   NULL,              "the second charge light"},
    {"led.soc3",        PACKSIM_PIN_LED_SOC3,        PIN_LIGHT,          NULL,   NULL,              "the third charge light"},
    {"led.soc4",        PACKSIM_PIN_LED_SOC4,        PIN_LIGHT,          NULL,   NULL,              "the highest charge light"},
    {"pin.buzzer",      PACKSIM_PIN_BUZZER,          PIN_BUZZER,         NULL,   NULL,              "the buzzer"},
    {"pin.dry1",        PACKSIM_PIN_DRY1,            PIN_CONTACT,        NULL,   "dry",             "the first dry contact"},
    {"pin.dry2",        PACKSIM_PIN_DRY2,            PIN_CONTACT,        NULL,   "dry",             "the second dry contact"},
    {"pin.alert",       PACKSIM_PIN_AFE_ALERT,       PIN_AFE_ALERT,      NULL,   NULL,              "the AFE's alert output"},
    {"pin.afe_reset",   PACKSIM_PIN_AFE_RESET,       PIN_AFE_RESET,      NULL,   NULL,              "the AFE's reset input"},
    {"pin.afe_program", PACKSIM_PIN_AFE_PROGRAM,     PIN_AFE_PROGRAM,    NULL,   NULL,              "the AFE's programming voltage"},
    {"pin.afe_control", PACKSIM_PIN_AFE_CONTROL,     PIN_AFE_CONTROL,    NULL,   NULL,              "the AFE's control input"},
    {"pin.short",       PACKSIM_PIN_SHORT,           PIN_COMPARATOR,     NULL,   NULL,              "the MCU's comparator has tripped"},
    {"pin.chain_in",    PACKSIM_PIN_CHAIN_IN,        PIN_CHAIN_IN,       NULL,   NULL,              "the addressing wire from the pack before"},
    {"pin.chain_out",   PACKSIM_PIN_CHAIN_OUT,       PIN_CHAIN_OUT,      NULL,   NULL,              "the addressing wire to the pack after"},
    {"pin.upstream",    PACKSIM_PIN_UPSTREAM,        PIN_UPSTREAM,       NULL,   NULL,              "a link cable comes from a pack before"},
    {"pin.downstream",  PACKSIM_PIN_DOWNSTREAM,      PIN_DOWNSTREAM,     NULL,   NULL,              "a link cable goes on to a pack after"},
};

static const struct {
    bool moves_power;
    bool chatters;
} roles[PIN_ROLES] = {
    [PIN_CHARGE_GATE]    = {.moves_power = true},
    [PIN_DISCHARGE_GATE] = {.moves_power = true},
    [PIN_PRECHARGE_GATE] = {.moves_power = true},
    [PIN_LIMITER]        = {.moves_power = true},
    [PIN_HEATER]         = {.moves_power = true},
    [PIN_TRIP]           = {.moves_power = true},
    [PIN_BALANCER]       = {.moves_power = true},
    [PIN_BUZZER]         = {.chatters = true},
    [PIN_LIGHT]          = {.chatters = true},
    [PIN_AFE_ALERT]      = {.chatters = true},
    [PIN_CHAIN_OUT]      = {.chatters = true},
    [PIN_CHAIN_IN]       = {.chatters = true},
};
/* clang-format on */

const struct pin_table default_pins = {defaults, LENGTH_OF(defaults)};

const struct board_pin *board_pin_find(const struct pin_table *pins, const char *name)
{
    for (size_t i = 0; i < pins->count; i++) {
        if (strcmp(pins->items[i].name, name) == 0) {
            return &pins->items[i];
        }
    }
    return NULL;
}

const struct board_pin *board_pin_numbered(const struct pin_table *pins, int number)
{
    for (size_t i = 0; i < pins->count; i++) {
        if (pins->items[i].number == number) {
            return &pins->items[i];
        }
    }
    return NULL;
}

const struct board_pin *board_pin_next(const struct pin_table *pins, enum pin_role role,
                                       const struct board_pin *after)
{
    for (size_t i = after != NULL ? (size_t)(after - pins->items) + 1 : 0; i < pins->count; i++) {
        if (pins->items[i].role == role) {
            return &pins->items[i];
        }
    }
    return NULL;
}

const struct board_pin *board_pin_of(const struct pin_table *pins, enum pin_role role)
{
    return board_pin_next(pins, role, NULL);
}

bool pin_moves_power(const struct board_pin *pin)
{
    return roles[pin->role].moves_power;
}

bool pin_chatters(const struct board_pin *pin)
{
    return roles[pin->role].chatters;
}
