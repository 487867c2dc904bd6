/* What a battery tells an inverter, whatever the protocol. Values are SI, and NaN is not told. */
#ifndef SIM_INVERTER_READINGS_H
#define SIM_INVERTER_READINGS_H

#include "sim/input/units.h"

#define READING_CELLS   16
#define READING_SENSORS 4

enum reading {
    READING_CHARGE_VOLTAGE_LIMIT,
    READING_CHARGE_CURRENT_LIMIT,
    READING_DISCHARGE_CURRENT_LIMIT,
    READING_DISCHARGE_VOLTAGE_LIMIT,
    READING_CHARGE_ALLOWED,
    READING_DISCHARGE_ALLOWED,
    READING_FORCE_CHARGE,
    READING_FULL_CHARGE_REQUEST,
    READING_VOLTAGE,
    READING_CURRENT,
    READING_SOC,
    READING_SOH,
    READING_TEMPERATURE,
    READING_BOARD_TEMPERATURE,
    READING_CELL_VOLTAGE_MAX,
    READING_CELL_VOLTAGE_MIN,
    READING_CAPACITY,
    READING_DESIGN_CAPACITY,
    READING_REMAINING_CAPACITY,
    READING_CYCLES,
    READING_CELLS_IN_SERIES,
    READING_MODULES,
    READING_FIRMWARE,
    READING_WARNING,
    READING_PROTECTION,
    NAMED_READINGS,
    /* These reach a scenario as their extremes and their mean. */
    READING_CELL = NAMED_READINGS,
    READING_SENSOR = READING_CELL + READING_CELLS,
    READINGS = READING_SENSOR + READING_SENSORS,
};

struct readings {
    double of[READINGS];
};

struct reading_kind {
    const char *name; /* after "inverter.", and of the DBC signal that gives it */
    enum measure measure;
    const char *summary;
};

extern const struct reading_kind reading_kinds[NAMED_READINGS];

void readings_forget(struct readings *readings);
/* Works out the extremes and the mean temperature from the cells and sensors, where they lack. */
void readings_complete(struct readings *readings);

#endif
