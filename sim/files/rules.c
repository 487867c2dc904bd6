#include "sim/files/rules.h"

#include <assert.h>

/* clang-format off */
const struct rule rules[] = {
    {"cell_overvoltage",           MEASURE_VOLTAGE, TRIPS_ABOVE, WATCH_CELL,        PATHS_CHARGE,    HOST_CELL_OV,         false},
    {"cell_undervoltage",          MEASURE_VOLTAGE, TRIPS_BELOW, WATCH_CELL,        PATHS_DISCHARGE, HOST_CELL_UV,         false},
    {"pack_overvoltage",           MEASURE_VOLTAGE, TRIPS_ABOVE, WATCH_PACK,        PATHS_CHARGE,    HOST_PACK_OV,         false},
    {"pack_undervoltage",          MEASURE_VOLTAGE, TRIPS_BELOW, WATCH_PACK,        PATHS_DISCHARGE, HOST_PACK_UV,         false},
    {"cell_difference",            MEASURE_VOLTAGE, TRIPS_ABOVE, WATCH_DIFFERENCE,  PATHS_BOTH,      HOST_CELL_DIFFERENCE, false},
    {"charge_overtemperature",     MEASURE_CELSIUS, TRIPS_ABOVE, WATCH_CELL_NTC,    PATHS_CHARGE,    HOST_CHARGE_OT,       false},
    {"charge_undertemperature",    MEASURE_CELSIUS, TRIPS_BELOW, WATCH_CELL_NTC,    PATHS_CHARGE,    HOST_CHARGE_UT,       false},
    {"discharge_overtemperature",  MEASURE_CELSIUS, TRIPS_ABOVE, WATCH_CELL_NTC,    PATHS_DISCHARGE, HOST_DISCHARGE_OT,    false},
    {"discharge_undertemperature", MEASURE_CELSIUS, TRIPS_BELOW, WATCH_CELL_NTC,    PATHS_DISCHARGE, HOST_DISCHARGE_UT,    false},
    {"ambient_overtemperature",    MEASURE_CELSIUS, TRIPS_ABOVE, WATCH_AMBIENT_NTC, PATHS_BOTH,      HOST_AMBIENT_OT,      false},
    {"ambient_undertemperature",   MEASURE_CELSIUS, TRIPS_BELOW, WATCH_AMBIENT_NTC, PATHS_BOTH,      HOST_AMBIENT_UT,      false},
    {"fet_overtemperature",        MEASURE_CELSIUS, TRIPS_ABOVE, WATCH_FET_NTC,     PATHS_BOTH,      HOST_FET_OT,          false},
    {"charge_overcurrent",         MEASURE_CURRENT, TRIPS_ABOVE, WATCH_CURRENT,     PATHS_CHARGE,    HOST_CHARGE_OC,       false},
    {"charge_overcurrent_2",       MEASURE_CURRENT, TRIPS_ABOVE, WATCH_CURRENT,     PATHS_CHARGE,    HOST_CHARGE_OC_2,     false},
    {"discharge_overcurrent",      MEASURE_CURRENT, TRIPS_ABOVE, WATCH_CURRENT,     PATHS_DISCHARGE, HOST_DISCHARGE_OC,    false},
    {"discharge_overcurrent_2",    MEASURE_CURRENT, TRIPS_ABOVE, WATCH_CURRENT,     PATHS_DISCHARGE, HOST_DISCHARGE_OC_2,  false},
    {"short_circuit",              MEASURE_CURRENT, TRIPS_ABOVE, WATCH_CURRENT,     PATHS_DISCHARGE, HOST_SHORT_CIRCUIT,   true},
    {"low_soc",                    MEASURE_PERCENT, TRIPS_BELOW, WATCH_SOC,         PATHS_DISCHARGE, HOST_LOW_SOC,         false},
    {0},
};
/* clang-format on */
_Static_assert(sizeof rules / sizeof rules[0] == HOST_RULES + 1, "each rule has a bit of its own");

const char *const rule_levels[] = {"alarm", "protection", NULL};

const struct rule *rule_of_host_bit(enum host_rule bit)
{
    const struct rule *rule = rules;
    while (rule->name != NULL && rule->host_bit != bit) {
        rule++;
    }
    assert(rule->name != NULL);
    return rule;
}
