#include "sim/inverter/readings.h"

#include <math.h>

/* clang-format off */
const struct reading_kind reading_kinds[NAMED_READINGS] = {
    [READING_CHARGE_VOLTAGE_LIMIT]    = {"charge_voltage_limit", MEASURE_VOLTAGE, "to charge up to"},
    [READING_CHARGE_CURRENT_LIMIT]    = {"charge_current_limit", MEASURE_CURRENT, "the most to charge with"},
    [READING_DISCHARGE_CURRENT_LIMIT] = {"discharge_current_limit", MEASURE_CURRENT, "the most to draw, as a magnitude"},
    [READING_DISCHARGE_VOLTAGE_LIMIT] = {"discharge_voltage_limit", MEASURE_VOLTAGE, "to discharge down to"},
    [READING_CHARGE_ALLOWED]          = {"charge_allowed", MEASURE_SWITCH, "off forbids charging"},
    [READING_DISCHARGE_ALLOWED]       = {"discharge_allowed", MEASURE_SWITCH, "off forbids discharging"},
    [READING_FORCE_CHARGE]            = {"force_charge", MEASURE_SWITCH, "the battery asks to be charged"},
    [READING_FULL_CHARGE_REQUEST]     = {"full_charge_request", MEASURE_SWITCH, "it asks for a full charge"},
    [READING_VOLTAGE]                 = {"voltage", MEASURE_VOLTAGE, "the battery's"},
    [READING_CURRENT]                 = {"current", MEASURE_CURRENT, "charge is positive"},
    [READING_SOC]                     = {"soc", MEASURE_PERCENT, "state of charge"},
    [READING_SOH]                     = {"soh", MEASURE_PERCENT, "state of health"},
    [READING_TEMPERATURE]             = {"temperature", MEASURE_CELSIUS, "the cells': mean or highest, by protocol"},
    [READING_BOARD_TEMPERATURE]       = {"board_temperature", MEASURE_CELSIUS, "the board's or the ambient"},
    [READING_CELL_VOLTAGE_MAX]        = {"cell_voltage_max", MEASURE_VOLTAGE, "the highest cell"},
    [READING_CELL_VOLTAGE_MIN]        = {"cell_voltage_min", MEASURE_VOLTAGE, "the lowest cell"},
    [READING_CAPACITY]                = {"capacity", MEASURE_CHARGE, "when full"},
    [READING_DESIGN_CAPACITY]         = {"design_capacity", MEASURE_CHARGE, "when new"},
    [READING_REMAINING_CAPACITY]      = {"remaining_capacity", MEASURE_CHARGE, "what is left"},
    [READING_CYCLES]                  = {"cycles", MEASURE_COUNT, "charge cycles"},
    [READING_CELLS_IN_SERIES]         = {"cells", MEASURE_COUNT, "in series"},
    [READING_MODULES]                 = {"modules", MEASURE_COUNT, "packs in parallel"},
    [READING_FIRMWARE]                = {"firmware", MEASURE_COUNT, "its version number"},
    [READING_WARNING]                 = {"warning", MEASURE_SWITCH, "any warning flag is set"},
    [READING_PROTECTION]              = {"protection", MEASURE_SWITCH, "any protection flag is set"},
};
/* clang-format on */

void readings_forget(struct readings *readings)
{
    for (int i = 0; i < READINGS; i++) {
        readings->of[i] = NAN;
    }
}

void readings_complete(struct readings *readings)
{
    double *of = readings->of;
    double sum_c = 0;
    int n_sensors = 0;
    for (int i = READING_CELL; i < READING_CELL + READING_CELLS; i++) {
        /* A place that the pack has no cell for reads 0. */
        const double cell_v = of[i] > 0 ? of[i] : NAN;
        of[READING_CELL_VOLTAGE_MAX] = fmax(of[READING_CELL_VOLTAGE_MAX], cell_v);
        of[READING_CELL_VOLTAGE_MIN] = fmin(of[READING_CELL_VOLTAGE_MIN], cell_v);
    }
    for (; n_sensors < READING_SENSORS && !isnan(of[READING_SENSOR + n_sensors]); n_sensors++) {
        sum_c += of[READING_SENSOR + n_sensors];
    }
    if (isnan(of[READING_TEMPERATURE]) && n_sensors > 0) {
        of[READING_TEMPERATURE] = sum_c / n_sensors;
    }
}
