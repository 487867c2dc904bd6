/* The scenario's steps as they pass or fail, and after them the recording as it would be saved. */
#include "gui/views/views.h"

#define MAX_LINES 400
#define ICON_W    24.0F
#define TIME_W    56.0F
#define INDENT    12.0F

struct line {
    const char *text;
    const char *time;
    enum icon icon;
    uint32_t icon_color, color;
    int depth;
    bool is_heading, is_current;
    struct entry when; /* where a click leads; at time 0 for nowhere */
};

struct lines {
    struct line *items;
    size_t count;
};

static void add(struct ui *ui, struct lines *lines, struct line line)
{
    *ARENA_APPEND(&ui->frame, lines->items, lines->count) = line;
}

static struct line outline_line(struct ui *ui, const struct live *live, size_t index)
{
    static const struct {
        enum icon icon;
        uint32_t icon_color, color;
    } looks[] = {
        [ROW_AHEAD] = {ICON_NONE, 0, COLOR_FAINT},
        [ROW_PLAYING] = {ICON_PLAY, COLOR_ACCENT, COLOR_TEXT},
        [ROW_DONE] = {ICON_DASH, COLOR_FAINT, COLOR_LABEL},
        [ROW_FAILED] = {ICON_CROSS, COLOR_BAD, COLOR_BAD},
    };
    const struct row_state *row = &live->rows[index];
    const struct step *step = live->which.outline[index].step;
    const bool passed = row->state == ROW_DONE && step->kind == STEP_EXPECT;
    const double took_s = to_seconds(row->ended_ns - row->began_ns);
    return (struct line){
        .text = step->text,
        .time = passed && took_s > 0 ? format_quantity(ui, took_s, MEASURE_TIME) : NULL,
        .icon = passed ? ICON_TICK : looks[row->state].icon,
        .icon_color = passed ? COLOR_GOOD : looks[row->state].icon_color,
        .color = passed ? COLOR_TEXT : looks[row->state].color,
        .depth = live->which.outline[index].depth,
        .is_current = row->state == ROW_PLAYING || row->state == ROW_FAILED,
        .when = {.from_ns = row->began_ns, .time_ns = row->ended_ns},
    };
}

/* Of a very long scenario, the part around the step that is being played. */
static void add_outline(struct ui *ui, struct lines *lines, const struct live *live)
{
    size_t reached = 0;
    for (size_t i = 0; i < live->which.n_outline; i++) {
        reached = live->rows[i].state != ROW_AHEAD ? i : reached;
    }
    const size_t first = reached > MAX_LINES / 2 ? reached - MAX_LINES / 2 : 0;
    add(ui, lines, (struct line){live->which.scenario->name, .is_heading = true});
    for (size_t i = first; i < live->which.n_outline && i < first + MAX_LINES; i++) {
        add(ui, lines, outline_line(ui, live, i));
    }
}

static void add_recording(struct ui *ui, struct lines *lines, const struct live *live)
{
    const struct recorded_steps steps = live_recorded_steps(live, &ui->frame);
    add(ui, lines, (struct line){"Recorded", .is_heading = true});
    for (size_t i = steps.count > MAX_LINES ? steps.count - MAX_LINES : 0; i < steps.count; i++) {
        const struct recorded_step *step = &steps.items[i];
        add(ui, lines,
            (struct line){step->json, NULL, step->is_check ? ICON_TICK : ICON_DASH,
                          step->is_check ? COLOR_ACCENT : COLOR_FAINT,
                          step->is_check ? COLOR_TEXT : COLOR_LABEL,
                          .when = {.from_ns = step->time_ns, .time_ns = step->time_ns}});
    }
}

