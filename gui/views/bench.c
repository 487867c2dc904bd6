/* The bench's controls: charger, load, air and the board's inputs. Each makes a scenario step. */
#include "gui/views/views.h"

static const struct {
    const char *key;
    enum measure measure;
} load_kinds[] = {
    {"current", MEASURE_CURRENT}, {"power", MEASURE_POWER}, {"resistance", MEASURE_RESISTANCE}};

static void choose_load_kind(struct app *app, size_t kind)
{
    const struct board *board = app->live->which.board;
    const double amperes = figures_value(&board->figures, "rated_current") / 2;
    const double volts = board->pack.n_cells * LFP_NOMINAL_V;
    const double values[] = {amperes, amperes * volts, volts / amperes};
    app->form.load_kind = kind;
    field_set(&app->form.load_value,
              quantity_format(values[kind], dimension_of(load_kinds[kind].measure)).text);
}

void bench_form_reset(struct app *app)
{
    struct bench_form *form = &app->form;
    const struct board *board = app->live->which.board;
    *form = (struct bench_form){0};
    field_set(&form->charger_voltage, ui_format(&app->ui, "%g V", board->pack.n_cells * 3.5));
    field_set(&form->charger_current,
              ui_format(&app->ui, "%g A", figures_value(&board->figures, "rated_current") / 5));
    field_set(&form->press, "200 ms");
    choose_load_kind(app, 0);
    faults_choose(app, fault_kinds);
}

static void rule_off(struct ui *ui, struct rect *r)
{
    cut_top(r, 4);
    draw_hline(&ui->canvas, r->x - PAD, r->y, r->w + 2 * PAD, COLOR_EDGE);
    cut_top(r, 2);
}

/* Returns whether the settings are to be applied. */
static bool source_heading(struct app *app, struct rect *r, const char *title, const char *verb,
                           bool connected)
{
    struct ui *ui = &app->ui;
    struct rect row = ui_heading(ui, r, title);
    const bool applies = ui_button_right(
        ui, &row, (struct button){connected ? "Apply" : "Connect", .look = LOOK_PLAIN});
    if (connected && ui_button_right(ui, &row, (struct button){.label = "Remove"})) {
        app_act(app, COMPOSE(&ui->frame, {verb, "off", MEASURE_COUNT}));
    }
    return applies;
}

static void draw_charger(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    struct bench_form *form = &app->form;
    bool applies =
        source_heading(app, r, "Charger", "charger", app->live->state.circuit.charger_a > 0);
    struct rect row = cut_control(r);
    applies = ui_field(ui, cut_left(&row, (row.w - GAP) / 2), &form->charger_voltage, "voltage") ||
              applies;
    cut_left(&row, GAP);
    if (ui_field(ui, row, &form->charger_current, "current") || applies) {
        const struct member members[] = {{"voltage", form->charger_voltage.text, MEASURE_VOLTAGE},
                                         {"current", form->charger_current.text, MEASURE_CURRENT},
                                         {0}};
        app_act(app, compose_nested(&ui->frame, "charger", members));
    }
}

static void play_profile(struct app *app, const char *path)
{
    const struct member members[] = {{"profile", path, MEASURE_COUNT}, {0}};
    app_act(app, compose_nested(&app->ui.frame, "load", members));
}

static void on_load_kind(struct app *app, const struct menu_item *item)
{
    if (item->value < (int)LENGTH_OF(load_kinds)) {
        choose_load_kind(app, (size_t)item->value);
    } else {
        overlay_pick(
            app, (struct picking){"Play a load profile", ".csv", .on_picked = play_profile}, "");
    }
}

static void draw_load(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    struct bench_form *form = &app->form;
    const struct circuit_inputs *circuit = &app->live->state.circuit;
    bool applies = source_heading(app, r, "Load", "load",
                                  circuit->load_kind != LOAD_NONE || circuit->load_f > 0);
    struct rect row = cut_control(r);
    const float half = (row.w - GAP) / 2;
    const struct rect chooser = cut_left(&row, half);
    if (ui_chooser(ui, chooser, load_kinds[form->load_kind].key, "What the load holds constant")) {
        menu_open(app, chooser, on_load_kind);
        for (size_t i = 0; i < LENGTH_OF(load_kinds); i++) {
            menu_add(app,
                     (struct menu_item){load_kinds[i].key, NULL, (int)i, i == form->load_kind});
        }
        menu_add(app, (struct menu_item){"a profile…", .value = LENGTH_OF(load_kinds)});
    }
    applies = ui_field(ui, cut_right(&row, half), &form->load_value, "none") || applies;
    row = cut_control(r);
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_LABEL, "capacitance");
    if (ui_field(ui, cut_right(&row, half), &form->load_capacitance, "none") || applies) {
        const struct member members[] = {
            {load_kinds[form->load_kind].key, form->load_value.text,
             load_kinds[form->load_kind].measure},
            {"capacitance", form->load_capacitance.text, MEASURE_CAPACITANCE},
            {0}};
        app_act(app, compose_nested(&ui->frame, "load", members));
    }
}

