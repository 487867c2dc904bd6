/* Small forms beside what they change: a signal, a parameter, or how the pack starts. */
#include <string.h>

#include "gui/views/views.h"

#define EDITOR_W 290.0F
#define LINE_H   (CONTROL_H + GAP)

static struct rect draw_editor(struct app *app, const char *title, int n_lines)
{
    struct ui *ui = &app->ui;
    const float width = fmaxf(EDITOR_W, ui_width(ui, FONT_STRONG, title) + 2 * PAD + 2);
    struct rect r =
        inset(overlay_popup(app, width, HEADING_H + (float)n_lines * LINE_H + 6), PAD, 0);
    ui_heading(ui, &r, title);
    return r;
}

static bool labelled_field(struct ui *ui, struct rect *r, const char *label, struct field *field,
                           const char *placeholder)
{
    struct rect line = cut_control(r);
    ui_text(ui, cut_left(&line, 100), FONT_BODY, LEFT, COLOR_LABEL, label);
    return ui_field(ui, line, field, placeholder);
}

static void draw_signal_editor(struct app *app)
{
    struct ui *ui = &app->ui;
    struct overlay *overlay = &app->overlay;
    const struct channel *channel = &app->live->channels.items[overlay->channel];
    const struct signal_kind *kind = channel->signal.kind;
    const bool forces = kind->force != NULL;
    const bool has_many =
        kind->place != PLACE_NONE &&
        place_is_covered(app->live->which.board, kind->place, INDEX_ALL, channel->signal.index);
    struct rect r = draw_editor(app, channel->name.text, 3 + has_many);
    bool applies =
        labelled_field(ui, &r, forces ? "Force to" : "Set to", &overlay->fields[0], NULL);
    applies = labelled_field(ui, &r, "Ramp over", &overlay->fields[1], "at once") || applies;
    if (has_many &&
        ui_checkbox(ui, cut_control(&r),
                    kind->place == PLACE_CELL ? "Every cell" : "Every thermistor on the cells",
                    overlay->covers_all)) {
        overlay->covers_all = !overlay->covers_all;
    }
    char *name = ui_format(ui, "%s",
                           overlay->covers_all
                               ? compose_on_pack(&ui->frame, channel->signal.pack, kind->name)
                               : channel->name.text);
    if (overlay->covers_all) {
        name[strcspn(name, "N")] = '*';
    }
    struct rect row = cut_control(&r);
    const enum look look = plot_shows(&app->plot, overlay->channel) ? LOOK_ON : LOOK_PLAIN;
    if (ui_button_left(ui, &row, (struct button){"Plot", .look = look})) {
        app_toggle_trace(app, overlay->channel);
    }
    const char *json = NULL;
    if (ui_button_right(ui, &row,
                        (struct button){forces ? "Force" : "Set", .look = LOOK_PRIMARY}) ||
        applies) {
        json = COMPOSE(&ui->frame, {forces ? "force" : "set", name, MEASURE_COUNT},
                       {"to", overlay->fields[0].text, channel->measure},
                       {"over", overlay->fields[1].text, MEASURE_TIME});
    }
    if (forces && ui_button_right(ui, &row, (struct button){.label = "Release"})) {
        json = COMPOSE(&ui->frame, {"release", name, MEASURE_COUNT});
    }
    if (json != NULL && app_act(app, json)) {
        overlay_close(app);
    } else if (json != NULL) {
        ui_focus(ui, &overlay->fields[0]);
    }
}

void overlay_edit_signal(struct app *app, struct rect anchor, int channel)
{
    const enum measure measure = app->live->channels.items[channel].measure;
    const double value = live_value(app->live, channel) / measure_scale(measure);
    struct overlay *overlay = overlay_open(app, draw_signal_editor);
    overlay->anchor = anchor;
    overlay->channel = channel;
    field_set(&overlay->fields[0], ui_format(&app->ui, "%.4g %s", value, format_unit(measure)));
    ui_focus(&app->ui, &overlay->fields[0]);
}

static void draw_parameter_editor(struct app *app)
{
    struct ui *ui = &app->ui;
    struct overlay *overlay = &app->overlay;
    struct rect r = draw_editor(app, overlay->title, 1);
    struct rect row = cut_control(&r);
    const bool writes = ui_button_right(ui, &row, (struct button){"Write", .look = LOOK_PRIMARY});
    if (!ui_field(ui, row, &overlay->fields[0], NULL) && !writes) {
        return;
    }
    if (app_act(app,
                COMPOSE(&ui->frame, {"parameter", app_on_pack(app, overlay->title), MEASURE_COUNT},
                        {"to", overlay->fields[0].text, parameter_measure(overlay->title)}))) {
        overlay_close(app);
    } else {
        ui_focus(ui, &overlay->fields[0]);
    }
}

void overlay_edit_parameter(struct app *app, struct rect anchor, const char *name,
                            const char *value)
{
    struct overlay *overlay = overlay_open(app, draw_parameter_editor);
    overlay->anchor = anchor;
    overlay->title = arena_format(&overlay->arena, "%s", name);
    field_set(&overlay->fields[0], value);
    ui_focus(&app->ui, &overlay->fields[0]);
}

static void draw_start_editor(struct app *app)
{
    struct ui *ui = &app->ui;
    struct field *fields = app->overlay.fields;
    struct live_setup setup = app->live->which.setup;
    const bool is_fixed = live_traits(app->live)->keeps_state;
    struct rect r = draw_editor(app, "A new bench, without a scenario", is_fixed ? 3 : 5);
    bool starts = labelled_field(ui, &r, "State of charge", &fields[0], "50 %");
    starts = labelled_field(ui, &r, "Temperature", &fields[1], "25 °C") || starts;
    if (!is_fixed) {
        starts = labelled_field(ui, &r, "Cells", &fields[2], "the board's") || starts;
        starts = labelled_field(ui, &r, "Parallel packs", &fields[3], "one alone") || starts;
    }
    struct rect row = cut_control(&r);
    if (ui_button_right(ui, &row, (struct button){"Start", .look = LOOK_PRIMARY}) || starts) {
        SDL_strlcpy(setup.soc, fields[0].text, sizeof setup.soc);
        SDL_strlcpy(setup.temperature, fields[1].text, sizeof setup.temperature);
        SDL_strlcpy(setup.cells, fields[2].text, sizeof setup.cells);
        SDL_strlcpy(setup.packs, fields[3].text, sizeof setup.packs);
        setup.scenario[0] = '\0';
        app_load(app, &setup);
    }
}

void overlay_edit_start(struct app *app, struct rect anchor)
{
    const struct live_setup *setup = &app->live->which.setup;
    struct overlay *overlay = overlay_open(app, draw_start_editor);
    overlay->anchor = anchor;
    field_set(&overlay->fields[0], setup->soc);
    field_set(&overlay->fields[1], setup->temperature);
    field_set(&overlay->fields[2], setup->cells);
    field_set(&overlay->fields[3], setup->packs);
    ui_focus(&app->ui, &overlay->fields[0]);
}
