#include "sim/record/chart.h"

#include "sim/record/markup.h"
#include "sim/record/trace.h"

#define WIDTH         900
#define LEFT          310
#define RIGHT         (WIDTH - 30)
#define TOP           22
#define AXIS_HEIGHT   24
#define SWITCH_HEIGHT 14
#define ANALOG_HEIGHT 44
#define LANE_GAP      14

struct lane {
    const struct chart *chart;
    const struct series *series;
    int top, height;
    double min, max;
};

/* What falls into one column of pixels, so that a spike survives any zoom. */
struct column {
    int x;
    double min, max, last;
};

static bool is_switch(const struct series *series)
{
    return series->signal.kind->range.measure == MEASURE_SWITCH;
}

static int height_of(const struct series *series)
{
    return is_switch(series) ? SWITCH_HEIGHT : ANALOG_HEIGHT;
}

static int x_of(const struct chart *chart, int64_t time_ns)
{
    const double share =
        (double)(time_ns - chart->from_ns) / (double)(chart->to_ns - chart->from_ns);
    return LEFT + (int)lround(fmin(fmax(share, 0), 1) * (RIGHT - LEFT));
}

static int y_of(const struct lane *lane, double value)
{
    const double flat = is_switch(lane->series) ? value : 0.5;
    const double share =
        lane->max > lane->min ? (value - lane->min) / (lane->max - lane->min) : flat;
    return lane->top + (int)lround((1 - share) * lane->height);
}

/* The point that is in force where the chart begins, or else the oldest. */
static size_t first_index(const struct lane *lane)
{
    size_t index = series_count(lane->series) - 1;
    while (index > 0 && series_point(lane->series, index).time_ns >= lane->chart->from_ns) {
        index--;
    }
    return index;
}

static bool is_shown(const struct lane *lane, size_t index)
{
    return index < series_count(lane->series) &&
           series_point(lane->series, index).time_ns <= lane->chart->to_ns;
}

static void find_range(struct lane *lane)
{
    lane->min = lane->max = NAN;
    for (size_t i = first_index(lane); is_shown(lane, i); i++) {
        lane->min = fmin(lane->min, series_point(lane->series, i).value);
        lane->max = fmax(lane->max, series_point(lane->series, i).value);
    }
}

/* Returns whether the pen is down afterwards: an unknown value lifts it. */
static bool draw_column(FILE *out, const struct lane *lane, struct column column, bool pen_is_down)
{
    if (pen_is_down) {
        fprintf(out, "H%d", column.x);
    }
    if (isnan(column.min)) {
        return false;
    }
    fprintf(out, pen_is_down ? "L%d %d" : "M%d %d", column.x, y_of(lane, column.min));
    if (column.max > column.min) {
        fprintf(out, "V%dV%d", y_of(lane, column.max),
                y_of(lane, isnan(column.last) ? column.max : column.last));
    }
    return !isnan(column.last);
}

static void draw_line(FILE *out, const struct lane *lane)
{
    struct column column = {LEFT, NAN, NAN, NAN};
    bool pen_is_down = false;
    fputs("<path class=\"line\" d=\"", out);
    for (size_t i = first_index(lane); is_shown(lane, i); i++) {
        const struct point point = series_point(lane->series, i);
        const int x = x_of(lane->chart, point.time_ns);
        if (x != column.x) {
            pen_is_down = draw_column(out, lane, column, pen_is_down);
            column = (struct column){x, NAN, NAN, NAN};
        }
        column = (struct column){x, fmin(column.min, point.value), fmax(column.max, point.value),
                                 point.value};
    }
    if (draw_column(out, lane, column, pen_is_down)) {
        fprintf(out, "H%d", x_of(lane->chart, lane->series->latest.time_ns));
    }
    fputs("\"/>", out);
}

/* Rounded to the resolution, or a leak of microamps would read as a current. */
static void write_scale(FILE *out, const struct lane *lane, double value)
{
    const enum measure measure = lane->series->signal.kind->range.measure;
    const double digit =
        pow(10, floor(log10(trace_resolution(measure, 0)) + 1e-9)) * measure_scale(measure);
    fprintf(out, "<text class=\"scale\" x=\"%d\" y=\"%d\">%s</text>", LEFT - 8,
            y_of(lane, value) + 4,
            quantity_format(round(value / digit) * digit, dimension_of(measure)).text);
}

static void write_lane(FILE *out, struct lane *lane)
{
    find_range(lane);
    fprintf(out, "<text x=\"0\" y=\"%d\">", lane->top + lane->height / 2 + 4);
    markup_write(out, lane->series->name);
    fprintf(out, "</text><rect class=\"lane\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>", LEFT,
            lane->top, RIGHT - LEFT, lane->height);
    /* A switch that moves explains itself. */
    if (!is_switch(lane->series) || !(lane->max > lane->min)) {
        write_scale(out, lane, lane->max);
    }
    if (!is_switch(lane->series) && lane->max > lane->min) {
        write_scale(out, lane, lane->min);
    }
    draw_line(out, lane);
}

/* Ticks fall on 1, 2 or 5 times a power of ten. */
static void write_axis(FILE *out, const struct chart *chart, int bottom)
{
    const int64_t span_ns = chart->to_ns - chart->from_ns;
    int64_t tick_ns = 1;
    for (int i = 0; span_ns / tick_ns > 7; i++) {
        tick_ns = i % 3 == 1 ? tick_ns / 2 * 5 : tick_ns * 2;
    }
    for (int64_t at_ns = (chart->from_ns - chart->origin_ns) / tick_ns * tick_ns;
         chart->origin_ns + at_ns <= chart->to_ns; at_ns += tick_ns) {
        const int x = x_of(chart, chart->origin_ns + at_ns);
        fprintf(out,
                "<path class=\"grid\" d=\"M%d %dV%d\"/><text class=\"tick\" x=\"%d\" "
                "y=\"%d\">%s</text>",
                x, TOP, bottom, x, bottom + 16, duration_format(at_ns).text);
    }
}

void chart_write(FILE *out, const struct chart *chart)
{
    int bottom = TOP - LANE_GAP;
    for (size_t i = 0; i < chart->n_lanes; i++) {
        bottom += height_of(chart->lanes[i]) + LANE_GAP;
    }
    const int opens_x = x_of(chart, chart->opens_ns);
    const int event_x = x_of(chart, chart->event_ns);
    fprintf(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\">", WIDTH, bottom + AXIS_HEIGHT);
    fprintf(out, "<rect class=\"window\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>", opens_x,
            TOP, x_of(chart, chart->closes_ns) - opens_x, bottom - TOP);
    write_axis(out, chart, bottom);
    fprintf(out,
            "<path class=\"event\" d=\"M%d %dV%d\"/><text class=\"tick verdict\" x=\"%d\" "
            "y=\"12\">%s %s</text>",
            event_x, TOP - 6, bottom, event_x, chart->failed ? "failed at" : "met at",
            duration_format(chart->event_ns - chart->origin_ns).text);
    struct lane lane = {.chart = chart, .top = TOP};
    for (size_t i = 0; i < chart->n_lanes; i++, lane.top += lane.height + LANE_GAP) {
        lane.series = chart->lanes[i];
        lane.height = height_of(lane.series);
        write_lane(out, &lane);
    }
    fputs("</svg>", out);
}
