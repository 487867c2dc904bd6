#include "sim/files/rules.h"

const struct rule rules[] = {
    {"cell_overvoltage", MEASURE_VOLTAGE, TRIPS_ABOVE},
    {"cell_undervoltage", MEASURE_VOLTAGE, TRIPS_BELOW},
    {"pack_overvoltage", MEASURE_VOLTAGE, TRIPS_ABOVE},
    {"pack_undervoltage", MEASURE_VOLTAGE, TRIPS_BELOW},
    {"cell_difference", MEASURE_VOLTAGE, TRIPS_ABOVE},
    {"charge_overtemperature", MEASURE_CELSIUS, TRIPS_ABOVE},
    {"charge_undertemperature", MEASURE_CELSIUS, TRIPS_BELOW},
    {"discharge_overtemperature", MEASURE_CELSIUS, TRIPS_ABOVE},
    {"discharge_undertemperature", MEASURE_CELSIUS, TRIPS_BELOW},
    {"ambient_overtemperature", MEASURE_CELSIUS, TRIPS_ABOVE},
    {"ambient_undertemperature", MEASURE_CELSIUS, TRIPS_BELOW},
    {"fet_overtemperature", MEASURE_CELSIUS, TRIPS_ABOVE},
    {"charge_overcurrent", MEASURE_CURRENT, TRIPS_ABOVE},
    {"charge_overcurrent_2", MEASURE_CURRENT, TRIPS_ABOVE},
    {"discharge_overcurrent", MEASURE_CURRENT, TRIPS_ABOVE},
    {"discharge_overcurrent_2", MEASURE_CURRENT, TRIPS_ABOVE},
    {"short_circuit", MEASURE_CURRENT, TRIPS_ABOVE},
    {"low_soc", MEASURE_PERCENT, TRIPS_BELOW},
    {NULL, MEASURE_COUNT, TRIPS_ABOVE},
};

const char *const rule_levels[] = {"alarm", "protection", NULL};
