/* The parameters that the board holds, read and written over its host port. */
#include <string.h>

#include "gui/views/views.h"
#include "sim/files/choices.h"

#define VALUE_W 110.0F

enum measure parameter_measure(const char *name)
{
    struct board_key key;
    return board_key_find(name, &key) ? key.range.measure : MEASURE_COUNT;
}

static const char *spell(struct ui *ui, const char *name, double value, enum measure measure)
{
    const char *choice = choice_name(name, value);
    return choice != NULL ? choice : format_quantity(ui, value, measure);
}

static void draw_row(struct app *app, struct rect row, const struct host_parameter *parameter)
{
    struct ui *ui = &app->ui;
    const enum measure measure = parameter_measure(parameter->name);
    const double value = parameter->value * measure_scale(measure);
    const struct figure *figure = figures_find(&app->live->which.board->figures, parameter->name);
    const bool differs = figure != NULL && !host_parameter_equal(figure->value, value);
    const bool clicked = ui_row(ui, row, false);
    row = inset(row, PAD, 0);
    row.w = fminf(row.w, 620);
    ui_text(ui, cut_right(&row, VALUE_W), FONT_BODY, RIGHT, COLOR_FAINT,
            differs ? spell(ui, parameter->name, figure->value, measure) : "");
    const struct rect cell = cut_right(&row, VALUE_W);
    ui_text(ui, cell, FONT_BODY, RIGHT, differs ? COLOR_FORCED : COLOR_TEXT,
            spell(ui, parameter->name, value, measure));
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_LABEL, parameter->name);
    if (clicked) {
        const char *choice = choice_name(parameter->name, value);
        overlay_edit_parameter(app, cell, parameter->name,
                               choice != NULL ? choice
                                              : quantity_format(value, dimension_of(measure)).text);
    }
}

static void draw_list(struct app *app, struct rect r, const char *filter)
{
    struct ui *ui = &app->ui;
    const struct parameter_list *list = &app->live->parameters;
    struct rect head = inset(cut_top(&r, ROW_H + 2), PAD, 0);
    head.w = fminf(head.w - 8, 620);
    ui_text(ui, cut_right(&head, VALUE_W), FONT_SMALL, RIGHT, COLOR_FAINT, "file, if it differs");
    ui_text(ui, cut_right(&head, VALUE_W), FONT_SMALL, RIGHT, COLOR_FAINT, "on the board");
    ui_text(ui, head, FONT_SMALL, LEFT, COLOR_FAINT,
            app->live->reads_parameters ? ui_format(ui, "Reading: %zu so far", list->count)
                                        : "Click a parameter to change it");
    size_t *shown = arena_alloc(&ui->frame, (list->count + 1) * sizeof *shown);
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        shown[count] = i;
        count += strcasestr(list->items[i].name, filter) != NULL;
    }
    struct scroll *scroll = &app->panes.views[VIEW_PARAMETERS];
    const struct rows rows = ui_rows_begin(ui, r, scroll, count);
    for (size_t i = rows.first; i < rows.end; i++) {
        draw_row(app, row_at(&rows, i), &list->items[shown[i]]);
    }
    scroll->follows = false;
    ui_scroll_end(ui, scroll);
}

void parameters_view(struct app *app, struct rect r, struct rect bar)
{
    struct ui *ui = &app->ui;
    struct live *live = app->live;
    if (!polling_control(app, r, &bar)) {
        return;
    }
    const bool may_read = live->phase == LIVE_OPEN && !live->reads_parameters;
    const bool is_anothers = live->parameters_pack != live->pace.pack;
    ui->disabled = !may_read;
    const bool asks = ui_button_right(
        ui, &bar, (struct button){"Read", .hint = "Read them from the board again"});
    ui->disabled = false;
    if (asks || (may_read && (!app->panes.has_asked_parameters || is_anothers))) {
        app->panes.has_asked_parameters = true;
        live_order(live, ORDER_PARAMETERS);
    }
    const char *filter = filter_control(app, &bar, VIEW_PARAMETERS);
    if (live->parameters.count > 0 && !is_anothers) {
        draw_list(app, r, filter);
    } else {
        ui_notice(ui, r,
                  live->phase == LIVE_PLAYING ? "They are read when the scenario has ended."
                  : !live->reads_parameters   ? "The board has not told its parameters."
                  : live_is_busy(live)        ? "Reading them at the port's own rate…"
                                              : "Reading them takes time. Run the bench.");
    }
}
