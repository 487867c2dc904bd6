#include "sim/hardware/case/undriven_ntcs.h"

#include <string.h>

#define ROOM_C 25.0

static bool is_about(const char *figure, enum sensor_place place)
{
    const bool of_fets = strstr(figure, "fet_") != NULL;
    const bool of_ambient = strstr(figure, "ambient_") != NULL;
    return place == SENSOR_ON_FETS  ? of_fets
           : place == SENSOR_IN_AIR ? of_ambient || name_is_within(figure, "balance")
                                    : !of_fets && !of_ambient;
}

struct undriven_ntcs undriven_ntcs_of(const struct board *board)
{
    const struct figures *figures = &board->figures;
    const double error_k = figures_value(figures, "accuracy.temperature");
    struct undriven_ntcs ntcs = {.sensors = &board->sensors};
    for (int slot = 0; slot < board->sensors.count; slot++) {
        const struct board_sensor *sensor = &board->sensors.items[slot];
        ntcs.low_c[slot] = -INFINITY;
        ntcs.high_c[slot] = INFINITY;
        for (size_t i = 0; sensor->reader == NTC_ON_ADC && i < figures->count; i++) {
            const struct figure *figure = &figures->items[i];
            if (figure->measure != MEASURE_CELSIUS || !is_about(figure->name, sensor->place)) {
                continue;
            }
            if (figure->value < ROOM_C) {
                ntcs.low_c[slot] = fmax(ntcs.low_c[slot], figure->value + error_k);
            } else {
                ntcs.high_c[slot] = fmin(ntcs.high_c[slot], figure->value - error_k);
            }
        }
    }
    return ntcs;
}

bool undriven_ntc_is_idle_at(const struct undriven_ntcs *ntcs, int slot, double celsius,
                             struct error *why)
{
    const bool matters = celsius < ntcs->low_c[slot] || celsius > ntcs->high_c[slot];
    return !matters || fail_with(why, NTC_IS_ON_ADC ", and it should be at %.0f C",
                                 ntcs->sensors->items[slot].name, celsius);
}

bool undriven_ntcs_are_idle(const struct undriven_ntcs *ntcs, const struct bench *bench,
                            struct error *why)
{
    for (int slot = 0; slot < ntcs->sensors->count; slot++) {
        if (!undriven_ntc_is_idle_at(ntcs, slot, thermistor_celsius(&bench->ntcs, slot), why)) {
            return false;
        }
    }
    return true;
}
