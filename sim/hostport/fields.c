#include "sim/hostport/fields.h"

#include <stdio.h>
#include <string.h>

#include "sim/files/sensors.h"

_Static_assert(HOST_NTCS == BOARD_MAX_CELL_NTCS, "NTC fields are numbered as a board's sensors");

/* clang-format off */
const struct field_family field_families[] = {
    {"voltage",                  FIELD_VOLTAGE,          MEASURE_VOLTAGE, "the pack's"},
    {"terminal.voltage",         FIELD_TERMINAL_VOLTAGE, MEASURE_VOLTAGE, "outside the FETs"},
    {"current",                  FIELD_CURRENT,          MEASURE_CURRENT, "charge is positive"},
    {"soc",                      FIELD_SOC,              MEASURE_PERCENT, "state of charge"},
    {"soh",                      FIELD_SOH,              MEASURE_PERCENT, "state of health"},
    {"cycles",                   FIELD_CYCLES,           MEASURE_COUNT,   "cycles counted"},
    {"capacity.remaining",       FIELD_REMAINING,        MEASURE_CHARGE,  "the charge left"},
    {"capacity.full",            FIELD_FULL,             MEASURE_CHARGE,  "as learned"},
    {"capacity.rated",           FIELD_RATED,            MEASURE_CHARGE,  "as configured"},
    {"limit.charge",             FIELD_CHARGE_LIMIT,     MEASURE_CURRENT, "asked of the charger"},
    {"limit.discharge",          FIELD_DISCHARGE_LIMIT,  MEASURE_CURRENT, "asked of the load, a magnitude"},
    {"cells",                    FIELD_CELLS,            MEASURE_COUNT,   "cells in series"},
    {"ntcs",                     FIELD_NTCS,             MEASURE_COUNT,   "thermistors on the cells"},
    {"cell.N.voltage",           FIELD_CELL_MAX,         MEASURE_VOLTAGE, "a cell"},
    {"balance.N",                FIELD_BALANCE_MAX,      MEASURE_SWITCH,  "the cell is being balanced"},
    {"ntc.N.temperature",        FIELD_NTC,              MEASURE_CELSIUS, "a thermistor; N may also be ambient or fet"},
    {"fet.charge",               FIELD_CHARGE_FET,       MEASURE_SWITCH,  "the charge FET is closed"},
    {"fet.discharge",            FIELD_DISCHARGE_FET,    MEASURE_SWITCH,  "the discharge FET is closed"},
    {"fet.limiter",              FIELD_LIMITER,          MEASURE_SWITCH,  "the charge limiter is on"},
    {"heater",                   FIELD_HEATER,           MEASURE_SWITCH,  "the heater is on"},
    {"mode.charge",              FIELD_CHARGING,         MEASURE_SWITCH,  "it is charging"},
    {"mode.discharge",           FIELD_DISCHARGING,      MEASURE_SWITCH,  "it is discharging"},
    {"fet.precharge",            FIELD_PRECHARGE,        MEASURE_SWITCH,  "it is precharging"},
    {"charger",                  FIELD_CHARGER,          MEASURE_SWITCH,  "it sees a charger"},
    {"held.charge",              FIELD_CHARGE_HELD,      MEASURE_SWITCH,  "the host holds the charge FET open"},
    {"held.discharge",           FIELD_DISCHARGE_HELD,   MEASURE_SWITCH,  "the host holds the discharge FET open"},
    {"mode.off",                 FIELD_OFF,              MEASURE_SWITCH,  "it is switched off"},
    {"mode.standby",             FIELD_STANDBY,          MEASURE_SWITCH,  "it is neither charging nor discharging"},
    {"alarm.RULE",               FIELD_ALARM,            MEASURE_SWITCH,  "the rule's alarm is raised"},
    {"protection.RULE",          FIELD_PROTECTION,       MEASURE_SWITCH,  "the rule's protection has tripped"},
    {"lock.RULE",                FIELD_LOCK,             MEASURE_SWITCH,  "the rule has stopped retrying"},
    {"fault.settings",           FIELD_FAULT_SETTINGS,           MEASURE_SWITCH, "its settings are unusable"},
    {"fault.afe",                FIELD_FAULT_AFE,                MEASURE_SWITCH, "the AFE has failed"},
    {"fault.cell_sense",         FIELD_FAULT_CELL_SENSE,         MEASURE_SWITCH, "a sense wire is open"},
    {"fault.ntc",                FIELD_FAULT_NTC,                MEASURE_SWITCH, "a thermistor has failed"},
    {"fault.precharge_short",    FIELD_FAULT_PRECHARGE_SHORT,    MEASURE_SWITCH, "precharge met a short"},
    {"fault.precharge_abnormal", FIELD_FAULT_PRECHARGE_ABNORMAL, MEASURE_SWITCH, "precharge did not finish"},
    {"fault.charge_fet",         FIELD_FAULT_CHARGE_FET,         MEASURE_SWITCH, "the charge FET ignores its gate"},
    {"fault.discharge_fet",      FIELD_FAULT_DISCHARGE_FET,      MEASURE_SWITCH, "the discharge FET ignores its gate"},
    {"fault.current_sensor",     FIELD_FAULT_CURRENT_SENSOR,     MEASURE_SWITCH, "the current sensor has failed"},
    {"fault.second_level",       FIELD_FAULT_SECOND_LEVEL,       MEASURE_SWITCH, "the second-level trip has fired"},
    {"fault.aerosol",            FIELD_FAULT_AEROSOL,            MEASURE_SWITCH, "the extinguisher has fired"},
    {"fault.storage",            FIELD_FAULT_STORAGE,            MEASURE_SWITCH, "its non-volatile memory has failed"},
    {"fault.cell",               FIELD_FAULT_CELL,               MEASURE_SWITCH, "a cell has failed"},
    {NULL, HOST_FIELDS, MEASURE_COUNT, NULL},
};
/* clang-format on */

const struct field_family *field_family_of(int field)
{
    const struct field_family *family = field_families;
    while (family[1].first <= field) {
        family++;
    }
    return family;
}

bool field_follows_terminals(int field)
{
    return field == FIELD_TERMINAL_VOLTAGE || field == FIELD_PRECHARGE ||
           field == FIELD_FAULT_PRECHARGE_SHORT || field == FIELD_FAULT_PRECHARGE_ABNORMAL;
}

struct field_name field_name(int field)
{
    const struct field_family *family = field_family_of(field);
    const int index = field - family->first;
    const char *variable = family->name + strcspn(family->name, "NR");
    char number[16];
    snprintf(number, sizeof number, "%d", index - 1);
    const char *place = *variable == '\0'            ? ""
                        : *variable == 'R'           ? rule_of_host_bit((enum host_rule)index)->name
                        : family->first == FIELD_NTC ? default_sensors.items[index].name
                        : index == 0                 ? "max"
                        : index == 1                 ? "min"
                                                     : number;
    struct field_name name;
    snprintf(name.text, sizeof name.text, "%.*s%s%s", (int)(variable - family->name), family->name,
             place, variable + strcspn(variable, "."));
    return name;
}
