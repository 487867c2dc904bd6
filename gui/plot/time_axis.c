/* The plot's frame: the time axis, the timeline of steps, the cursors and the mouse. */
#include "gui/plot/scene.h"
#include "gui/ui/entries.h"

#define TIMELINE_H 22.0F
#define AXIS_H     20.0F
#define TAGS_W     20.0F
#define GRAB       5.0F

static int64_t choose_tick_ns(const struct scene *scene)
{
    static const int clock_steps_s[] = {15,   30,   60,   120,   300,   600,   900,
                                        1800, 3600, 7200, 10800, 21600, 43200, 86400};
    const struct plot *plot = scene->plot;
    const char *longest =
        format_clock(scene->ui, plot->from_ns + plot->span_ns, plot->span_ns / 10);
    const double least_ns = (double)plot->span_ns / scene->field.w *
                            fmaxf(56, ui_width(scene->ui, FONT_SMALL, longest) + 24);
    for (size_t i = 0; least_ns > 10 * NS_PER_S && i < LENGTH_OF(clock_steps_s); i++) {
        if (clock_steps_s[i] >= least_ns / NS_PER_S) {
            return clock_steps_s[i] * NS_PER_S;
        }
    }
    const double day_ns = SECONDS_PER_DAY * NS_PER_S;
    return llround(least_ns > day_ns ? day_ns * round_step(least_ns / day_ns)
                                     : round_step(fmax(least_ns, 1)));
}

static void draw_axis(const struct scene *scene, struct rect axis)
{
    struct ui *ui = scene->ui;
    const struct plot *plot = scene->plot;
    const int64_t tick_ns = scene->tick_ns;
    draw_hline(&ui->canvas, axis.x, axis.y, axis.w, COLOR_EDGE);
    ui_text(ui, inset(axis, PAD, 0), FONT_SMALL, LEFT, COLOR_FAINT,
            ui_format(ui, "%s / div", format_quantity(ui, to_seconds(tick_ns), MEASURE_TIME)));
    for (int64_t time_ns = (plot->from_ns + tick_ns - 1) / tick_ns * tick_ns;
         time_ns <= plot->from_ns + plot->span_ns; time_ns += tick_ns) {
        const float x = scene_x(scene, time_ns);
        const char *label = ui_format(ui, "%s%s", format_clock(ui, time_ns, tick_ns),
                                      time_ns < 60 * NS_PER_S ? " s" : "");
        const float width = ui_width(ui, FONT_SMALL, label);
        draw_vline(&ui->canvas, x, scene->field.y, scene->field.h, COLOR_GRID);
        if (x + width / 2 < axis.x + axis.w) {
            ui_text(ui, (struct rect){x - width / 2, axis.y, width, axis.h}, FONT_SMALL, LEFT,
                    COLOR_FAINT, label);
        }
    }
}

static void draw_window(const struct scene *scene, struct rect strip, int64_t from_ns,
                        int64_t to_ns, uint32_t color)
{
    const float x = fmaxf(scene_x(scene, from_ns), scene->field.x);
    const float end = fminf(scene_x(scene, to_ns), scene->field.x + scene->field.w);
    draw_rounded(&scene->ui->canvas,
                 (struct rect){x, strip.y + strip.h - 5, fmaxf(0, end - x - 1), 3}, 1,
                 color_blend(COLOR_PANEL, color, 150));
}

/* Actions and verdicts. Where they crowd, the first is drawn, and any failure. */
static void draw_timeline(const struct scene *scene, struct rect strip)
{
    struct ui *ui = scene->ui;
    const struct live *live = scene->live;
    const int64_t end_ns = scene->plot->from_ns + scene->plot->span_ns;
    float free_x[2] = {0, 0};
    ui_text(ui, inset(strip, PAD, 0), FONT_SMALL, LEFT, COLOR_LABEL, "steps");
    for (size_t i = 0; i < live->which.n_outline; i++) {
        if (live->rows[i].state == ROW_PLAYING &&
            live->which.outline[i].step->kind == STEP_EXPECT) {
            draw_window(scene, strip, live->rows[i].began_ns, live->state.now_ns, COLOR_ACCENT);
        }
    }
    for (size_t i = log_find(&live->events, scene->plot->from_ns); i < log_count(&live->events);
         i++) {
        const struct entry *entry = log_entry(&live->events, i);
        const bool is_verdict = entry->kind == ENTRY_PASS || entry->kind == ENTRY_FAILURE;
        const struct entry_look look = entry_look(entry);
        const struct point at = {scene_x(scene, entry->time_ns) - (is_verdict ? 5.0F : 0),
                                 strip.y + (is_verdict ? 9 : strip.h - 4)};
        if (is_verdict && entry->from_ns < end_ns) {
            draw_window(scene, strip, entry->from_ns, entry->time_ns, look.color);
        }
        if ((!is_verdict && entry->kind != ENTRY_ACTION) || entry->time_ns > end_ns ||
            (at.x < free_x[is_verdict] && entry->kind != ENTRY_FAILURE)) {
            continue;
        }
        free_x[is_verdict] = at.x + (is_verdict ? 8.0F : 3);
        draw_icon(&ui->canvas, look.icon, at, look.color);
        ui_hint(ui, around(at, 12, 12), entry->text);
        if (ui_clicked(ui, around(at, 12, 12))) {
            plot_jump(scene->plot, entry);
        }
    }
}

