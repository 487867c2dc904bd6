#include "gui/draw/png.h"

#include <SDL2/SDL_image.h>

#include "sim/files/output_file.h"

bool png_write(const struct canvas *canvas, struct rect part, const char *path, struct error *err)
{
    const struct box box = canvas_box(canvas, part);
    SDL_Surface *pixels = SDL_CreateRGBSurfaceWithFormatFrom(
        &canvas->pixels[box.y0 * canvas->stride + box.x0], box.x1 - box.x0, box.y1 - box.y0, 32,
        canvas->stride * 4, SDL_PIXELFORMAT_RGB888);
    SDL_Surface *opaque = SDL_ConvertSurfaceFormat(pixels, SDL_PIXELFORMAT_RGB24, 0);
    struct output_file file;
    bool ok = opaque != NULL ? output_open(&file, path, err)
                             : fail_in(err, path, "cannot be drawn: %s", SDL_GetError());
    if (ok && IMG_SavePNG_RW(opaque, SDL_RWFromFP(file.stream, SDL_FALSE), 1) != 0) {
        output_abandon(&file);
        ok = fail_in(err, path, "cannot be written: %s", IMG_GetError());
    }
    SDL_FreeSurface(opaque);
    SDL_FreeSurface(pixels);
    return ok && output_commit(&file, err);
}
