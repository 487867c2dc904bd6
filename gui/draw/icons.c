#include "gui/draw/icons.h"

#define MAX_POINTS 7

/* A line through the points; with no width, a filled triangle. */
struct stroke {
    float width;
    int count;
    struct point points[MAX_POINTS];
};

/* clang-format off */
static const struct stroke shapes[ICONS][3] = {
    [ICON_PLAY]    = {{0, 3, {{-3.5F, -4.5F}, {4.5F, 0}, {-3.5F, 4.5F}}}},
    [ICON_PAUSE]   = {{2.4F, 2, {{-2.5F, -3.5F}, {-2.5F, 3.5F}}}, {2.4F, 2, {{2.5F, -3.5F}, {2.5F, 3.5F}}}},
    [ICON_STEP]    = {{0, 3, {{-4.5F, -4.5F}, {2.5F, 0}, {-4.5F, 4.5F}}}, {1.8F, 2, {{3.5F, -3.7F}, {3.5F, 3.7F}}}},
    [ICON_DOWN]    = {{1.3F, 3, {{-3, -1.5F}, {0, 1.5F}, {3, -1.5F}}}},
    [ICON_UP]      = {{1.3F, 3, {{-3, 1.5F}, {0, -1.5F}, {3, 1.5F}}}},
    [ICON_TICK]    = {{1.7F, 3, {{-3.8F, 0.2F}, {-1.2F, 3}, {3.8F, -3}}}},
    [ICON_CROSS]   = {{1.5F, 2, {{-3, -3}, {3, 3}}}, {1.5F, 2, {{-3, 3}, {3, -3}}}},
    [ICON_PLUS]    = {{1.4F, 2, {{-3.5F, 0}, {3.5F, 0}}}, {1.4F, 2, {{0, -3.5F}, {0, 3.5F}}}},
    [ICON_DOT]     = {{5, 2, {{0, 0}, {0, 0}}}},
    [ICON_DASH]    = {{1.3F, 2, {{-2.5F, 0}, {2.5F, 0}}}},
    [ICON_RISE]    = {{1.3F, 4, {{-4.5F, 3.5F}, {0, 3.5F}, {0, -3.5F}, {4.5F, -3.5F}}}},
    [ICON_FALL]    = {{1.3F, 4, {{-4.5F, -3.5F}, {0, -3.5F}, {0, 3.5F}, {4.5F, 3.5F}}}},
    [ICON_WARNING] = {{1.2F, 4, {{0, -5}, {5.3F, 4.3F}, {-5.3F, 4.3F}, {0, -5}}}, {1.3F, 2, {{0, -1.2F}, {0, 0.6F}}},
                      {1.4F, 2, {{0, 2.6F}, {0, 2.6F}}}},
    [ICON_FOLDER]  = {{1.2F, 7, {{-5, 3.5F}, {-5, -4}, {-1.5F, -4}, {0, -2.5F}, {5, -2.5F}, {5, 3.5F}, {-5, 3.5F}}}},
    [ICON_BLEED]   = {{1.3F, 7, {{-6, 0}, {-4.5F, -3}, {-2.2F, 3}, {0, -3}, {2.2F, 3}, {4.5F, -3}, {6, 0}}}},
};
/* clang-format on */

static void draw_stroke(struct canvas *canvas, const struct stroke *stroke, struct point centre,
                        uint32_t color)
{
    struct point at[MAX_POINTS];
    for (int i = 0; i < MAX_POINTS; i++) {
        at[i] = (struct point){centre.x + stroke->points[i].x, centre.y + stroke->points[i].y};
    }
    if (stroke->count == 3 && stroke->width == 0) {
        draw_triangle(canvas, at[0], at[1], at[2], color);
        return;
    }
    for (int i = 1; i < stroke->count; i++) {
        draw_line(canvas, at[i - 1], at[i], stroke->width, color);
    }
}

void draw_icon(struct canvas *canvas, enum icon icon, struct point centre, uint32_t color)
{
    for (int i = 0; i < 3; i++) {
        draw_stroke(canvas, &shapes[icon][i], centre, color);
    }
}