/* An event within reach attracts a cursor, so that a delay can be read exactly. */
static int64_t snap(const struct scene *scene, float x)
{
    const struct log *events = &scene->live->events;
    int64_t best_ns = scene_time_ns(scene, x);
    float best = GRAB;
    for (size_t i = log_find(events, scene_time_ns(scene, x - GRAB)); i < log_count(events); i++) {
        const float distance = scene_x(scene, log_entry(events, i)->time_ns) - x;
        if (distance > GRAB) {
            break;
        }
        best_ns = fabsf(distance) < best ? log_entry(events, i)->time_ns : best_ns;
        best = fminf(best, fabsf(distance));
    }
    return best_ns;
}

static void follow_mouse(const struct scene *scene)
{
    struct ui *ui = scene->ui;
    struct plot *plot = scene->plot;
    const struct rect field = scene->field;
    for (int i = 0; i < 2; i++) {
        const struct rect handle = {scene_x(scene, plot->cursors_ns[i]) - GRAB, field.y, 2 * GRAB,
                                    field.h};
        if (plot->cursors_ns[i] != NO_CURSOR && ui_drag(ui, handle, &plot->cursors_ns[i])) {
            plot->cursors_ns[i] = snap(scene, ui->mouse.x);
        }
    }
    if (ui_hovered(ui, field) && ui->input.wheel != 0) {
        const bool at_present = plot->motion == PLOT_FOLLOWS && scene->live->state.running;
        plot->motion = at_present ? PLOT_FOLLOWS : PLOT_STANDS;
        plot_zoom(plot, pow(0.7, ui->input.wheel), snap(scene, ui->mouse.x));
    }
    if (ui_hovered(ui, field) && ui->input.right_pressed) {
        plot->cursors_ns[1] = snap(scene, ui->mouse.x);
    }
    if (!ui_drag(ui, field, &plot->grabbed_ns)) {
        return;
    }
    const int64_t under_mouse_ns = scene_time_ns(scene, ui->mouse.x);
    if (ui->input.pressed) {
        plot->grabbed_ns = under_mouse_ns;
    } else if (ui_has_moved(ui)) {
        plot_pan(plot, plot->from_ns + plot->grabbed_ns - under_mouse_ns);
    } else if (ui->input.released) {
        plot->cursors_ns[ui->input.shift] = snap(scene, ui->mouse.x);
    }
}

static void draw_cursors(const struct scene *scene)
{
    struct ui *ui = scene->ui;
    const struct rect field = scene->field;
    if (scene->hover_ns != NO_CURSOR) {
        draw_vline(&ui->canvas, ui->mouse.x, field.y, field.h, COLOR_HOVER);
    }
    for (int i = 0; i < 2; i++) {
        const float x = scene_x(scene, scene->plot->cursors_ns[i]);
        if (scene->plot->cursors_ns[i] != NO_CURSOR && x >= field.x && x <= field.x + field.w) {
            const struct rect flag = {x + (i == 0 ? -14.0F : 0), field.y + 1, 15, 14};
            draw_tint(&ui->canvas, (struct rect){x, field.y, 1, field.h}, COLOR_TEXT, 0.5F);
            draw_rounded(&ui->canvas, flag, 2, COLOR_LABEL);
            ui_text(ui, flag, FONT_SMALL, CENTRE, COLOR_WELL, i == 0 ? "A" : "B");
        }
    }
}

void plot_draw(struct ui *ui, struct rect r, struct plot *plot, const struct live *live)
{
    const struct box outer = canvas_clip(&ui->canvas, r);
    const struct rect strip = cut_top(&r, TIMELINE_H);
    const struct rect axis = cut_bottom(&r, AXIS_H);
    cut_left(&r, LEGEND_W + SCALE_W);
    cut_right(&r, TAGS_W);
    struct scene scene = {ui, plot, live, r, 0, NO_CURSOR};
    if (r.w > 20 && r.h > 20) {
        ui_hint(ui, r,
                "Wheel zooms, drag pans. Click sets cursor A, and right-click sets cursor B.");
        follow_mouse(&scene);
        plot_track(plot, live);
        scene.tick_ns = choose_tick_ns(&scene);
        scene.hover_ns = ui_hovered(ui, r) ? scene_time_ns(&scene, ui->mouse.x) : NO_CURSOR;
        draw_fill(&ui->canvas, r, COLOR_WELL);
        draw_axis(&scene, axis);
        draw_cursors(&scene);
        lanes_draw(&scene);
        draw_timeline(&scene, strip);
    }
    ui->canvas.clip = outer;
}
