/* Injects any fault of the bench's table, and lists what is injected or forced. */
#include "gui/views/views.h"

#define MAX_LISTED 24

/* A start for an amount that has no default. */
static const char *suggestion_for(enum measure measure)
{
    return measure == MEASURE_RESISTANCE ? "20 mOhm"
           : measure == MEASURE_CURRENT  ? "5 A"
           : measure == MEASURE_PERCENT  ? "10 %"
                                         : "";
}

static bool next_place(const struct app *app, int *place)
{
    const struct fault_place *where = &app->form.fault->place;
    return where->choices != NULL ? where->choices[++*place] != NULL
                                  : place_next(where->kind, app->live->which.board, place);
}

void faults_choose(struct app *app, const struct fault_kind *kind)
{
    struct bench_form *form = &app->form;
    form->fault = kind;
    form->fault_place = -1;
    if (!next_place(app, &form->fault_place)) {
        form->fault_place = 0;
    }
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
        const struct fault_amount *amount = &kind->amounts[i];
        field_set(&form->fault_amounts[i],
                  isnan(amount->fallback) ? suggestion_for(amount->range.measure) : "");
    }
}

static void on_fault(struct app *app, const struct menu_item *item)
{
    faults_choose(app, &fault_kinds[item->value]);
}

static void offer_faults(struct app *app, struct rect anchor)
{
    menu_open(app, anchor, on_fault);
    for (const struct fault_kind *kind = fault_kinds; kind->name != NULL; kind++) {
        if (kind->reach != ON_PACK_OF_BANK || live_n_packs(app->live) > 0) {
            menu_add(app, (struct menu_item){kind->name, kind->summary, (int)(kind - fault_kinds),
                                             kind == app->form.fault});
        }
    }
}

static void on_place(struct app *app, const struct menu_item *item)
{
    app->form.fault_place = item->value;
}

static void offer_places(struct app *app, struct rect anchor)
{
    menu_open(app, anchor, on_place);
    for (int place = -1; next_place(app, &place);) {
        menu_add(app, (struct menu_item){fault_place_name(&app->ui.frame, app->live->which.board,
                                                          app->form.fault, place),
                                         NULL, place, place == app->form.fault_place});
    }
}

static struct rect labelled(struct ui *ui, struct rect *r, const char *label)
{
    struct rect row = cut_control(r);
    const struct rect control = cut_right(&row, (row.w - GAP) / 2);
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_LABEL, label);
    return control;
}

void faults_view(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    struct bench_form *form = &app->form;
    const struct fault_kind *kind = form->fault;
    const int pack = live_pack(app->live);
    struct rect heading =
        ui_heading(ui, r,
                   pack == 0                      ? "Fault"
                   : kind->reach == ON_SHARED_BUS ? "Fault on the bus"
                                                  : ui_format(ui, "Fault on pack %d", pack));
    bool injects = ui_button_right(ui, &heading, (struct button){"Inject", .hint = kind->summary});
    const struct rect chooser = cut_control(r);
    if (ui_chooser(ui, chooser, kind->name, kind->summary)) {
        offer_faults(app, chooser);
    }
    if (kind->place.key != NULL) {
        const struct rect place = labelled(ui, r, kind->place.key);
        if (ui_chooser(
                ui, place,
                fault_place_name(&ui->frame, app->live->which.board, kind, form->fault_place),
                NULL)) {
            offer_places(app, place);
        }
    }
    const char *typed[FAULT_MAX_AMOUNTS] = {0};
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS && kind->amounts[i].key != NULL; i++) {
        const struct fault_amount *amount = &kind->amounts[i];
        const char *fallback = amount->fallback > 0
                                   ? format_quantity(ui, amount->fallback, amount->range.measure)
                                   : "default";
        injects = ui_field(ui, labelled(ui, r, amount->key), &form->fault_amounts[i],
                           isnan(amount->fallback) ? NULL : fallback) ||
                  injects;
        typed[i] = form->fault_amounts[i].text;
    }
    if (injects) {
        app_act(app, compose_fault(&ui->frame, app->live->which.board, pack, kind,
                                   form->fault_place, typed));
    }
}

static bool imposed_row(struct ui *ui, struct rect *r, const char *text, const char *hint,
                        const char *verb)
{
    struct rect row = cut_top(r, ROW_H + 2);
    row.w += 4;
    ui_hint(ui, row, hint);
    const bool clicked = ui_button_right(ui, &row, (struct button){verb, .look = LOOK_QUIET});
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_FORCED, text);
    return clicked;
}

void imposed_view(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    size_t n_forced = 0;
    ui_heading(ui, r, "In force");
    for (size_t i = 0; i < live->n_faults; i++) {
        const struct active_fault *fault = &live->faults[i];
        const char *place =
            fault_place_name(&ui->frame, app->live->which.board, fault->kind, fault->place);
        if (imposed_row(ui, r,
                        ui_format(ui, "%s %s",
                                  compose_on_pack(&ui->frame, fault->pack, fault->kind->name),
                                  place != NULL ? place : ""),
                        fault->text, "Clear")) {
            app_act(app, compose_clear(&ui->frame, app->live->which.board, fault->pack, fault->kind,
                                       fault->place));
        }
    }
    for (size_t i = 0; i < live->channels.count; i++) {
        const char *name = live->channels.items[i].name.text;
        if (live->tracks[i].forced && n_forced++ < MAX_LISTED &&
            imposed_row(ui, r, name, NULL, "Release")) {
            app_act(app, COMPOSE(&ui->frame, {"release", name, MEASURE_COUNT}));
        }
    }
    if (n_forced > MAX_LISTED || n_forced + live->n_faults == 0) {
        ui_text(ui, cut_top(r, 16), FONT_BODY, LEFT, COLOR_FAINT,
                n_forced > 0 ? ui_format(ui, "and %zu more", n_forced - MAX_LISTED)
                             : "No fault, and nothing forced.");
    }
}
