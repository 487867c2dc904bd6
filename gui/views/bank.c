/* A bank's packs side by side. A click chooses the one that the other views show. */
#include "gui/views/views.h"

#define LABELS_W   44.0F
#define LINE_H     16.0F
#define MAX_PACK_W 132.0F
#define WIDE_W     84.0F /* from here on a pack's column has room for words and units */
#define ROOMY_W    48.0F /* and from here for decimals */
#define IDLE_A     0.05

struct column_view {
    struct app *app;
    int index;
    float width;
    double greatest_a; /* of any pack, for the scale of the bars */
};

struct pack_state {
    const char *word, *abbreviation;
    uint32_t color;
};

static double value_of(const struct column_view *view, const char *name)
{
    const struct live *live = view->app->live;
    return live_value(live, channel_find_on(&live->channels, view->index, name));
}

static bool is_closed(const struct column_view *view, bool charge)
{
    const struct fet_healths *fets = &view->app->live->state.fets[view->index];
    const enum fet_health health = charge ? fets->charge : fets->discharge;
    return health == FET_HEALTHY ? value_of(view, charge ? "fet.charge" : "fet.discharge") == 1
                                 : health == FET_STUCK_ON;
}

static struct pack_state state_of(const struct column_view *view)
{
    const double current_a = value_of(view, "pack.current");
    const struct {
        bool applies;
        struct pack_state state;
    } states[] = {
        {value_of(view, "cable.connected") != 1, {"unplugged", "out", COLOR_FORCED}},
        {value_of(view, "breaker.open") == 1, {"breaker open", "brk", COLOR_BAD}},
        {value_of(view, "board.awake") != 1, {"asleep", "zzz", COLOR_FAINT}},
        {value_of(view, "fet.precharge") == 1, {"precharging", "pre", COLOR_WARNING}},
        {value_of(view, "fet.limiter") == 1, {"limiting", "lim", COLOR_WARNING}},
        {!is_closed(view, true) || !is_closed(view, false), {"blocking", "blk", COLOR_BAD}},
        {current_a >= IDLE_A, {"charging", "chg", COLOR_LABEL}},
        {current_a <= -IDLE_A, {"discharging", "dis", COLOR_LABEL}},
    };
    for (size_t i = 0; i < LENGTH_OF(states); i++) {
        if (states[i].applies) {
            return states[i].state;
        }
    }
    return (struct pack_state){"at rest", "rest", COLOR_LABEL};
}

static void draw_gauge(struct ui *ui, struct rect r, double share, uint32_t color, const char *text)
{
    struct rect bar = inset(r, 2, 1);
    draw_fill(&ui->canvas, bar, COLOR_WELL);
    bar.w *= clamp((float)share, 0, 1);
    draw_fill(&ui->canvas, bar, color_blend(COLOR_WELL, color, 90));
    ui_text(ui, inset(r, -3, 0), FONT_SMALL, CENTRE, COLOR_TEXT, text);
}

/* Closed is a filled box, and open an empty one. */
static void draw_fets(const struct column_view *view, struct rect r)
{
    struct ui *ui = &view->app->ui;
    const float width = view->width >= ROOMY_W ? 13 : 11;
    for (int charge = 0; charge < 2; charge++) {
        const bool closed = is_closed(view, charge);
        const struct rect box = around(
            (struct point){centre_of(r).x + (width + 1) / (charge ? -2.0F : 2), centre_of(r).y},
            width, 13);
        draw_outlined(&ui->canvas, box, 2, closed ? COLOR_GOOD : COLOR_WELL,
                      closed ? COLOR_GOOD : COLOR_BAD);
        ui_text(ui, box, FONT_SMALL, CENTRE, closed ? COLOR_WELL : COLOR_BAD, charge ? "C" : "D");
    }
}

static const char *spell(const struct column_view *view, double value, const char *unit)
{
    struct ui *ui = &view->app->ui;
    const char *number = format_fixed(ui, value, view->width >= ROOMY_W && fabs(value) < 100);
    return view->width >= WIDE_W && !isnan(value) ? ui_format(ui, "%s %s", number, unit) : number;
}

/* Of the current between the bus and the bank. Packs that feed each other can have any share, so
 * there is none to tell while that is the greater flow. */
static double share_of(const struct column_view *view)
{
    const double total_a = value_of(view, "bank.current");
    const double share = value_of(view, "cable.current") / total_a;
    return fabs(total_a) >= IDLE_A && fabs(share) < 1.005 ? share : NAN;
}

