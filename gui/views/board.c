/* The board's face: a readout of what it reports, its lights, and its alarms and protections. */
#include <string.h>

#include "gui/ui/entries.h"
#include "gui/views/views.h"
#include "sim/bench/signals/reported.h"

#define LCD_GROUND   0x101E1B
#define LCD_INK      0xA9E8CE
#define LCD_FAINT    0x5F9683
#define STRIP_LIGHTS 16

static const char *mode_of(const struct live *live)
{
    static const char *const modes[][2] = {{"bms.mode.off", "switched off"},
                                           {"bms.mode.charge", "charging"},
                                           {"bms.mode.discharge", "discharging"}};
    if (live_named(live, "board.awake") == 0) {
        return "asleep or without power";
    }
    for (size_t i = 0; i < LENGTH_OF(modes); i++) {
        if (live_named(live, modes[i][0]) == 1) {
            return modes[i][1];
        }
    }
    return !isnan(live_named(live, "bms.voltage"))            ? "standby"
           : host_port_of(live->which.board).protocol == NULL ? "no host port"
           : !live->which.reaches_host_port                   ? "needs --host-port"
           : live->pace.polls                                 ? "no reply yet"
                                                              : "not polled; click to poll";
}

static void draw_readout(struct app *app, struct rect r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    static const struct {
        const char *name;
        enum measure measure;
        enum align align;
    } figures[] = {{"bms.voltage", MEASURE_VOLTAGE, LEFT},
                   {"bms.current", MEASURE_CURRENT, CENTRE},
                   {"bms.soc", MEASURE_PERCENT, RIGHT}};
    draw_outlined(&ui->canvas, r, RADIUS, LCD_GROUND, 0x24403A);
    ui_hint(ui, r, "What the board reports on its host port. A click starts or stops polling it.");
    if (ui_clicked(ui, r)) {
        app_set_polling(app, !live->pace.polls);
    }
    r = inset(r, PAD, GAP);
    const struct rect line = cut_top(&r, 26);
    for (size_t i = 0; i < LENGTH_OF(figures); i++) {
        ui_text(ui, line, FONT_READOUT, figures[i].align, LCD_INK,
                format_value(ui, live_named(live, figures[i].name), figures[i].measure));
    }
    if (live_pack(live) > 0) {
        ui_run(ui, &r, FONT_SMALL, LCD_INK, ui_format(ui, "Pack %d", live_pack(live)));
    }
    ui_run(ui, &r, FONT_SMALL, LCD_FAINT, mode_of(live));
    const double lowest_v = live_named(live, "bms.cell.min.voltage");
    if (!isnan(lowest_v)) {
        ui_text(
            ui, r, FONT_SMALL, RIGHT, LCD_FAINT,
            ui_format(ui, "%s%s to %s", live_pack(live) > 0 ? "" : "cells ",
                      format_number(ui, lowest_v, MEASURE_VOLTAGE),
                      format_value(ui, live_named(live, "bms.cell.max.voltage"), MEASURE_VOLTAGE)));
    }
}

/* Lit is a full disc, and dark a ring. */
static void draw_lamp(struct ui *ui, struct point centre, float radius, bool lit, uint32_t color)
{
    if (lit) {
        draw_disc(&ui->canvas, centre, radius + 2, color_blend(COLOR_PANEL, color, 56));
    }
    draw_disc(&ui->canvas, centre, radius, lit ? color : COLOR_WIRE);
    if (!lit) {
        draw_disc(&ui->canvas, centre, radius - 1, COLOR_WELL);
    }
}

static bool is_lamp(const struct live *live, const struct channel *channel)
{
    const struct board_pin *pin = signal_pin(channel->signal);
    return pin != NULL && pin_is_fitted(pin, &live->which.board->figures) &&
           (pin->role == PIN_LIGHT || pin->role == PIN_BUZZER || pin->role == PIN_CONTACT);
}

