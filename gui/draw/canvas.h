/* Antialiased drawing into memory. Coordinates are in points, which scale turns into pixels, so a
 * window and a screenshot come out alike and need no graphics driver. */
#ifndef GUI_DRAW_CANVAS_H
#define GUI_DRAW_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

#include "gui/draw/rect.h"

/* Pixels from x0, y0 up to but without x1, y1. */
struct box {
    int x0, y0, x1, y1;
};

/* Pixels and colours are 0xRRGGBB. */
struct canvas {
    uint32_t *pixels;
    int width, height, stride;
    float scale;
    struct box clip;
};

/* The pixels that r covers, inside the clip. */
struct box canvas_box(const struct canvas *canvas, struct rect r);
/* Narrows the clip. Assign what it returns to canvas->clip to undo that. */
struct box canvas_clip(struct canvas *canvas, struct rect r);

/* weight runs from 0, all from, to 256, all to. */
static inline uint32_t color_blend(uint32_t from, uint32_t to, uint32_t weight)
{
    const uint32_t outer = (from & 0xFF00FF) * (256 - weight) + (to & 0xFF00FF) * weight;
    const uint32_t green = (from & 0xFF00) * (256 - weight) + (to & 0xFF00) * weight;
    return (outer >> 8 & 0xFF00FF) | (green >> 8 & 0xFF00);
}

void draw_fill(struct canvas *canvas, struct rect r, uint32_t color);
void draw_tint(struct canvas *canvas, struct rect r, uint32_t color, float opacity);
/* Hairlines, on whole pixels. */
void draw_hline(struct canvas *canvas, float x, float y, float w, uint32_t color);
void draw_vline(struct canvas *canvas, float x, float y, float h, uint32_t color);
void draw_dashes(struct canvas *canvas, float x, float y, float w, float dash, uint32_t color);
void draw_rounded(struct canvas *canvas, struct rect r, float radius, uint32_t color);
void draw_outlined(struct canvas *canvas, struct rect r, float radius, uint32_t fill,
                   uint32_t edge);
void draw_disc(struct canvas *canvas, struct point centre, float radius, uint32_t color);
void draw_line(struct canvas *canvas, struct point a, struct point b, float width, uint32_t color);
void draw_triangle(struct canvas *canvas, struct point a, struct point b, struct point c,
                   uint32_t color);
/* One column of a trace. Its arguments are in pixels, and the ends may be fractions. */
void draw_column(struct canvas *canvas, int x, float top, float bottom, uint32_t color,
                 float opacity);

#endif
