/* Lists against time: events, and the traffic on the AFE's bus and on the ports. */
#include <string.h>

#include "gui/ui/entries.h"
#include "gui/views/views.h"

/* Entries fall off the front of a full log, which must not move what is being read. */
static struct rows begin_log(struct app *app, struct rect r, struct scroll *scroll,
                             const struct log *log, size_t n_shown)
{
    const uint64_t n_lost = log->n_added - log_count(log);
    const float share = (float)n_shown / fmaxf((float)log_count(log), 1);
    scroll->offset = fmaxf(0, scroll->offset - (float)(n_lost - scroll->n_lost) * share * ROW_H);
    scroll->n_lost = n_lost;
    cut_top(&r, 3);
    return ui_rows_begin(&app->ui, r, scroll, n_shown);
}

static float time_width(struct app *app, enum font font, int64_t step_ns)
{
    return ceilf(
        ui_width(&app->ui, font,
                 format_clock(&app->ui, later(app->live->state.now_ns, 10 * NS_PER_S), step_ns)));
}

const char *filter_control(struct app *app, struct rect *bar, enum main_view view)
{
    ui_field(&app->ui, cut_right(bar, 150), &app->panes.filters[view], "Filter");
    cut_right(bar, GAP);
    return app->panes.filters[view].text;
}

static void follow_button(struct ui *ui, struct rect *bar, struct scroll *scroll)
{
    if (!scroll->follows &&
        ui_button_right(ui, bar, (struct button){"Latest", ICON_DOWN, LOOK_QUIET, NULL})) {
        scroll->follows = true;
    }
}

static void draw_traffic(struct app *app, struct rect r, struct rect bar, enum main_view view,
                         const struct log *log)
{
    struct ui *ui = &app->ui;
    struct scroll *scroll = &app->panes.views[view];
    const char *filter = filter_control(app, &bar, view);
    follow_button(ui, &bar, scroll);
    size_t *shown = arena_alloc(&ui->frame, LOG_LENGTH * sizeof *shown);
    size_t count = 0;
    for (size_t i = 0; i < log_count(log); i++) {
        shown[count] = i;
        count += strcasestr(log_entry(log, i)->text, filter) != NULL;
    }
    const float time_w = time_width(app, FONT_MONO, NS_PER_US);
    const struct rows rows = begin_log(app, r, scroll, log, count);
    for (size_t i = rows.first; i < rows.end; i++) {
        const struct entry *entry = log_entry(log, shown[i]);
        const struct entry_look look = entry_look(entry);
        struct rect row = row_at(&rows, i);
        if (ui_row(ui, row, entry->time_ns == app->plot.cursors_ns[0])) {
            plot_jump(&app->plot, entry);
            scroll->follows = false;
        }
        row = inset(row, PAD, 0);
        ui_text(ui, cut_left(&row, time_w), FONT_MONO, RIGHT, COLOR_FAINT,
                format_clock(ui, entry->time_ns, NS_PER_US));
        const bool is_plain = entry->kind == ENTRY_NOTE;
        draw_icon(&ui->canvas, is_plain ? ICON_NONE : look.icon,
                  centre_of(cut_left(&row, is_plain ? 14 : 26)), look.color);
        ui_text(ui, row, FONT_MONO, LEFT, is_plain ? COLOR_TEXT : look.color, entry->text);
    }
    ui_scroll_end(ui, scroll);
    if (count == 0) {
        ui_notice(ui, r,
                  *filter != '\0' ? "No frame holds this text." : "Nothing has been sent yet.");
    }
}

void bus_view(struct app *app, struct rect r, struct rect bar)
{
    draw_traffic(app, r, bar, VIEW_BUS, &app->live->bus);
}

void port_view(struct app *app, struct rect r, struct rect bar)
{
    if (!app->live->which.reaches_host_port || polling_control(app, r, &bar)) {
        draw_traffic(app, r, bar, VIEW_PORT, &app->live->port);
    }
}

static void expect_button(struct app *app, struct rect *row, const struct entry *entry)
{
    struct recording *recording = &app->live->recording;
    const bool expected = recording_expects(recording, &entry->response);
    const struct button button = {
        expected ? NULL : "Expect", expected ? ICON_TICK : ICON_NONE,
        expected ? LOOK_ON : LOOK_QUIET,
        expected ? "The recording expects this. Click to take that back."
                 : "Have the recording expect this response, at about this delay"};
    if (ui_button(&app->ui, inset(cut_right(row, 50), 0, 1), button)) {
        recording_toggle(recording, &entry->response);
    }
}

static void draw_event(struct app *app, struct rect whole, const struct entry *entry,
                       uint64_t number, float time_w)
{
    struct ui *ui = &app->ui;
    const struct entry_look look = entry_look(entry);
    struct rect row = whole;
    cut_right(&row, 4);
    if (entry->recordable) {
        expect_button(app, &row, entry);
    }
    if (ui_row(ui, row, number == app->panes.selected_event)) {
        app->panes.selected_event = number;
        plot_jump(&app->plot, entry);
    }
    if (entry->kind == ENTRY_EDGE && ui_hovered(ui, row)) {
        ui->hint = ui_format(
            ui, "%s, %s after the last action. Click to see it on the plot.", entry->text,
            format_quantity(ui, to_seconds(entry->time_ns - entry->from_ns), MEASURE_TIME));
    }
    cut_left(&row, PAD);
    ui_text(ui, cut_left(&row, time_w), FONT_SMALL, RIGHT, COLOR_FAINT,
            format_clock(ui, entry->time_ns, NS_PER_MS));
    draw_icon(&ui->canvas, look.icon, centre_of(cut_left(&row, 24)), look.color);
    ui_text(ui, row, FONT_SMALL, LEFT, entry->kind == ENTRY_PASS ? COLOR_LABEL : look.color,
            entry->text);
}

void events_view(struct app *app, struct rect r, struct rect bar)
{
    const struct log *log = &app->live->events;
    struct scroll *scroll = &app->panes.events;
    const float time_w = time_width(app, FONT_SMALL, NS_PER_MS);
    follow_button(&app->ui, &bar, scroll);
    const struct rows rows = begin_log(app, r, scroll, log, log_count(log));
    for (size_t i = rows.first; i < rows.end; i++) {
        draw_event(app, row_at(&rows, i), log_entry(log, i), scroll->n_lost + i + 1, time_w);
    }
    ui_scroll_end(&app->ui, scroll);
}