static void draw_lamps(struct app *app, struct rect r)
{
    struct ui *ui = &app->ui;
    const struct channels *channels = &app->live->channels;
    const struct channel_range range = live_channels(app->live);
    float count = 0;
    for (size_t i = range.first; i < range.end; i++) {
        count += is_lamp(app->live, &channels->items[i]) ? 1 : 0;
    }
    const float pitch = r.w / fmaxf(count, 1);
    for (size_t i = range.first; i < range.end; i++) {
        const char *name = channel_own_name(&channels->items[i]);
        if (!is_lamp(app->live, &channels->items[i])) {
            continue;
        }
        const bool lit = live_value(app->live, (int)i) == 1;
        struct rect slot = cut_left(&r, pitch);
        const bool is_unwired = channels->items[i].is_unwired;
        ui_hint(ui, slot,
                is_unwired
                    ? ui_format(ui, "The board file gives dongle.%s no pin.", name)
                    : ui_format(ui, "%s is %s. Click to plot it.", name, lit ? "on" : "off"));
        if (ui_clicked(ui, slot)) {
            app_toggle_trace(app, (int)i);
        }
        ui_text(ui, inset(cut_bottom(&slot, 14), -4, 0), FONT_SMALL, CENTRE,
                lit ? COLOR_TEXT : COLOR_FAINT, strchr(name, '.') + 1);
        if (is_unwired) {
            draw_icon(&ui->canvas, ICON_DASH, centre_of(slot), COLOR_FAINT);
            continue;
        }
        draw_lamp(ui, centre_of(slot), 5, lit,
                  strcmp(name, "led.alarm") == 0                      ? COLOR_BAD
                  : channels->items[i].signal.kind->role == PIN_LIGHT ? COLOR_GOOD
                                                                      : COLOR_WARNING);
    }
}

/* A red light is a square, so that it differs from a green one by more than its colour. */
static void draw_strip(struct ui *ui, struct rect r, struct strip strip)
{
    ui_text(ui, cut_left(&r, 36), FONT_SMALL, LEFT, COLOR_FAINT, "strip");
    const float pitch = r.w / STRIP_LIGHTS;
    for (int light = 0; light < STRIP_LIGHTS; light++) {
        const struct point centre = centre_of(cut_left(&r, pitch));
        const bool green = (strip.green >> light & 1) != 0;
        if ((strip.red >> light & 1) != 0) {
            draw_rounded(&ui->canvas, around(centre, 9, 9), 1, green ? COLOR_WARNING : COLOR_BAD);
        } else {
            draw_lamp(ui, centre, 4, green, COLOR_GOOD);
        }
    }
}

static void draw_alert(struct app *app, struct rect row, int index)
{
    struct ui *ui = &app->ui;
    const struct channel *channel = &app->live->channels.items[index];
    const char *level = channel_own_name(channel) + strlen(REPORTED_PREFIX);
    const char *rule = strchr(level, '.');
    if (ui_row(ui, row, false)) {
        app_toggle_trace(app, index);
    }
    row = inset(row, PAD, 0);
    draw_icon(&ui->canvas, ICON_WARNING, centre_of(cut_left(&row, 12)), alert_color(channel));
    cut_left(&row, 8);
    ui_text(ui, cut_left(&row, 74), FONT_BODY, LEFT, alert_color(channel),
            ui_format(ui, "%.*s", (int)strcspn(level, "."), level));
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_TEXT,
            format_words(ui, rule != NULL ? rule + 1 : level));
}

static void draw_alerts(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    int *raised = arena_alloc(&ui->frame, (live->channels.count + 1) * sizeof *raised);
    const struct channel_range range = live_channels(app->live);
    size_t count = 0;
    bool is_known = false;
    /* Backwards, since the graver kinds come later. */
    for (int i = (int)range.end; i-- > (int)range.first;) {
        const bool is_alert = channel_is_alert(&live->channels.items[i]);
        raised[count] = i;
        count += is_alert && live_value(live, i) == 1;
        is_known = is_known || (is_alert && !isnan(live_value(live, i)));
    }
    draw_hline(&ui->canvas, r->x, r->y, r->w, COLOR_EDGE);
    struct rect head = inset(cut_top(r, TABS_H - 2), PAD, 0);
    ui_run(ui, &head, FONT_STRONG, COLOR_TEXT, "Alarms and protections");
    ui_text(ui, head, FONT_BODY, RIGHT, COLOR_FAINT,
            count > 0  ? ui_format(ui, "%zu", count)
            : is_known ? "none"
                       : "unknown");
    const struct rect list = cut_top(r, r->h > 560 ? 5 * ROW_H : 3 * ROW_H);
    const struct rows rows = ui_rows_begin(ui, list, &app->panes.alerts, count);
    for (size_t i = rows.first; i < rows.end; i++) {
        draw_alert(app, row_at(&rows, i), raised[i]);
    }
    ui_scroll_end(ui, &app->panes.alerts);
    cut_top(r, 4);
}

static bool shows_strip(const struct live *live)
{
    return figures_have(&live->which.board->figures, "strip") &&
           !live->channels.items[channel_find_on(&live->channels, 0, "strip.green")].is_unwired;
}

void board_view(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    cut_top(r, PAD);
    draw_readout(app, inset(cut_top(r, 56), PAD, 0));
    cut_top(r, GAP);
    draw_lamps(app, inset(cut_top(r, 34), PAD, 0));
    if (shows_strip(app->live)) {
        draw_strip(ui, inset(cut_top(r, ROW_H), PAD, 0), app->live->state.strip);
    }
    cut_top(r, GAP);
    draw_alerts(app, r);
}
