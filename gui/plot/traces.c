/* Draws one lane: its scale, the board's limits and the traces. */
#include "gui/plot/scene.h"
#include "sim/live/limits.h"

#define TRACE_WIDTH 1.4F
#define TICK_GAP    20.0F
#define LABEL_H     13.0F

struct scale {
    double low, high;
    struct rect field;
};

/* Of each trace in turn, one for each pixel. */
struct columns {
    const struct column *items;
    size_t n_traces, width;
};

static float y_of(const struct scale *scale, double value)
{
    const double share = (value - scale->low) / (scale->high - scale->low);
    return scale->field.y + scale->field.h * (float)(1 - share);
}

static struct limits limits_for(const struct scene *scene, const struct lane *lane)
{
    const struct channel *channels = scene->live->channels.items;
    struct limits limits = {0};
    for (size_t i = 0; i < lane->count && limits.count == 0 && !scene->plot->hides_limits; i++) {
        const struct channel *channel = &channels[lane->channels[i]];
        limits = channel_limits(&scene->live->figures[channel_pack(channel)],
                                channel->truth != NO_CHANNEL ? &channels[channel->truth] : channel);
    }
    return limits;
}

/* Below these spans a scale would only magnify noise. */
static double least_span(enum measure measure)
{
    return measure == MEASURE_VOLTAGE || measure == MEASURE_PERCENT ? 0.005
           : measure == MEASURE_CURRENT                             ? 0.2
                                                                    : measure_scale(measure);
}

static struct scale fit_scale(const struct column *columns, size_t n_columns,
                              const struct limits *limits, enum measure measure, float height)
{
    float low = INFINITY;
    float high = -INFINITY;
    for (const struct column *column = columns; column < columns + n_columns; column++) {
        low = column->min < low ? column->min : low;
        low = column->merged_min < low ? column->merged_min : low;
        high = column->max > high ? column->max : high;
        high = column->merged_max > high ? column->merged_max : high;
    }
    const double least = fmin(low, limits_nearest(limits, false));
    const double most = fmax(high, limits_nearest(limits, true));
    const double middle = least <= most ? (least + most) / 2 : 0;
    const float margin = fminf(limits->count > 0 ? LABEL_H + 4 : 8, height / 5);
    const double half =
        fmax(most - least, least_span(measure)) * height / (height - 2 * margin) / 2;
    return (struct scale){.low = middle - half, .high = middle + half};
}

static void draw_scale(struct ui *ui, const struct scale *scale, enum measure measure)
{
    const double unit = measure_scale(measure);
    const struct rect field = scale->field;
    const double step = round_step((scale->high - scale->low) / unit * TICK_GAP / field.h);
    const int n_decimals = (int)fmax(0, -floor(log10(step) + 1e-9));
    for (int64_t tick = llround(ceil(scale->low / unit / step));
         (double)tick * step * unit < scale->high; tick++) {
        const float y = y_of(scale, (double)tick * step * unit);
        if (y > field.y + 6 && y < field.y + field.h - 6) {
            draw_hline(&ui->canvas, field.x, y, field.w, tick == 0 ? COLOR_EDGE : COLOR_GRID);
            ui_text(ui, (struct rect){field.x - SCALE_W, y - 6, SCALE_W - 5, 12}, FONT_SMALL, RIGHT,
                    COLOR_FAINT, format_fixed(ui, (double)tick * step, n_decimals));
        }
    }
}

/* How far beyond this limit the next protection in sight lies. */
static float room_beyond(const struct scale *scale, const struct limits *limits,
                         const struct limit *limit)
{
    float room = INFINITY;
    for (const struct limit *other = limits->items; other < limits->items + limits->count;
         other++) {
        const float beyond =
            (y_of(scale, other->value) - y_of(scale, limit->value)) * (limit->is_upper ? -1.0F : 1);
        if (other->protects && other->is_upper == limit->is_upper && other->value > scale->low &&
            other->value < scale->high && (beyond > 0 || (beyond == 0 && other < limit))) {
            room = fminf(room, beyond);
        }
    }
    return room;
}

/* Inside the lane, and clear of every trace. */
static bool is_free(const struct scale *scale, const struct columns *columns, struct rect label)
{
    const struct rect field = scale->field;
    const float per_point = (float)columns->width / field.w;
    const size_t first = (size_t)fmaxf(0, (label.x - field.x) * per_point);
    const size_t end = (size_t)fminf((float)columns->width, (float)first + label.w * per_point);
    for (size_t trace = 0; trace < columns->n_traces; trace++) {
        for (size_t x = first; x < end; x++) {
            const struct column *column = &columns->items[trace * columns->width + x];
            if (y_of(scale, column->max) < label.y + label.h &&
                y_of(scale, column->min) > label.y) {
                return false;
            }
        }
    }
    return label.y > field.y - 1 && label.y + label.h < field.y + field.h + 1;
}

struct labels {
    struct rect items[MAX_LIMITS];
    size_t count;
};

static bool is_taken(const struct labels *labels, struct rect place)
{
    for (size_t i = 0; i < labels->count; i++) {
        if (overlap(labels->items[i], place)) {
            return true;
        }
    }
    return false;
}

