/* What the board shows and sounds: six lights, a strip, a buzzer and two dry contacts. */
#ifndef FIRMWARE_PANEL_PANEL_H
#define FIRMWARE_PANEL_PANEL_H

#include "firmware/panel/lights.h"

struct bms;

struct panel {
    struct light_row rows[N_SCENES];
    uint8_t dry_group[N_DRY_CONTACTS]; /* an enum group, or N_GROUPS */
    uint32_t beat;                     /* since the start, then round in a cycle of every pattern */
    uint32_t stop_beat;                /* since the board began to switch off */
    uint32_t strip;                    /* green, and red in the upper half */
};

bool panel_configure(struct bms *bms);
void panel_start(struct bms *bms);
/* Call every PANEL_BEAT_MS. */
void panel_beat(struct bms *bms);
/* Darkens the strip. */
void panel_sleep(struct bms *bms);

#endif
