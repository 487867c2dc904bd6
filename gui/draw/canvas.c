#include "gui/draw/canvas.h"

#include <string.h>

static int clamp_pixel(float value, int low, int high)
{
    return (int)(clamp(value, (float)low, (float)high) + 0.5F);
}

static struct box clipped(const struct canvas *canvas, float x0, float y0, float x1, float y1)
{
    const struct box clip = canvas->clip;
    return (struct box){clamp_pixel(x0, clip.x0, clip.x1), clamp_pixel(y0, clip.y0, clip.y1),
                        clamp_pixel(x1, clip.x0, clip.x1), clamp_pixel(y1, clip.y0, clip.y1)};
}

struct box canvas_box(const struct canvas *canvas, struct rect r)
{
    const float scale = canvas->scale;
    return clipped(canvas, r.x * scale, r.y * scale, (r.x + r.w) * scale, (r.y + r.h) * scale);
}

struct box canvas_clip(struct canvas *canvas, struct rect r)
{
    const struct box before = canvas->clip;
    canvas->clip = canvas_box(canvas, r);
    return before;
}

static void cover(struct canvas *canvas, int x, int y, uint32_t color, float coverage)
{
    uint32_t *pixel = &canvas->pixels[y * canvas->stride + x];
    *pixel = color_blend(*pixel, color, (uint32_t)(clamp(coverage, 0, 1) * 256));
}

static void fill_box(struct canvas *canvas, struct box box, uint32_t color)
{
    if (box.x0 >= box.x1 || box.y0 >= box.y1) {
        return;
    }
    uint32_t *first = &canvas->pixels[box.y0 * canvas->stride + box.x0];
    for (int x = 0; x < box.x1 - box.x0; x++) {
        first[x] = color;
    }
    for (int y = 1; y < box.y1 - box.y0; y++) {
        memcpy(first + y * canvas->stride, first, (size_t)(box.x1 - box.x0) * sizeof *first);
    }
}

void draw_fill(struct canvas *canvas, struct rect r, uint32_t color)
{
    fill_box(canvas, canvas_box(canvas, r), color);
}

void draw_tint(struct canvas *canvas, struct rect r, uint32_t color, float opacity)
{
    const struct box box = canvas_box(canvas, r);
    const uint32_t weight = (uint32_t)(opacity * 256);
    for (int y = box.y0; y < box.y1; y++) {
        uint32_t *row = &canvas->pixels[y * canvas->stride];
        for (int x = box.x0; x < box.x1; x++) {
            row[x] = color_blend(row[x], color, weight);
        }
    }
}

static float hairline(const struct canvas *canvas)
{
    return fmaxf(1, floorf(canvas->scale)) / canvas->scale;
}

void draw_hline(struct canvas *canvas, float x, float y, float w, uint32_t color)
{
    draw_fill(canvas, (struct rect){x, y, w, hairline(canvas)}, color);
}

void draw_vline(struct canvas *canvas, float x, float y, float h, uint32_t color)
{
    draw_fill(canvas, (struct rect){x, y, hairline(canvas), h}, color);
}

void draw_dashes(struct canvas *canvas, float x, float y, float w, float dash, uint32_t color)
{
    const float period = dash + 3;
    for (int i = 0; (float)i * period < w; i++) {
        draw_hline(canvas, x + (float)i * period, y, fminf(dash, w - (float)i * period), color);
    }
}

static void draw_corner(struct canvas *canvas, struct box box, struct point centre, float radius,
                        uint32_t color)
{
    for (int y = box.y0; y < box.y1; y++) {
        for (int x = box.x0; x < box.x1; x++) {
            const float dx = (float)x + 0.5F - centre.x;
            const float dy = (float)y + 0.5F - centre.y;
            cover(canvas, x, y, color, radius + 0.5F - sqrtf(dx * dx + dy * dy));
        }
    }
}