static void label_limit(struct ui *ui, const struct scale *scale, const struct columns *columns,
                        const struct limit *limit, const char *name, struct labels *labels)
{
    const struct rect field = scale->field;
    const float y = y_of(scale, limit->value);
    const float width = ui_width(ui, FONT_SMALL, name);
    for (int place = 0; place < 4 && y > field.y && y < field.y + field.h; place++) {
        const struct rect label = {place % 2 == 0 ? field.x + GAP : field.x + field.w - GAP - width,
                                   limit->is_upper == (place < 2) ? y - LABEL_H - 1 : y + 1, width,
                                   LABEL_H};
        if (!is_taken(labels, label) && is_free(scale, columns, label)) {
            labels->items[labels->count++] = label;
            ui_text(ui, label, FONT_SMALL, LEFT, color_blend(COLOR_WELL, COLOR_BAD, 200), name);
            return;
        }
    }
}

/* Protections are dashes and alarms dots. The mouse names those that have no room for a label. */
static void draw_limits(struct ui *ui, const struct scale *scale, const struct columns *columns,
                        const struct limits *limits, enum measure measure)
{
    const struct rect field = scale->field;
    struct labels labels = {0};
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        const float y = y_of(scale, limit->value);
        const float room = room_beyond(scale, limits, limit);
        const char *name =
            ui_format(ui, "%s%s: %s", format_words(ui, limit->rule),
                      limit->protects ? "" : " alarm", format_quantity(ui, limit->value, measure));
        if (room > 4) {
            draw_dashes(&ui->canvas, field.x, y, field.w, limit->protects ? 6 : 1,
                        color_blend(COLOR_WELL, limit->protects ? COLOR_BAD : COLOR_WARNING, 115));
            ui_hint(ui, (struct rect){field.x, y - 3, field.w, 6}, name);
        }
        if (limit->protects && room > LABEL_H + 2) {
            label_limit(ui, scale, columns, limit, name, &labels);
        }
    }
}

/* Returns where the trace ends, or NaN. */
static float draw_trace(struct canvas *canvas, const struct scale *scale,
                        const struct column *columns, struct box box, uint32_t color, bool shades)
{
    const float half = TRACE_WIDTH * canvas->scale / 2;
    const int n_side = (int)(canvas->scale + 0.5F) - 1;
    float end_y = NAN;
    for (int x = box.x0; x < box.x1; x++) {
        const struct column *column = &columns[x - box.x0];
        if (!isnan(column->merged_min)) {
            draw_column(canvas, x, y_of(scale, column->merged_max) * canvas->scale,
                        y_of(scale, column->merged_min) * canvas->scale, color, 0.35F);
        }
        if (isnan(column->min)) {
            continue;
        }
        end_y = y_of(scale, column->min);
        const float top = y_of(scale, column->max) * canvas->scale;
        if (shades) {
            draw_column(canvas, x, top, y_of(scale, 0) * canvas->scale, color, 0.13F);
        }
        for (int side = 0; side <= (end_y * canvas->scale - top > 1 ? n_side : 0); side++) {
            draw_column(canvas, x - side, top - half, end_y * canvas->scale + half, color, 1);
        }
    }
    return end_y;
}

/* Each at its trace's end, or below a tag that is there already. */
static void draw_tags(struct ui *ui, const struct lane *lane, float *tags_y)
{
    const struct rect field = lane->field;
    for (size_t i = 0; i < lane->count; i++) {
        for (size_t k = 0; k < i; k++) {
            tags_y[i] = fabsf(tags_y[i] - tags_y[k]) < 14 ? tags_y[k] + 14 : tags_y[i];
        }
        if (tags_y[i] < field.y + field.h) {
            trace_draw_tag(ui, lane, i, (struct point){field.x + field.w + 10, tags_y[i]});
        }
    }
}

void lane_draw_traces(const struct scene *scene, const struct lane *lane)
{
    struct ui *ui = scene->ui;
    const enum measure measure = scene->live->channels.items[lane->channels[0]].measure;
    const struct box box = canvas_box(&ui->canvas, lane->field);
    const size_t width = (size_t)(box.x1 - box.x0);
    struct column *columns = arena_alloc(&ui->frame, lane->count * width * sizeof *columns);
    for (size_t i = 0; i < lane->count; i++) {
        history_columns(&scene->live->tracks[lane->channels[i]].history, scene->plot->from_ns,
                        scene->plot->span_ns, &columns[i * width], width);
    }
    const struct limits limits = limits_for(scene, lane);
    struct scale scale = lane->is_logic ? (struct scale){.low = -0.4, .high = 1.5}
                                        : fit_scale(columns, lane->count * width, &limits, measure,
                                                    fmaxf(lane->field.h, 1));
    scale.field = lane->field;
    if (!lane->is_logic && lane->field.h > 1) {
        draw_scale(ui, &scale, measure);
    }
    const struct box outer = canvas_clip(&ui->canvas, lane->field);
    draw_limits(ui, &scale, &(struct columns){columns, lane->count, width}, &limits, measure);
    float ends_y[PLOT_MAX_TRACES];
    for (size_t i = lane->count; i-- > 0;) {
        ends_y[i] = draw_trace(&ui->canvas, &scale, &columns[i * width], box, trace_color(lane, i),
                               lane->is_logic);
    }
    ui->canvas.clip = outer;
    if (!lane->is_logic) {
        draw_tags(ui, lane, ends_y);
    }
}
