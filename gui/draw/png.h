/* Writes a part of a canvas as a PNG file. */
#ifndef GUI_DRAW_PNG_H
#define GUI_DRAW_PNG_H

#include "gui/draw/canvas.h"
#include "sim/input/error.h"

bool png_write(const struct canvas *canvas, struct rect part, const char *path, struct error *err);

#endif
