/* The flash patterns, and a row of a board's table of lights. */
#ifndef FIRMWARE_PANEL_LIGHTS_H
#define FIRMWARE_PANEL_LIGHTS_H

#include "firmware/settings/settings.h"

#define PANEL_BEAT_MS 50U
#define BEATS(ms)     ((ms) / PANEL_BEAT_MS)
#define N_BAR_LIGHTS  4U

/* The last two are for a bar: the SOC, and the same with its top light flashing. */
enum pattern {
    PATTERN_OFF,
    PATTERN_ON,
    PATTERN_F1,
    PATTERN_F2,
    PATTERN_F3,
    PATTERN_SOC,
    PATTERN_RISE
};

/* Each is an enum pattern. */
struct light_row {
    uint8_t run;
    uint8_t alarm;
    uint8_t bar;
};

/* Reads "RUN ALARM BAR", such as "on f2 rise". Empty text is all off. */
bool lights_parse(const char *text, struct light_row *row);
bool lights_lit(enum pattern pattern, uint32_t beat);
/* A bit for each lit light of a bar of n_lights, from the lowest. */
uint32_t lights_bar(enum pattern pattern, uint32_t beat, int32_t soc_permille, uint32_t n_lights);

#endif