/* With no height, r is only measured. */
static float draw_line_of(struct app *app, struct rect r, const struct line *line)
{
    struct ui *ui = &app->ui;
    if (line->is_heading) {
        return PAD + ui_paragraph(ui, (struct rect){r.x + PAD, r.y + GAP, r.w - 2 * PAD, r.h},
                                  FONT_STRONG, COLOR_TEXT, line->text);
    }
    if (r.h > 0 && ui_row(ui, r, false) && line->when.time_ns > 0) {
        plot_jump(&app->plot, &line->when);
    }
    cut_left(&r, 4 + INDENT * (float)line->depth);
    const struct rect mark = cut_left(&r, ICON_W);
    const struct rect time = cut_right(&r, line->time != NULL ? TIME_W : GAP);
    if (r.h > 0) {
        draw_icon(&ui->canvas, line->icon, (struct point){centre_of(mark).x, r.y + 10},
                  line->icon_color);
        ui_text(ui, (struct rect){time.x, time.y, time.w - GAP, ROW_H}, FONT_SMALL, RIGHT,
                COLOR_GOOD, line->time != NULL ? line->time : "");
    }
    r.y += 2;
    return 4 + ui_paragraph(ui, r, FONT_SMALL, line->color, line->text);
}

static void on_case(struct app *app, const struct menu_item *item)
{
    struct live_setup setup = app->live->which.setup;
    setup.which_case = (size_t)item->value;
    app_load(app, &setup);
}

static void draw_cases(struct app *app, struct rect *bar)
{
    const struct live_case *which = &app->live->which;
    const struct rect r = cut_right(bar, 112);
    if (!ui_chooser(&app->ui, r,
                    ui_format(&app->ui, "Case %zu of %zu", which->setup.which_case + 1,
                              which->plan.n_cases),
                    which->plan.cases[which->setup.which_case].name)) {
        return;
    }
    menu_open(app, r, on_case);
    for (size_t i = 0; i < which->plan.n_cases; i++) {
        const struct plan_case *other = &which->plan.cases[i];
        menu_add(app, (struct menu_item){SDL_strrchr(other->name, '['), other->skip_reason, (int)i,
                                         i == which->setup.which_case});
    }
}

static void draw_verdict(struct app *app, struct rect bar)
{
    const struct live *live = app->live;
    if (live->which.plan.n_cases > 1) {
        draw_cases(app, &bar);
    }
    if (live->phase != LIVE_PLAYING) {
        ui_text(&app->ui, inset(bar, GAP, 0), FONT_STRONG, RIGHT,
                live->has_passed ? COLOR_GOOD : COLOR_BAD,
                live->has_passed                   ? "Passed"
                : live->verdict == VERDICT_FAILED  ? "Failed"
                : live->verdict == VERDICT_SKIPPED ? "Skipped"
                                                   : "Error");
    }
}

void steps_view(struct app *app, struct rect r, struct rect bar)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    struct scroll *scroll = &app->panes.steps;
    struct lines lines = {0};
    if (live->which.n_outline > 0) {
        draw_verdict(app, bar);
        add_outline(ui, &lines, live);
    }
    if (live->which.n_outline == 0 || live->recording.n_actions + live->recording.n_expected > 0) {
        add_recording(ui, &lines, live);
    }
    const float width = r.w - 8;
    float *tops = arena_alloc(&ui->frame, (lines.count + 1) * sizeof *tops);
    size_t current = 0;
    for (size_t i = 0; i < lines.count; i++) {
        tops[i + 1] = tops[i] + draw_line_of(app, (struct rect){.w = width}, &lines.items[i]);
        current = lines.items[i].is_current ? i : current;
    }
    if (current > 0 && current != app->panes.followed_row) {
        *scroll = (struct scroll){.offset = fmaxf(0, tops[current] - r.h / 2)};
    }
    app->panes.followed_row = current;
    const struct rect content = ui_scroll_begin(ui, r, scroll, tops[lines.count] + GAP);
    for (size_t i = 0; i < lines.count; i++) {
        const struct rect row = {content.x, content.y + tops[i], width, tops[i + 1] - tops[i]};
        if (row.y + row.h > r.y && row.y < r.y + r.h) {
            draw_line_of(app, row, &lines.items[i]);
        }
    }
    ui_scroll_end(ui, scroll);
}
