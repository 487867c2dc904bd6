/* Rectangles, and laying out by cutting pieces off them. */
#ifndef GUI_DRAW_RECT_H
#define GUI_DRAW_RECT_H

#include <math.h>
#include <stdbool.h>

struct point {
    float x, y;
};

struct rect {
    float x, y, w, h;
};

static inline float clamp(float value, float low, float high)
{
    return value > high ? high : value > low ? value : low;
}

static inline struct rect cut_left(struct rect *r, float w)
{
    w = clamp(w, 0, r->w);
    r->x += w;
    r->w -= w;
    return (struct rect){r->x - w, r->y, w, r->h};
}

static inline struct rect cut_right(struct rect *r, float w)
{
    w = clamp(w, 0, r->w);
    r->w -= w;
    return (struct rect){r->x + r->w, r->y, w, r->h};
}

static inline struct rect cut_top(struct rect *r, float h)
{
    h = clamp(h, 0, r->h);
    r->y += h;
    r->h -= h;
    return (struct rect){r->x, r->y - h, r->w, h};
}

static inline struct rect cut_bottom(struct rect *r, float h)
{
    h = clamp(h, 0, r->h);
    r->h -= h;
    return (struct rect){r->x, r->y + r->h, r->w, h};
}

static inline struct rect inset(struct rect r, float x, float y)
{
    return (struct rect){r.x + x, r.y + y, fmaxf(0, r.w - 2 * x), fmaxf(0, r.h - 2 * y)};
}

static inline struct point centre_of(struct rect r)
{
    return (struct point){r.x + r.w / 2, r.y + r.h / 2};
}

static inline struct rect around(struct point centre, float w, float h)
{
    return (struct rect){centre.x - w / 2, centre.y - h / 2, w, h};
}

static inline bool overlap(struct rect a, struct rect b)
{
    return a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
}

static inline bool contains(struct rect r, struct point p)
{
    return p.x >= r.x && p.x < r.x + r.w && p.y >= r.y && p.y < r.y + r.h;
}

#endif
