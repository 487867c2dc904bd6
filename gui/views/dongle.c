/* What the window shows of a real board's dongle. */
#include "gui/views/views.h"
#include "sim/hardware/options.h"

#define NAME_W 330.0F

void dongle_name(struct app *app, struct rect *row)
{
    struct ui *ui = &app->ui;
    const struct live_case *which = &app->live->which;
    const struct hardware_options *options = which->play.target_options;
    const char *host_port = options->host_port;
    const char *port = options->dongle;
    const char *dongle = ui_format(ui, "on dongle %s", file_name(port));
    const float board_w = fminf(ui_width(ui, FONT_STRONG, which->board->id) + GAP + 2, NAME_W / 2);
    const float dongle_w = fminf(ui_width(ui, FONT_BODY, dongle) + GAP + 2, NAME_W - board_w);
    struct rect r = cut_left(row, ceilf(board_w + dongle_w));
    ui_hint(ui, r,
            ui_format(ui, "A real board. Its %s is the dongle at %s, and its host port is %s.",
                      which->board->afe->name, port, host_port != NULL ? host_port : "not used"));
    ui_text(ui, cut_left(&r, board_w), FONT_STRONG, LEFT, COLOR_TEXT, which->board->id);
    ui_text(ui, r, FONT_BODY, LEFT, COLOR_LABEL, dongle);
}

void freeze_or_follow(struct app *app)
{
    app->plot.motion = app->plot.motion == PLOT_STANDS ? PLOT_FOLLOWS : PLOT_STANDS;
}

void dongle_freeze_button(struct app *app, struct rect *row)
{
    struct ui *ui = &app->ui;
    const bool stands = app->plot.motion == PLOT_STANDS;
    if (ui_button_left(ui, row,
                       (struct button){"Freeze plot", .look = stands ? LOOK_ON : LOOK_PLAIN,
                                       .hint = "Hold the plot still (Space). The pack runs on: a "
                                               "real board cannot be paused."})) {
        freeze_or_follow(app);
    }
}

static const char *format_time(struct ui *ui, int64_t time_ns)
{
    return format_quantity(ui, to_seconds(time_ns), MEASURE_TIME);
}

void dongle_lateness(struct app *app, struct rect row)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const struct lateness *lateness = &live->state.target.lateness;
    if (!lateness->measured) {
        ui_text(ui, row, FONT_BODY, LEFT, COLOR_WARNING,
                live->phase != LIVE_ENDED ? "resetting the board…" : "");
        return;
    }
    ui_hint(ui, row,
            ui_format(ui,
                      "The worst so far. Actions wait up to %s for their time, and the dongle's "
                      "own pins are up to %s late.",
                      format_time(ui, lateness->steps_ns), format_time(ui, lateness->pins_ns)));
    if (2 * lateness->values_ns > lateness->allowed_ns) {
        draw_icon(&ui->canvas, ICON_WARNING, centre_of(cut_left(&row, 12)), COLOR_WARNING);
        cut_left(&row, GAP);
    }
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_LABEL,
            ui_format(ui, "%s, late by up to %.1f ms of %s",
                      live->state.target.sets_pace ? "real time" : "virtual dongle",
                      (double)lateness->values_ns / NS_PER_MS,
                      format_time(ui, lateness->allowed_ns)));
}

void closing_notice(struct app *app)
{
    const struct rect body = overlay_dialog(app, "Letting go of the board", 400, ROW_H);
    ui_text(&app->ui, body, FONT_BODY, LEFT, COLOR_LABEL,
            app->live->changed.text[0] != '\0'
                ? "Its parameters are being put back. Leave it connected."
                : "The dongle is releasing its pins.");
}
