/* The cells and the thermistors, which can be dragged or typed into. */
#include "gui/views/views.h"
#include "sim/live/limits.h"

#define PATH_H      106.0F
#define LABELS_W    34.0F
#define NUMBER_H    16.0F
#define MIN_CELL_W  39.0F
#define MAX_CELL_W  72.0F
#define DRAG_STEP_V 0.01
#define K_PER_POINT 0.5

/* The channels of cell 1; the other cells' follow them. */
struct cells_view {
    struct app *app;
    int voltage, temperature, soc, bleed;
    struct limits limits;
    double low_v, high_v;
};

static float share_of(const struct cells_view *view, double voltage_v)
{
    return clamp((float)((voltage_v - view->low_v) / (view->high_v - view->low_v)), 0, 1);
}

static uint32_t color_of(const struct live *live, int channel, const struct limits *limits,
                         uint32_t usual)
{
    const struct limit *crossed = limits_crossed(limits, live_value(live, channel));
    return crossed != NULL                ? (crossed->protects ? COLOR_BAD : COLOR_WARNING)
           : live->tracks[channel].forced ? COLOR_FORCED
                                          : usual;
}

/* Under a number that is past a limit: dashes for a protection and dots for an alarm, as on the
 * plot. */
static void underline(struct app *app, struct rect r, int channel, const struct limits *limits)
{
    const struct limit *crossed = limits_crossed(limits, live_value(app->live, channel));
    if (crossed != NULL) {
        draw_dashes(&app->ui.canvas, r.x, centre_of(r).y + 6, r.w, crossed->protects ? 6 : 1,
                    color_of(app->live, channel, limits, COLOR_TEXT));
    }
}

/* A drag forces the value when it ends, a click opens the editor, and a right-click releases.
 * Returns the value to show. */
static double handle(struct app *app, struct rect r, int index, double dragged_to)
{
    struct ui *ui = &app->ui;
    const struct channel *channel = &app->live->channels.items[index];
    const bool forces = channel->signal.kind->force != NULL;
    const double value = live_value(app->live, index);
    if (ui_hovered(ui, r)) {
        ui->hint = ui_format(ui, "%s: %s", channel->name.text,
                             forces ? "drag or click to force it, and right-click to release it"
                                    : "click to set it");
        if (ui->input.right_pressed && app->live->tracks[index].forced) {
            app_act(app, COMPOSE(&ui->frame, {"release", channel->name.text, MEASURE_COUNT}));
        }
    }
    if (!ui_drag(ui, r, channel)) {
        return value;
    }
    const bool moves = forces && ui_has_moved(ui);
    if (ui->input.released && moves) {
        app_act(app, COMPOSE(&ui->frame, {"force", channel->name.text, MEASURE_COUNT},
                             {"to", ui_format(ui, "%.6g", dragged_to), channel->measure}));
    } else if (ui->input.released) {
        overlay_edit_signal(app, r, index);
    }
    return moves ? dragged_to : value;
}

static void draw_bar(const struct cells_view *view, struct rect r, int cell, double voltage_v)
{
    struct canvas *canvas = &view->app->ui.canvas;
    const uint32_t color = color_of(view->app->live, view->voltage + cell, &view->limits, 0x7FA6D6);
    draw_fill(canvas, r, COLOR_WELL);
    struct rect bar = cut_bottom(&r, fmaxf(2, r.h * share_of(view, voltage_v)));
    draw_fill(canvas, cut_top(&bar, 2), color);
    draw_fill(canvas, bar, color_blend(COLOR_WELL, color, 78));
}

static void draw_number(struct app *app, struct rect r, int channel, uint32_t color)
{
    const enum measure measure = app->live->channels.items[channel].measure;
    ui_text(&app->ui, r, FONT_SMALL, CENTRE, ui_hovered(&app->ui, r) ? COLOR_ACCENT : color,
            format_number(&app->ui, handle(app, r, channel, NAN), measure));
}

