/* A board's thermistors: where each sits, and what reads it. A sensor is known by its index. */
#ifndef SIM_FILES_SENSORS_H
#define SIM_FILES_SENSORS_H

#include <stdbool.h>

#define BOARD_MAX_CELL_NTCS 8
#define BOARD_MAX_SENSORS   (BOARD_MAX_CELL_NTCS + 2)

enum sensor_place { SENSOR_ON_CELL, SENSOR_IN_AIR, SENSOR_ON_FETS };

enum ntc_reader { NTC_NOT_FITTED, NTC_ON_AFE, NTC_ON_ADC };

struct board_sensor {
    const char *name; /* the N of its signal ntc.N.temperature, and of its key wiring.ntc.N */
    enum sensor_place place;
    int cell; /* from 0, for one that is fitted on a cell */
    enum ntc_reader reader;
    int channel; /* of its reader */
};

struct sensor_table {
    const struct board_sensor *items;
    int count;
};

/* Every board's table opens with these, fitted or not: "1" to "8" on cells, "ambient" and "fet".
 * The host protocols report them in this order, and a seed draws their errors in it. */
extern const struct sensor_table default_sensors;

static inline bool sensor_is_fitted(const struct board_sensor *sensor)
{
    return sensor->reader != NTC_NOT_FITTED;
}

/* The last that is fitted at this place, or NULL. */
const struct board_sensor *board_sensor_at(const struct sensor_table *sensors,
                                           enum sensor_place place);

#endif
