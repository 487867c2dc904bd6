/* What the board says on its host port, beside the truth. */
#include "sim/bench/signals/reported.h"
#include "gui/ui/entries.h"
#include "gui/views/views.h"

#define COLUMN_W 340.0F
#define N_GROUPS 4
#define NUMBER_W 64.0F

bool polling_control(struct app *app, struct rect r, struct rect *bar)
{
    struct ui *ui = &app->ui;
    const bool polls = app->live->pace.polls;
    if (!app->live->which.reaches_host_port) {
        ui_notice(ui, r,
                  host_port_of(app->live->which.board).protocol == NULL
                      ? "This board has no host port."
                      : "This needs the board's host port. Start with --host-port.");
        return false;
    }
    const struct rect box = cut_right(bar, 52);
    ui_hint(ui, box,
            "Poll the host port all the time. A board that is polled may not fall asleep.");
    if (ui_checkbox(ui, box, "Poll", polls)) {
        app_set_polling(app, !polls);
    }
    cut_right(bar, PAD);
    return true;
}

static void draw_columns(struct ui *ui, struct rect row, const char *const texts[4],
                         const uint32_t colors[4])
{
    row = inset(row, PAD, 0);
    for (int i = 3; i > 0; i--) {
        ui_text(ui, cut_right(&row, NUMBER_W - (i == 3 ? 10.0F : 0)), FONT_SMALL, RIGHT, colors[i],
                texts[i]);
    }
    ui_text(ui, row, FONT_SMALL, LEFT, colors[0], texts[0]);
}

static void draw_row(struct app *app, struct rect row, int index)
{
    struct ui *ui = &app->ui;
    const struct channel *channel = &app->live->channels.items[index];
    const double said = live_value(app->live, index);
    const double truth = live_value(app->live, channel->truth);
    const bool has_truth = channel->truth != NO_CHANNEL;
    const bool is_switch = channel->measure == MEASURE_SWITCH;
    const char *error = isnan(said - truth) ? ""
                        : !is_switch        ? format_number(ui, said - truth, channel->measure)
                        : said != truth     ? "differs"
                                            : "";
    const char *const texts[] = {channel_own_name(channel) + sizeof REPORTED_PREFIX - 1,
                                 format_value(ui, said, channel->measure),
                                 has_truth ? format_value(ui, truth, channel->measure) : "", error};
    const uint32_t colors[] = {COLOR_LABEL, COLOR_TEXT, COLOR_LABEL,
                               is_switch ? COLOR_WARNING : COLOR_FAINT};
    ui_hint(ui, row, ui_format(ui, "%s: click to plot it", channel->name.text));
    if (ui_row(ui, row, plot_shows(&app->plot, index))) {
        app_toggle_trace(app, index);
        if (has_truth && plot_shows(&app->plot, index) && !plot_shows(&app->plot, channel->truth)) {
            app_toggle_trace(app, channel->truth);
        }
    }
    draw_columns(ui, row, texts, colors);
}

/* Figures, then switches, then each cell's own. Alerts have their place beside the readout. */
static size_t group_of(const struct channel *channel)
{
    const int field = channel->signal.index;
    const bool is_of_cell = (field >= FIELD_CELL && field < FIELD_BALANCE_MAX) ||
                            (field >= FIELD_BALANCE_MIN && field < FIELD_NTC);
    return channel_is_alert(channel) ? N_GROUPS
                                     : (is_of_cell ? 2U : 0) + (channel->measure == MEASURE_SWITCH);
}

void reported_view(struct app *app, struct rect r, struct rect bar)
{
    static const char *const headings[] = {"bms.*", "reported", "true", "error"};
    static const uint32_t faint[] = {COLOR_FAINT, COLOR_FAINT, COLOR_FAINT, COLOR_FAINT};
    struct ui *ui = &app->ui;
    const struct channels *channels = &app->live->channels;
    if (!polling_control(app, r, &bar)) {
        return;
    }
    int *listed = arena_alloc(&ui->frame, (channels->count + 1) * sizeof *listed);
    size_t count = 0;
    for (size_t i = 0; i < N_GROUPS * channels->n_per_pack; i++) {
        listed[count] = (int)(live_channels(app->live).first + i % channels->n_per_pack);
        const struct channel *channel = &channels->items[listed[count]];
        count += channel->reported && group_of(channel) == i / channels->n_per_pack;
    }
    const size_t n_columns = (size_t)fmaxf(1, r.w / COLUMN_W);
    const size_t n_rows = (count + n_columns - 1) / n_columns;
    const float width = floorf((r.w - 8) / (float)n_columns);
    const struct rect head = cut_top(&r, ROW_H + 2);
    for (size_t column = 0; column < n_columns; column++) {
        const float x = r.x + (float)column * width;
        draw_columns(ui, (struct rect){x, head.y, width, head.h}, headings, faint);
        draw_vline(&ui->canvas, x, head.y, column > 0 ? head.h + r.h : 0, COLOR_GRID);
    }
    struct scroll *scroll = &app->panes.views[VIEW_REPORTED];
    const struct rows rows = ui_rows_begin(ui, r, scroll, n_rows);
    for (size_t i = 0; i < count; i++) {
        const size_t column = i / n_rows;
        if (i % n_rows >= rows.first && i % n_rows < rows.end) {
            draw_row(app,
                     (struct rect){r.x + (float)column * width, row_at(&rows, i % n_rows).y, width,
                                   ROW_H},
                     listed[i]);
        }
    }
    ui_scroll_end(ui, scroll);
}