static void draw_cell(const struct cells_view *view, struct rect r, int cell,
                      const struct limits *heat)
{
    struct app *app = view->app;
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const int channel = view->voltage + cell;
    struct rect head = cut_top(&r, NUMBER_H);
    draw_number(app, cut_bottom(&r, NUMBER_H), view->soc + cell, COLOR_LABEL);
    const struct rect degrees = cut_bottom(&r, NUMBER_H);
    draw_number(app, degrees, view->temperature + cell,
                color_of(live, view->temperature + cell, heat, COLOR_LABEL));
    underline(app, around(centre_of(degrees), 24, 0), view->temperature + cell, heat);
    const struct rect grip = r;
    struct rect number = cut_bottom(&r, NUMBER_H + 3);
    cut_top(&number, 2);
    const double pointed_v =
        view->low_v + (view->high_v - view->low_v) * (r.y + r.h - ui->mouse.y) / fmaxf(r.h, 1);
    const double voltage_v =
        handle(app, grip, channel, fmax(0, round(pointed_v / DRAG_STEP_V) * DRAG_STEP_V));
    const struct rect bar = inset(r, roundf(r.w * 0.16F), 0);
    draw_bar(view, bar, cell, voltage_v);
    ui_text(ui, number, FONT_SMALL, CENTRE,
            ui_hovered(ui, grip) ? COLOR_ACCENT
                                 : color_of(live, channel, &view->limits, COLOR_TEXT),
            format_number(ui, voltage_v, MEASURE_VOLTAGE));
    underline(app, around(centre_of(number), 33, 0), channel, &view->limits);
    if (live->tracks[channel].forced) {
        draw_icon(&ui->canvas, ICON_DOT, (struct point){bar.x + 1, centre_of(head).y},
                  COLOR_FORCED);
    }
    if (live_value(live, view->bleed + cell) == 1) {
        draw_icon(&ui->canvas, ICON_BLEED, (struct point){centre_of(bar).x, bar.y + bar.h - 9},
                  COLOR_WARNING);
    }
    ui_text(ui, head, FONT_SMALL, CENTRE, COLOR_FAINT, ui_format(ui, "%d", cell + 1));
}

/* Every cell of a long pack. Pressing on it chooses those that are shown in full. */
static void draw_overview(const struct cells_view *view, struct rect r, int n_shown)
{
    struct app *app = view->app;
    struct ui *ui = &app->ui;
    const int n_cells = app->live->which.board->pack.n_cells;
    const float pitch = r.w / (float)n_cells;
    int *first = &app->panes.first_cell;
    ui_hint(ui, r, "Every cell. Click or drag to choose those that are shown below.");
    if (ui_drag(ui, r, first)) {
        *first = (int)((ui->mouse.x - r.x) / pitch) - n_shown / 2;
    }
    *first -= ui_hovered(ui, r) ? (int)ui->input.wheel * n_shown : 0;
    *first = SDL_clamp(*first, 0, n_cells - n_shown);
    draw_outlined(&ui->canvas,
                  (struct rect){r.x + (float)*first * pitch - 2, r.y - 2,
                                (float)n_shown * pitch + 3, r.h + 4},
                  2, COLOR_SELECTED, COLOR_ACCENT);
    for (int cell = 0; cell < n_cells; cell++) {
        draw_bar(view, (struct rect){r.x + (float)cell * pitch, r.y, pitch - 1, r.h}, cell,
                 live_value(app->live, view->voltage + cell));
    }
}

static void draw_labels(const struct cells_view *view, struct rect labels, float cells_w)
{
    struct ui *ui = &view->app->ui;
    ui_text(ui, cut_top(&labels, NUMBER_H), FONT_SMALL, LEFT, COLOR_FAINT, "Cell");
    ui_text(ui, cut_bottom(&labels, NUMBER_H), FONT_SMALL, LEFT, COLOR_FAINT, "SOC");
    ui_text(ui, cut_bottom(&labels, NUMBER_H), FONT_SMALL, LEFT, COLOR_FAINT, "°C");
    ui_text(ui, cut_bottom(&labels, NUMBER_H + 1), FONT_SMALL, LEFT, COLOR_FAINT, "V");
    cut_bottom(&labels, 2);
    for (int side = 0; side < 2; side++) {
        const double limit_v = limits_nearest(&view->limits, side == 1);
        if (!isnan(limit_v)) {
            const float y = labels.y + labels.h * (1 - share_of(view, limit_v));
            draw_dashes(&ui->canvas, labels.x + labels.w, y, cells_w, 4,
                        color_blend(COLOR_WELL, COLOR_BAD, 120));
            ui_text(ui, (struct rect){labels.x, y - 6, labels.w, 12}, FONT_SMALL, LEFT,
                    color_blend(COLOR_PANEL, COLOR_BAD, 190), format_fixed(ui, limit_v, 2));
        }
    }
}

