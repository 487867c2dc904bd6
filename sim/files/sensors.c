#include "sim/files/sensors.h"

#include "sim/input/arena.h"

/* clang-format off */
static const struct board_sensor defaults[] = {
    {"1",       .place = SENSOR_ON_CELL},
    {"2",       .place = SENSOR_ON_CELL},
    {"3",       .place = SENSOR_ON_CELL},
    {"4",       .place = SENSOR_ON_CELL},
    {"5",       .place = SENSOR_ON_CELL},
    {"6",       .place = SENSOR_ON_CELL},
    {"7",       .place = SENSOR_ON_CELL},
    {"8",       .place = SENSOR_ON_CELL},
    {"ambient", .place = SENSOR_IN_AIR},
    {"fet",     .place = SENSOR_ON_FETS},
};
/* clang-format on */
_Static_assert(LENGTH_OF(defaults) <= BOARD_MAX_SENSORS, "a bench has room for them all");

const struct sensor_table default_sensors = {defaults, LENGTH_OF(defaults)};

const struct board_sensor *board_sensor_at(const struct sensor_table *sensors,
                                           enum sensor_place place)
{
    for (int i = sensors->count - 1; i >= 0; i--) {
        if (sensors->items[i].place == place && sensor_is_fitted(&sensors->items[i])) {
            return &sensors->items[i];
        }
    }
    return NULL;
}
