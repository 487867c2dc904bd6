/* What every driver works out from the settings. A false result comes with a log line. */
#ifndef FIRMWARE_FRONTEND_PLANNING_H
#define FIRMWARE_FRONTEND_PLANNING_H

#include <stddef.h>

#include "firmware/settings/settings.h"

/* Whether every overcurrent limit can be measured within this range. */
bool plan_check_shunt(const struct settings *settings, int32_t range_uv);
int32_t plan_short_circuit_uv(const struct settings *settings);
/* The index of the threshold that is nearest to the short circuit's. */
uint8_t plan_nearest_threshold(const struct settings *settings, const int16_t *thresholds_mv,
                               size_t count);
/* Says so in the log if the comparator falls well short of the settings. */
void plan_note_rounding(const struct settings *settings, int32_t threshold_uv,
                        int32_t longest_delay_us);
/* For a chip whose own comparator cuts a short: logs if it has no say in the discharge gate. */
void plan_note_gate(const struct settings *settings);

/* Finds which NTC is on each of the chip's pins, or N_NTCS. False if one is on another pin. */
bool plan_ntcs(const struct settings *settings, const char *const *pins, size_t n_pins,
               uint8_t *ntc_on_pin);

#endif