static void draw_cells(struct app *app, struct rect r)
{
    const struct live *live = app->live;
    const struct channels *channels = &live->channels;
    struct cells_view view = {
        app, live_channel(live, "cell.1.voltage"), live_channel(live, "cell.1.temperature"),
        live_channel(live, "cell.1.soc"), .bleed = live_channel(live, "balance.1")};
    const struct limits heat =
        channel_limits(&live->figures[live->pace.pack], &channels->items[view.temperature]);
    view.limits = channel_limits(&live->figures[live->pace.pack], &channels->items[view.voltage]);
    view.low_v = fmin(limits_nearest(&view.limits, false), 2.7) - 0.25;
    view.high_v = fmax(limits_nearest(&view.limits, true), 3.65) + 0.2;
    const int n_cells = live->which.board->pack.n_cells;
    const int n_shown = SDL_clamp((int)((r.w - LABELS_W) / MIN_CELL_W), 1, n_cells);
    if (n_shown < n_cells) {
        struct rect overview = cut_top(&r, OVERVIEW_H);
        ui_text(&app->ui, cut_left(&overview, LABELS_W), FONT_SMALL, LEFT, COLOR_FAINT, "All");
        draw_overview(&view, inset(overview, 2, 2), n_shown);
    } else {
        app->panes.first_cell = 0;
    }
    const struct rect labels = cut_left(&r, LABELS_W);
    const float pitch = fminf(r.w / (float)n_shown, MAX_CELL_W);
    for (int i = 0; i < n_shown; i++) {
        const struct rect column = {roundf(r.x + (float)i * pitch), r.y, floorf(pitch), r.h};
        draw_cell(&view, column, app->panes.first_cell + i, &heat);
    }
    draw_labels(&view, labels, pitch * (float)n_shown);
}

static void draw_thermistor(struct app *app, struct rect r, int index)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const struct channel *channel = &live->channels.items[index];
    const struct limits limits = channel_limits(&live->figures[live->pace.pack], channel);
    const double dragged_c =
        round(live_value(live, index) + (ui->mouse.x - ui->pressed_at.x) * K_PER_POINT);
    const bool forced = live->tracks[index].forced;
    draw_outlined(&ui->canvas, r, RADIUS, COLOR_WELL,
                  ui_hovered(ui, r) ? COLOR_WIRE
                  : forced          ? COLOR_FORCED
                                    : COLOR_EDGE);
    const double value_c = handle(app, r, index, dragged_c);
    r = inset(r, GAP, 0);
    const char *value = r.w > 80 ? format_value(ui, value_c, MEASURE_CELSIUS)
                                 : format_number(ui, value_c, MEASURE_CELSIUS);
    const float width =
        ui_text(ui, r, FONT_SMALL, RIGHT, color_of(live, index, &limits, COLOR_TEXT), value);
    underline(app, cut_right(&r, width), index, &limits);
    cut_right(&r, 2);
    if (forced) {
        draw_icon(&ui->canvas, ICON_DOT, centre_of(cut_right(&r, 8)), COLOR_FORCED);
    }
    ui_text(ui, r, FONT_SMALL, LEFT, COLOR_FAINT,
            app->live->which.board->sensors.items[channel->signal.index].name);
}

static void draw_thermistors(struct app *app, struct rect r)
{
    const struct channels *channels = &app->live->channels;
    const struct channel_range range = live_channels(app->live);
    int found[BOARD_MAX_SENSORS];
    int count = 0;
    for (size_t i = range.first; i < range.end && count < BOARD_MAX_SENSORS; i++) {
        found[count] = (int)i;
        count += channels->items[i].signal.kind->place == PLACE_NTC;
    }
    ui_text(&app->ui, cut_left(&r, LABELS_W + 4), FONT_SMALL, LEFT, COLOR_FAINT, "NTC");
    const float pitch = fminf(floorf(r.w / (float)SDL_max(count, 1)), 130);
    for (int i = 0; i < count; i++) {
        draw_thermistor(app, inset(cut_left(&r, pitch), 2, 0), found[i]);
    }
}

void pack_view(struct app *app, struct rect r, struct rect bar)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const double spread_v =
        live_named(live, "cell.max.voltage") - live_named(live, "cell.min.voltage");
    ui_text(ui, inset(bar, 4, 0), FONT_SMALL, RIGHT, COLOR_LABEL,
            ui_format(ui, "spread %.0f mV    FETs %s", spread_v * 1e3,
                      format_value(ui, live_named(live, "fet.temperature"), MEASURE_CELSIUS)));
    r = inset(r, PAD, 0);
    if (r.h > PATH_H + 130) {
        power_path_view(app, cut_top(&r, PATH_H));
        draw_hline(&ui->canvas, r.x - PAD, r.y, r.w + 2 * PAD, COLOR_EDGE);
        cut_top(&r, 4);
    }
    draw_thermistors(app, inset(cut_bottom(&r, 34), 0, 6));
    draw_cells(app, r);
}
