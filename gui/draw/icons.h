/* Small symbols, drawn rather than taken from a font that may lack them. */
#ifndef GUI_DRAW_ICONS_H
#define GUI_DRAW_ICONS_H

#include "gui/draw/canvas.h"

enum icon {
    ICON_NONE,
    ICON_PLAY,
    ICON_PAUSE,
    ICON_STEP,
    ICON_DOWN,
    ICON_UP,
    ICON_TICK,
    ICON_CROSS,
    ICON_PLUS,
    ICON_DOT,
    ICON_DASH,
    ICON_RISE,
    ICON_FALL,
    ICON_WARNING,
    ICON_FOLDER,
    ICON_BLEED,
    ICONS,
};

/* About 10 points across. */
void draw_icon(struct canvas *canvas, enum icon icon, struct point centre, uint32_t color);

#endif
