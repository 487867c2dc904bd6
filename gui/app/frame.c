/* Lays the window out. */
#include "gui/draw/png.h"
#include "gui/views/views.h"

#define TOOLBAR_H     40.0F
#define STATUS_H      24.0F
#define CONTROLS_W    228.0F
#define SIDE_W        330.0F
#define LEAST_UPPER_H 120.0F
#define LEAST_PLOT_H  160.0F

static void draw_upper(struct app *app, struct rect r)
{
    static const char *const labels[VIEWS + 1] = {"Pack", "Reported", "Parameters", "AFE bus",
                                                  "Ports"};
    static void (*const views[VIEWS])(struct app * app, struct rect r, struct rect bar) = {
        pack_view, reported_view, parameters_view, bus_view, port_view};
    const struct rect bar = ui_tabs(&app->ui, cut_top(&r, TABS_H), labels, &app->main_view);
    views[app->main_view](app, r, bar);
}

static void draw_centre(struct app *app, struct rect r)
{
    struct ui *ui = &app->ui;
    trouble_banners(app, &r);
    const bool has_bank = live_n_packs(app->live) > 0;
    if (!app->plot_fills && has_bank) {
        bank_view(app, cut_top(&r, BANK_H));
    }
    if (!app->plot_fills) {
        /* Under a bank in a low window, the power path gives its room to the cells. */
        const float least = !has_bank ? 312.0F : r.h > 500 ? 296.0F : 220.0F;
        const float usual = clamp(r.h * 0.4F, least, 400) +
                            (app->live->which.board->pack.n_cells > 16 ? OVERVIEW_H : 0);
        const float height = roundf(clamp(app->upper_height > 0 ? app->upper_height : usual,
                                          LEAST_UPPER_H, r.h - LEAST_PLOT_H));
        const struct rect divider = {r.x, r.y + height - 3, r.w, 6};
        const bool dragged = ui_drag(ui, divider, &app->upper_height);
        app->upper_height = dragged ? ui->mouse.y - r.y : app->upper_height;
        const struct rect upper = cut_top(&r, height);
        const struct box outer = canvas_clip(&ui->canvas, upper);
        draw_upper(app, upper);
        ui->canvas.clip = outer;
        draw_hline(&ui->canvas, r.x, r.y, r.w,
                   dragged || ui_hovered(ui, divider) ? COLOR_ACCENT : COLOR_EDGE);
    }
    app->plot_area = r;
    plot_view(app, r);
}

static void draw_side(struct app *app, struct rect r)
{
    static const char *const labels[] = {"Events", "Steps", NULL};
    board_view(app, &r);
    draw_hline(&app->ui.canvas, r.x, r.y, r.w, COLOR_EDGE);
    cut_top(&r, 1);
    const struct rect bar = ui_tabs(&app->ui, cut_top(&r, TABS_H), labels, &app->side_view);
    (app->side_view == SIDE_EVENTS ? events_view : steps_view)(app, r, bar);
}

static void export_picture(struct app *app)
{
    struct error err;
    if (png_write(&app->ui.canvas, app->plot_area, app->picture_path, &err)) {
        app_say(app, ICON_TICK, "Wrote %s", app->picture_path);
    } else {
        overlay_message(app, "The picture is not saved", err.text);
    }
    app->picture_path[0] = '\0';
}

void app_frame(struct app *app)
{
    struct ui *ui = &app->ui;
    ui_begin(ui);
    const bool exports = app->picture_path[0] != '\0';
    const bool puts_back = app->may_leave && app->live->holds_board;
    const bool is_covered = app->overlay.draw != NULL || puts_back;
    struct rect r = ui_screen(ui);
    if (ui->input.pressed) {
        app->message.text[0] = '\0';
    }
    ui->blocked = is_covered || exports;
    draw_fill(&ui->canvas, r, COLOR_PANEL);
    toolbar(app, cut_top(&r, TOOLBAR_H));
    const struct rect status = cut_bottom(&r, STATUS_H);
    const float spare = clamp(r.w - 1280, -80, 600);
    bench_view(app, cut_left(&r, CONTROLS_W + roundf(fmaxf(spare, 0) / 16)));
    draw_side(app, cut_right(&r, SIDE_W + roundf(spare / 6)));
    draw_vline(&ui->canvas, r.x, r.y, r.h, COLOR_EDGE);
    draw_vline(&ui->canvas, r.x + r.w - 1, r.y, r.h, COLOR_EDGE);
    draw_centre(app, inset(r, 1, 0));
    if (exports) {
        export_picture(app);
    }
    ui->blocked = false;
    if (puts_back) {
        closing_notice(app);
    } else if (is_covered) {
        overlay_draw(app);
    } else if (ui->focus == NULL || ui->input.control) {
        shortcuts_take(app);
    } else if (ui_take_key(ui, SDLK_ESCAPE)) {
        ui->focus = NULL;
    }
    status_bar(app, status);
    ui_end(ui);
}
