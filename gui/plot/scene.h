/* What the parts of the plot share while one frame is drawn. */
#ifndef GUI_PLOT_SCENE_H
#define GUI_PLOT_SCENE_H

#include "gui/plot/plot.h"
#include "gui/ui/format.h"

#define LEGEND_W 164.0F
#define SCALE_W  44.0F

struct scene {
    struct ui *ui;
    struct plot *plot;
    const struct live *live;
    struct rect field; /* of all the lanes, without legends and scales */
    int64_t tick_ns;
    int64_t hover_ns; /* or NO_CURSOR */
};

static inline float scene_x(const struct scene *scene, int64_t time_ns)
{
    const double share = (double)(time_ns - scene->plot->from_ns) / (double)scene->plot->span_ns;
    return scene->field.x + (float)fmin(fmax(share, -1), 2) * scene->field.w;
}

static inline int64_t scene_time_ns(const struct scene *scene, float x)
{
    const double share = clamp((x - scene->field.x) / scene->field.w, 0, 1);
    return scene->plot->from_ns + llround(share * (double)scene->plot->span_ns);
}

struct lane {
    int channels[PLOT_MAX_TRACES];
    size_t count;
    bool is_logic;
    size_t first_number; /* of its traces, which count from 0 over the analog lanes */
    struct rect field;
};

void lanes_draw(const struct scene *scene);
void lane_draw_traces(const struct scene *scene, const struct lane *lane);
uint32_t trace_color(const struct lane *lane, size_t index);
/* A trace's number on its colour, in the legend and at its end. */
void trace_draw_tag(struct ui *ui, const struct lane *lane, size_t index, struct point centre);

#endif
