/* The voltages and currents that a pack asks an inverter to keep to. */
#ifndef FIRMWARE_INVERTER_LIMITS_H
#define FIRMWARE_INVERTER_LIMITS_H

#include "firmware/settings/settings.h"

/* Both currents are magnitudes. */
struct demands {
    int32_t charge_mv, discharge_mv;
    int32_t charge_ma, discharge_ma;
};

/* As set, with the defaults filled in. */
struct demands demands_configured(const struct settings *settings);

/* Now: inside the pack's own trip points, less under an alarm, and 0 in a stopped direction. */
struct bms;
struct demands demands_of(const struct bms *bms);
/* The same for any state, such as one that another pack has reported. */
struct state;
struct demands demands_for(const struct settings *settings, const struct state *state);

/* Logs a line if a healthy pack will ask for less current than the settings say. */
void demands_note_lowered(const struct settings *settings);

#endif