static void draw_column_of(const struct column_view *view, struct rect r)
{
    struct app *app = view->app;
    struct ui *ui = &app->ui;
    const bool is_wide = view->width >= WIDE_W;
    const bool is_shown = view->index == app->live->pace.pack;
    const struct pack_state state = state_of(view);
    const double current_a = value_of(view, "pack.current");
    const double soc = value_of(view, "pack.soc");
    if (is_shown || ui_hovered(ui, r)) {
        draw_outlined(&ui->canvas, r, RADIUS, is_shown ? COLOR_SELECTED : COLOR_BAR,
                      is_shown ? COLOR_ACCENT : COLOR_HOVER);
    }
    if (ui_hovered(ui, r)) {
        ui->hint =
            ui_format(ui, "Pack %d, switches at %.0f: %s, %s. Click to show it (PgUp, PgDn).",
                      view->index + 1, value_of(view, "address"), state.word,
                      format_value(ui, current_a, MEASURE_CURRENT));
    }
    if (ui_clicked(ui, r)) {
        app_show_pack(app, view->index);
    }
    r = inset(r, 0, 2);
    ui_text(ui, cut_top(&r, LINE_H), is_shown ? FONT_STRONG : FONT_SMALL, CENTRE, COLOR_TEXT,
            ui_format(ui, is_wide ? "Pack %d" : "%d", view->index + 1));
    ui_text(ui, cut_top(&r, LINE_H), FONT_SMALL, CENTRE, state.color,
            is_wide ? state.word : state.abbreviation);
    draw_gauge(ui, cut_top(&r, LINE_H), fabs(current_a) / view->greatest_a,
               current_a > 0 ? COLOR_GOOD : COLOR_ACCENT, spell(view, current_a, "A"));
    ui_text(ui, cut_top(&r, LINE_H), FONT_SMALL, CENTRE, COLOR_LABEL,
            spell(view, 100 * share_of(view), "%"));
    draw_gauge(ui, cut_top(&r, LINE_H), soc, COLOR_LABEL, spell(view, 100 * soc, "%"));
    draw_fets(view, r);
}

static void draw_totals(struct app *app, struct rect r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const double n_garbled = live_named(live, "pack_bus.collisions");
    ui_run(ui, &r, FONT_STRONG, COLOR_TEXT, "Bank");
    ui_run(ui, &r, FONT_BODY, COLOR_LABEL,
           ui_format(ui, "  %s    %s    %s",
                     format_value(ui, live_named(live, "bank.voltage"), MEASURE_VOLTAGE),
                     format_value(ui, live_named(live, "bank.current"), MEASURE_CURRENT),
                     format_value(ui, live_named(live, "bank.soc"), MEASURE_PERCENT)));
    ui_text(ui, r, FONT_SMALL, RIGHT, n_garbled > 0 ? COLOR_WARNING : COLOR_FAINT,
            ui_format(ui, "pack bus: %s bytes, %s garbled",
                      format_fixed(ui, live_named(live, "pack_bus.bytes"), 0),
                      format_fixed(ui, n_garbled, 0)));
}

void bank_view(struct app *app, struct rect r)
{
    static const char *const labels[] = {"Pack", "State", "Amps", "Share", "SOC", "FETs"};
    struct ui *ui = &app->ui;
    const int n_packs = live_n_packs(app->live);
    draw_hline(&ui->canvas, r.x, r.y + r.h - 1, r.w, COLOR_EDGE);
    r = inset(r, PAD, 3);
    draw_totals(app, cut_top(&r, ROW_H + 2));
    cut_bottom(&r, 2);
    struct rect left = inset(cut_left(&r, LABELS_W), 0, 2);
    for (size_t i = 0; i < LENGTH_OF(labels); i++) {
        ui_text(ui, cut_top(&left, LINE_H), FONT_SMALL, LEFT, COLOR_FAINT, labels[i]);
    }
    struct column_view view = {app, 0, fminf(floorf(r.w / (float)n_packs), MAX_PACK_W), 1};
    for (view.index = 0; view.index < n_packs; view.index++) {
        view.greatest_a = fmax(view.greatest_a, fabs(value_of(&view, "pack.current")));
    }
    for (view.index = 0; view.index < n_packs; view.index++) {
        draw_column_of(&view, cut_left(&r, view.width));
    }
}