static bool field_with_button(struct ui *ui, struct rect *r, const char *label, struct field *field,
                              const char *placeholder, const char *verb)
{
    struct rect row = cut_control(r);
    ui_text(ui, cut_left(&row, 62), FONT_BODY, LEFT, COLOR_LABEL, label);
    const bool clicked = ui_button(ui, cut_right(&row, 52), (struct button){.label = verb});
    cut_right(&row, GAP);
    return ui_field(ui, row, field, placeholder) || clicked;
}

static bool is_writable(const struct channel *channel)
{
    return channel->signal.index >= 0 &&
           (channel->signal.kind->set != NULL || channel->signal.kind->force != NULL);
}

static void on_signal(struct app *app, const struct menu_item *item)
{
    overlay_edit_signal(app, around(app->ui.mouse, 40, 0), item->value);
}

static void offer_signals(struct app *app, struct rect anchor)
{
    const struct channels *channels = &app->live->channels;
    const struct channel_range range = live_channels(app->live);
    menu_open(app, anchor, on_signal);
    for (size_t i = range.first; i < range.end; i++) {
        if (is_writable(&channels->items[i]) && channels->items[i].measure != MEASURE_SWITCH) {
            menu_add(app, (struct menu_item){channels->items[i].name.text, .value = (int)i});
        }
    }
}

static void draw_switches(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    const struct channels *channels = &app->live->channels;
    const struct channel_range range = live_channels(app->live);
    struct rect row = {0};
    for (size_t i = range.first; i < range.end; i++) {
        const struct channel *channel = &channels->items[i];
        if (!is_writable(channel) || channel->measure != MEASURE_SWITCH) {
            continue;
        }
        const bool on = live_value(app->live, (int)i) == 1;
        const char *label = SDL_strchr(channel_own_name(channel), '.') + 1;
        const float width = ui_width(ui, FONT_BODY, label) + 21;
        row = row.w < width ? cut_top(r, CONTROL_H) : row;
        const struct rect box = cut_left(&row, width);
        cut_left(&row, 8);
        ui_hint(ui, box,
                ui_format(ui, "%s: %s", channel->name.text, signal_summary(channel->signal)));
        if (ui_checkbox(ui, box, label, on)) {
            app_act(app, COMPOSE(&ui->frame, {"set", channel->name.text, MEASURE_COUNT},
                                 {"to", on ? "off" : "on", MEASURE_SWITCH}));
        }
    }
}

static void draw_inputs(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    struct bench_form *form = &app->form;
    struct rect row = ui_heading(
        ui, r,
        live_pack(app->live) > 0 ? ui_format(ui, "Pack %d", live_pack(app->live)) : "Inputs");
    if (ui_button_right(ui, &row,
                        (struct button){"Any signal…", ICON_NONE, LOOK_QUIET,
                                        "Set or force any signal that a scenario can"})) {
        offer_signals(app, row);
    }
    const char *air =
        format_value(ui, live_named(app->live, "ambient.temperature"), MEASURE_CELSIUS);
    if (field_with_button(ui, r, "ambient", &form->ambient, air, "Set") &&
        app_act(app,
                COMPOSE(&ui->frame, {"set", app_on_pack(app, "ambient.temperature"), MEASURE_COUNT},
                        {"to", form->ambient.text, MEASURE_CELSIUS}))) {
        field_set(&form->ambient, "");
    }
    if (field_with_button(ui, r, "button", &form->press, NULL, "Press")) {
        app_act(app, COMPOSE(&ui->frame, {"press", app_on_pack(app, "button"), MEASURE_COUNT},
                             {"for", form->press.text, MEASURE_TIME}));
    }
    draw_switches(app, r);
}

void bench_view(struct app *app, struct rect r)
{
    static void (*const sections[])(struct app * app, struct rect * r) = {
        draw_charger, draw_load, draw_inputs, faults_view, imposed_view};
    struct ui *ui = &app->ui;
    struct bench_form *form = &app->form;
    struct rect content = inset(ui_scroll_begin(ui, r, &form->scroll, form->height), PAD, 3);
    const float top = content.y;
    content.h = INFINITY;
    ui->disabled = app->live->phase != LIVE_OPEN;
    for (size_t i = 0; i < LENGTH_OF(sections); i++) {
        if (i > 0) {
            rule_off(ui, &content);
        }
        sections[i](app, &content);
    }
    ui->disabled = false;
    form->height = content.y - top + GAP;
    form->scroll.follows = false;
    ui_scroll_end(ui, &form->scroll);
}
