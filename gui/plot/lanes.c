/* Sorts the traces into lanes, and writes their legends. */
#include "gui/plot/scene.h"

#define LOGIC_H  20.0F
#define LEGEND_H 17.0F

uint32_t trace_color(const struct lane *lane, size_t index)
{
    static const uint32_t colors[] = {0x62AEFF, 0x4FD6D0, 0xF2D974, 0xF095C8,
                                      0xA6DC6E, 0xFFA56B, 0xB7A6FF, 0xD5DCE6};
    return lane->is_logic ? COLOR_GOOD : colors[(lane->first_number + index) % LENGTH_OF(colors)];
}

void trace_draw_tag(struct ui *ui, const struct lane *lane, size_t index, struct point centre)
{
    const struct rect tag = around(centre, 14, 13);
    draw_rounded(&ui->canvas, tag, 3, trace_color(lane, index));
    ui_text(ui, inset(tag, -2, 0), FONT_SMALL, CENTRE, COLOR_WELL,
            ui_format(ui, "%zu", lane->first_number + index + 1));
}

/* A cell's voltage would be a flat line on the pack's scale. */
static bool is_of_one_cell(const struct live *live, const struct channel *channel)
{
    channel = channel->truth != NO_CHANNEL ? &live->channels.items[channel->truth] : channel;
    return channel->measure == MEASURE_VOLTAGE && channel->signal.kind->place == PLACE_CELL;
}

static bool belongs(const struct live *live, const struct lane *lane, const struct channel *channel)
{
    const struct channel *first = &live->channels.items[lane->channels[0]];
    return !lane->is_logic && first->measure == channel->measure &&
           is_of_one_cell(live, first) == is_of_one_cell(live, channel);
}

/* The analog lanes come first. */
static size_t sort_into_lanes(const struct scene *scene, struct lane *lanes)
{
    size_t n_lanes = 0;
    const size_t n_traces = scene->plot->n_traces;
    for (size_t i = 0; i < 2 * n_traces; i++) {
        const int index = scene->plot->traces[i < n_traces ? i : i - n_traces];
        const struct channel *channel = &scene->live->channels.items[index];
        const bool is_logic = channel->measure == MEASURE_SWITCH;
        if (is_logic != (i >= n_traces)) {
            continue;
        }
        struct lane *lane = lanes;
        while (lane < lanes + n_lanes && !belongs(scene->live, lane, channel)) {
            lane++;
        }
        n_lanes += lane == lanes + n_lanes;
        lane->is_logic = is_logic;
        lane->channels[lane->count++] = index;
    }
    return n_lanes;
}

static const char *at_cursors(const struct scene *scene, int index)
{
    struct ui *ui = scene->ui;
    const enum measure measure = scene->live->channels.items[index].measure;
    const struct history *history = &scene->live->tracks[index].history;
    const int64_t *cursors_ns = scene->plot->cursors_ns;
    const double a = history_value(history, cursors_ns[0]);
    const double b = history_value(history, cursors_ns[1]);
    if (cursors_ns[0] == NO_CURSOR || cursors_ns[1] == NO_CURSOR) {
        const bool is_a = cursors_ns[0] != NO_CURSOR;
        return ui_format(ui, "%s %s", is_a ? "A" : "B", format_value(ui, is_a ? a : b, measure));
    }
    return ui_format(ui, "A %s   B %s   Δ %s", format_number(ui, a, measure),
                     format_number(ui, b, measure), format_number(ui, b - a, measure));
}

/* Returns whether the trace is to be removed. */
static bool draw_legend_row(const struct scene *scene, const struct lane *lane, size_t index,
                            struct rect row)
{
    struct ui *ui = scene->ui;
    const struct channel *channel = &scene->live->channels.items[lane->channels[index]];
    const struct history *history = &scene->live->tracks[lane->channels[index]].history;
    const double value = scene->hover_ns != NO_CURSOR ? history_value(history, scene->hover_ns)
                                                      : history->latest.value;
    const bool hovered = ui_hovered(ui, row);
    if (!lane->is_logic) {
        trace_draw_tag(ui, lane, index, centre_of(cut_left(&row, 14)));
        cut_left(&row, 5);
    }
    const struct rect end = row;
    cut_right(&row, hovered ? 22
                            : GAP + ui_text(ui, row, FONT_SMALL, RIGHT, COLOR_TEXT,
                                            format_value(ui, value, channel->measure)));
    ui_text(ui, row, FONT_SMALL, LEFT, COLOR_LABEL,
            channel->signal.pack > 0
                ? ui_format(ui, "%d: %s", channel->signal.pack, channel_own_name(channel))
                : channel->name.text);
    return hovered &&
           ui_button(ui, (struct rect){end.x + end.w - 18, end.y, 18, end.h},
                     (struct button){NULL, ICON_CROSS, LOOK_QUIET, "Take it off the plot"});
}

static void draw_legend(const struct scene *scene, const struct lane *lane)
{
    const int64_t *cursors_ns = scene->plot->cursors_ns;
    struct rect r = {scene->field.x - SCALE_W - LEGEND_W + PAD, lane->field.y,
                     LEGEND_W - PAD + (lane->is_logic ? SCALE_W - GAP : 4), lane->field.h};
    cut_top(&r, lane->is_logic ? 0 : 4);
    const bool reads_cursors = !lane->is_logic && r.h >= 2 * LEGEND_H * (float)lane->count &&
                               (cursors_ns[0] != NO_CURSOR || cursors_ns[1] != NO_CURSOR);
    const float row_h = lane->is_logic ? r.h : clamp(r.h / (float)lane->count, 13, LEGEND_H);
    for (size_t i = 0; i < lane->count && r.h >= row_h - 0.5F; i++) {
        if (draw_legend_row(scene, lane, i, cut_top(&r, row_h))) {
            plot_toggle(scene->plot, lane->channels[i]);
        }
        if (reads_cursors) {
            ui_text(scene->ui, inset(cut_top(&r, LEGEND_H), 0, 1), FONT_SMALL, LEFT, COLOR_FAINT,
                    at_cursors(scene, lane->channels[i]));
        }
    }
}

/* A lane with more traces needs more room for its legend. */
static float weight_of(const struct lane *lane)
{
    return lane->is_logic ? 0 : 3 + (float)lane->count;
}

void lanes_draw(const struct scene *scene)
{
    struct lane lanes[PLOT_MAX_TRACES] = {0};
    const size_t n_lanes = sort_into_lanes(scene, lanes);
    struct rect rest = scene->field;
    float n_logic = 0;
    float weight = 0;
    for (size_t i = 0; i < n_lanes; i++) {
        n_logic += lanes[i].is_logic ? 1 : 0;
        weight += weight_of(&lanes[i]);
    }
    const float logic_h = fminf(LOGIC_H, rest.h * (weight > 0 ? 0.6F : 1) / fmaxf(n_logic, 1));
    const float per_weight = (rest.h - n_logic * logic_h) / fmaxf(weight, 1);
    for (size_t i = 0, number = 0; i < n_lanes; i++) {
        struct lane *lane = &lanes[i];
        lane->first_number = number;
        number += lane->count;
        lane->field = cut_top(&rest, lane->is_logic ? logic_h : weight_of(lane) * per_weight);
        draw_hline(&scene->ui->canvas, rest.x - SCALE_W - LEGEND_W, lane->field.y,
                   rest.w + SCALE_W + LEGEND_W, COLOR_EDGE);
        lane_draw_traces(scene, lane);
        draw_legend(scene, lane);
    }
}
