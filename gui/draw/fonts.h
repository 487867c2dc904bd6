/* Text from the system's fonts. Glyphs are placed to a quarter of a pixel, and digits all have one
 * width, so that a changing number stands still. */
#ifndef GUI_DRAW_FONTS_H
#define GUI_DRAW_FONTS_H

#include <stddef.h>

#include "gui/draw/canvas.h"
#include "sim/input/arena.h"
#include "sim/input/error.h"

enum font { FONT_BODY, FONT_SMALL, FONT_STRONG, FONT_HEADING, FONT_MONO, FONT_READOUT, FONTS };

struct fonts {
    struct arena arena;
    struct face *faces[FONTS];
    float scale;
};

/* Looks in the usual font folders, or only below $PACKSIM_FONTS. Close it whatever this returns. */
bool fonts_open(struct fonts *fonts, float scale, struct error *err);
void fonts_close(struct fonts *fonts);

/* Text is UTF-8, and len counts bytes. */
float font_width(struct fonts *fonts, enum font font, const char *text, size_t len);
/* How many bytes of whole characters fit. */
size_t font_fit(struct fonts *fonts, enum font font, const char *text, float width);
/* at is the left end, at half the height of a capital. */
void font_draw(struct fonts *fonts, enum font font, struct canvas *canvas, struct point at,
               const char *text, size_t len, uint32_t color);

#endif
