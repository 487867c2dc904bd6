/* The plot with its bar of controls. */
#include "gui/views/views.h"
#include "sim/hostport/fields.h"

static void on_signal(struct app *app, const struct menu_item *item)
{
    app_toggle_trace(app, item->value);
}

static bool is_plotted(const struct app *app, int channel)
{
    return plot_shows(&app->plot, channel);
}

void signals_menu(struct app *app)
{
    const struct channels *channels = &app->live->channels;
    const struct rect anchor = {app->plot_area.x + GAP, app->plot_area.y + 2, 0, CONTROL_H};
    menu_open(app, anchor, on_signal)->is_ticked = is_plotted;
    for (size_t i = 0; i < channels->count; i++) {
        const struct channel *channel = &channels->items[i];
        if (i >= channels->n_shared && channel_pack(channel) != app->live->pace.pack) {
            continue;
        }
        menu_add(app, (struct menu_item){channel->name.text,
                                         channel->reported
                                             ? field_family_of(channel->signal.index)->summary
                                             : signal_summary(channel->signal),
                                         .value = (int)i});
    }
}

static void draw_cursor_times(struct ui *ui, struct rect bar, const struct plot *plot)
{
    const int64_t *cursors_ns = plot->cursors_ns;
    if (cursors_ns[0] != NO_CURSOR && cursors_ns[1] != NO_CURSOR) {
        ui_run(ui, &bar, FONT_STRONG, COLOR_TEXT,
               ui_format(
                   ui, "Δ %s",
                   format_quantity(ui, to_seconds(cursors_ns[1] - cursors_ns[0]), MEASURE_TIME)));
        cut_left(&bar, GAP);
    }
    for (int i = 0; i < 2; i++) {
        const char *text =
            ui_format(ui, "%s %s", i == 0 ? "A" : "B",
                      format_clock(ui, later(0, cursors_ns[i]), plot->span_ns / 200));
        if (cursors_ns[i] != NO_CURSOR && ui_width(ui, FONT_SMALL, text) < bar.w) {
            ui_run(ui, &bar, FONT_SMALL, COLOR_LABEL, text);
            cut_left(&bar, GAP);
        }
    }
}

static enum look look_if(bool on)
{
    return on ? LOOK_ON : LOOK_QUIET;
}

static void draw_controls(struct app *app, struct rect *bar)
{
    struct ui *ui = &app->ui;
    struct plot *plot = &app->plot;
    if (ui_button_left(ui, bar,
                       (struct button){"Signals", ICON_PLUS, .hint = "What to plot (S)"})) {
        signals_menu(app);
    }
    if (ui_button_right(ui, bar,
                        (struct button){NULL, app->plot_fills ? ICON_DOWN : ICON_UP, LOOK_QUIET,
                                        "Give the plot the full height, or not (P)"})) {
        app->plot_fills = !app->plot_fills;
    }
    if (ui_button_right(ui, bar,
                        (struct button){"PNG", ICON_NONE, LOOK_QUIET, "Export this picture"})) {
        app_ask_for_png(app);
    }
    if (ui_button_right(ui, bar,
                        (struct button){"CSV", ICON_NONE, LOOK_QUIET, "Export what is in sight"})) {
        app_ask_for_csv(app);
    }
    if (ui_button(ui, inset(cut_right(bar, 54), 1, 0),
                  (struct button){"Limits", ICON_NONE, look_if(!plot->hides_limits),
                                  "Draw the board's limits, and scale to keep them in sight"})) {
        plot->hides_limits = !plot->hides_limits;
    }
    if (ui_button(ui, inset(cut_right(bar, 56), 1, 0),
                  (struct button){"Follow", ICON_NONE, look_if(plot->motion == PLOT_FOLLOWS),
                                  "Follow the present (End)"})) {
        plot->motion = plot->motion == PLOT_FOLLOWS ? PLOT_STANDS : PLOT_FOLLOWS;
    }
    if (ui_button(ui, inset(cut_right(bar, 34), 1, 0),
                  (struct button){"All", ICON_NONE, look_if(plot->motion == PLOT_FITS),
                                  "Show all of the past (Home)"})) {
        plot->motion = plot->motion == PLOT_FITS ? PLOT_STANDS : PLOT_FITS;
    }
}

void plot_view(struct app *app, struct rect r)
{
    struct rect bar = inset(cut_top(&r, TABS_H + 2), GAP + 2, 5);
    if (app->picture_path[0] == '\0') {
        draw_controls(app, &bar);
    }
    draw_hline(&app->ui.canvas, r.x, r.y - 1, r.w, COLOR_EDGE);
    plot_draw(&app->ui, r, &app->plot, app->live);
    draw_cursor_times(&app->ui, inset(bar, 4, 0), &app->plot);
}