void draw_rounded(struct canvas *canvas, struct rect r, float radius, uint32_t color)
{
    const float scale = canvas->scale;
    const float x0 = roundf(r.x * scale);
    const float y0 = roundf(r.y * scale);
    const float x1 = roundf((r.x + r.w) * scale);
    const float y1 = roundf((r.y + r.h) * scale);
    const float k = floorf(fminf(radius * scale, fminf(x1 - x0, y1 - y0) / 2));
    fill_box(canvas, clipped(canvas, x0 + k, y0, x1 - k, y0 + k), color);
    fill_box(canvas, clipped(canvas, x0, y0 + k, x1, y1 - k), color);
    fill_box(canvas, clipped(canvas, x0 + k, y1 - k, x1 - k, y1), color);
    for (int corner = 0; corner < 4; corner++) {
        const float x = corner % 2 == 0 ? x0 : x1 - k;
        const float y = corner < 2 ? y0 : y1 - k;
        const struct point centre = {corner % 2 == 0 ? x + k : x, corner < 2 ? y + k : y};
        draw_corner(canvas, clipped(canvas, x, y, x + k, y + k), centre, k, color);
    }
}

void draw_outlined(struct canvas *canvas, struct rect r, float radius, uint32_t fill, uint32_t edge)
{
    const float line = hairline(canvas);
    draw_rounded(canvas, r, radius, edge);
    draw_rounded(canvas, inset(r, line, line), fmaxf(0, radius - line), fill);
}

void draw_disc(struct canvas *canvas, struct point centre, float radius, uint32_t color)
{
    draw_line(canvas, centre, centre, 2 * radius, color);
}

static struct point in_pixels(const struct canvas *canvas, struct point p)
{
    return (struct point){p.x * canvas->scale, p.y * canvas->scale};
}

void draw_line(struct canvas *canvas, struct point a, struct point b, float width, uint32_t color)
{
    a = in_pixels(canvas, a);
    b = in_pixels(canvas, b);
    const float reach = width * canvas->scale / 2 + 0.5F;
    const struct box box = clipped(canvas, fminf(a.x, b.x) - reach, fminf(a.y, b.y) - reach,
                                   fmaxf(a.x, b.x) + reach, fmaxf(a.y, b.y) + reach);
    const struct point along = {b.x - a.x, b.y - a.y};
    const float square = fmaxf(along.x * along.x + along.y * along.y, 1e-6F);
    for (int y = box.y0; y < box.y1; y++) {
        for (int x = box.x0; x < box.x1; x++) {
            const struct point p = {(float)x + 0.5F - a.x, (float)y + 0.5F - a.y};
            const float share = clamp((p.x * along.x + p.y * along.y) / square, 0, 1);
            const struct point off = {p.x - share * along.x, p.y - share * along.y};
            cover(canvas, x, y, color, reach - sqrtf(off.x * off.x + off.y * off.y));
        }
    }
}

/* The distance of p from the line through a and b, with a sign for its side. */
static float side_of(struct point a, struct point b, struct point p)
{
    const struct point along = {b.x - a.x, b.y - a.y};
    return (along.x * (p.y - a.y) - along.y * (p.x - a.x)) /
           sqrtf(along.x * along.x + along.y * along.y);
}

void draw_triangle(struct canvas *canvas, struct point a, struct point b, struct point c,
                   uint32_t color)
{
    a = in_pixels(canvas, a);
    b = in_pixels(canvas, b);
    c = in_pixels(canvas, c);
    const float turn = side_of(a, b, c) > 0 ? 1 : -1;
    const struct box box =
        clipped(canvas, fminf(a.x, fminf(b.x, c.x)) - 1, fminf(a.y, fminf(b.y, c.y)) - 1,
                fmaxf(a.x, fmaxf(b.x, c.x)) + 1, fmaxf(a.y, fmaxf(b.y, c.y)) + 1);
    for (int y = box.y0; y < box.y1; y++) {
        for (int x = box.x0; x < box.x1; x++) {
            const struct point p = {(float)x + 0.5F, (float)y + 0.5F};
            const float inside = fminf(turn * side_of(a, b, p),
                                       fminf(turn * side_of(b, c, p), turn * side_of(c, a, p)));
            cover(canvas, x, y, color, inside + 0.5F);
        }
    }
}

void draw_column(struct canvas *canvas, int x, float top, float bottom, uint32_t color,
                 float opacity)
{
    const struct box clip = canvas->clip;
    if (x < clip.x0 || x >= clip.x1) {
        return;
    }
    top = clamp(top, (float)clip.y0, (float)clip.y1);
    bottom = clamp(bottom, (float)clip.y0, (float)clip.y1);
    for (int y = (int)top; (float)y < bottom; y++) {
        const float covered = clamp(bottom - (float)y, 0, 1) - clamp(top - (float)y, 0, 1);
        cover(canvas, x, y, color, opacity * covered);
    }
}
