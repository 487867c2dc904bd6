/* The way from the cells to the terminals, as a single-line diagram. */
#include "gui/views/views.h"

#define WIRE_W    1.6F
#define BRANCH_DY 34.0F
#define IDLE_A    0.05
#define LEVER_W   26.0F

struct diagram {
    struct ui *ui;
    const struct live *live;
    float y;       /* of the main line */
    uint32_t wire; /* its colour */
};

static void wire(const struct diagram *diagram, float x0, float y0, float x1, float y1,
                 uint32_t color)
{
    draw_line(&diagram->ui->canvas, (struct point){x0, y0}, (struct point){x1, y1}, WIRE_W, color);
}

/* With its leads, from x to x + w. */
static void draw_switch(const struct diagram *diagram, float x, float y, float w, bool closed,
                        uint32_t lead, uint32_t lever)
{
    struct canvas *canvas = &diagram->ui->canvas;
    const struct point hinge = {x + (w - LEVER_W) / 2, y};
    const struct point contact = {hinge.x + LEVER_W, y};
    wire(diagram, x, y, hinge.x, y, lead);
    wire(diagram, contact.x, y, x + w, y, lead);
    draw_line(canvas, hinge, closed ? contact : (struct point){contact.x - 3, y - 11}, 2.2F, lever);
    draw_disc(canvas, hinge, 3, lever);
    draw_disc(canvas, contact, 3, lever);
}

static void caption(struct ui *ui, struct point centre, const char *name, const char *state,
                    enum font font, uint32_t color)
{
    const float width = ui_width(ui, FONT_SMALL, name) + GAP + ui_width(ui, font, state);
    struct rect r = around(centre, width + 1, 14);
    ui_run(ui, &r, FONT_SMALL, COLOR_LABEL, name);
    ui_text(ui, r, font, LEFT, color, state);
}

static void draw_main_switch(const struct diagram *diagram, struct rect slot, const char *name,
                             bool closed, const char *state, uint32_t color)
{
    const float x = centre_of(slot).x;
    draw_switch(diagram, slot.x, diagram->y, slot.w, closed, diagram->wire, color);
    ui_text(diagram->ui, around((struct point){x, diagram->y - 35}, slot.w, 14), FONT_SMALL, CENTRE,
            COLOR_LABEL, name);
    ui_text(diagram->ui, around((struct point){x, diagram->y - 21}, slot.w, 14), FONT_STRONG,
            CENTRE, color, state);
}

static void draw_fet(const struct diagram *diagram, struct rect slot, const char *name,
                     const char *gate, enum fet_health health)
{
    const bool closed =
        health == FET_HEALTHY ? live_named(diagram->live, gate) == 1 : health == FET_STUCK_ON;
    const char *state = closed ? "closed" : "open";
    draw_main_switch(diagram, slot, name, closed,
                     health == FET_HEALTHY ? state : ui_format(diagram->ui, "stuck %s", state),
                     health != FET_HEALTHY ? COLOR_FORCED
                     : closed              ? COLOR_GOOD
                                           : COLOR_BAD);
}

/* A path around a FET. */
static void draw_branch(const struct diagram *diagram, struct rect slot, const char *name,
                        const char *gate)
{
    const bool on = live_named(diagram->live, gate) == 1;
    const uint32_t lead = on ? diagram->wire : COLOR_HOVER;
    const float y = diagram->y + BRANCH_DY - 6;
    slot = inset(slot, 14, 0);
    for (int end = 0; end < 2; end++) {
        const float x = slot.x + (float)end * slot.w;
        wire(diagram, x, diagram->y, x, y, lead);
        draw_disc(&diagram->ui->canvas, (struct point){x, diagram->y}, 2.4F, diagram->wire);
    }
    draw_switch(diagram, slot.x, y, slot.w, on, lead, on ? COLOR_GOOD : COLOR_WIRE);
    caption(diagram->ui, (struct point){centre_of(slot).x, y + 14}, name, on ? "on" : "off",
            FONT_SMALL, on ? COLOR_GOOD : COLOR_FAINT);
}

static void draw_cells(const struct diagram *diagram, struct rect slot)
{
    struct ui *ui = diagram->ui;
    const double soc = live_named(diagram->live, "pack.soc");
    struct rect box = {slot.x, diagram->y - 38, slot.w, 84};
    draw_outlined(&ui->canvas, box, RADIUS, COLOR_BAR, COLOR_HOVER);
    box = inset(box, PAD, 7);
    ui_text(ui, cut_top(&box, 16), FONT_SMALL, LEFT, COLOR_LABEL,
            ui_format(ui, "%d cells", diagram->live->which.board->pack.n_cells));
    ui_text(ui, cut_top(&box, 26), FONT_READOUT, LEFT, COLOR_TEXT,
            format_value(ui, live_named(diagram->live, "pack.voltage"), MEASURE_VOLTAGE));
    ui_text(ui, cut_top(&box, 18), FONT_BODY, LEFT, COLOR_LABEL,
            format_value(ui, soc, MEASURE_PERCENT));
    struct rect gauge = inset(box, 0, 3);
    draw_rounded(&ui->canvas, gauge, 2, COLOR_WELL);
    gauge.w *= clamp((float)soc, 0, 1);
    draw_rounded(&ui->canvas, gauge, 2, COLOR_LABEL);
}

static void draw_current(const struct diagram *diagram, struct rect slot, double current_a)
{
    struct ui *ui = diagram->ui;
    const bool flows = fabs(current_a) >= IDLE_A;
    const float x = centre_of(slot).x;
    const float tip = current_a > 0 ? -7 : 7;
    wire(diagram, slot.x, diagram->y, slot.x + slot.w, diagram->y, diagram->wire);
    if (flows) {
        draw_triangle(&ui->canvas, (struct point){x + tip, diagram->y},
                      (struct point){x - tip, diagram->y - 6},
                      (struct point){x - tip, diagram->y + 6}, diagram->wire);
    }
    ui_text(ui, around((struct point){x, diagram->y - 22}, slot.w, 20), FONT_HEADING, CENTRE,
            COLOR_TEXT, format_value(ui, current_a, MEASURE_CURRENT));
    ui_text(ui, around((struct point){x, diagram->y + 17}, slot.w, 14), FONT_SMALL, CENTRE,
            COLOR_LABEL,
            !flows          ? "at rest"
            : current_a > 0 ? "charging"
                            : "discharging");
}

struct attached {
    const char *name;
    const char *setting; /* NULL while it is not connected */
    uint32_t color;
};

static const char *load_setting(struct ui *ui, const struct circuit_inputs *circuit)
{
    const enum measure measure = circuit->load_kind == LOAD_CURRENT ? MEASURE_CURRENT
                                 : circuit->load_kind == LOAD_POWER ? MEASURE_POWER
                                                                    : MEASURE_RESISTANCE;
    const char *farads =
        circuit->load_f > 0 ? format_quantity(ui, circuit->load_f, MEASURE_CAPACITANCE) : NULL;
    if (circuit->load_kind == LOAD_NONE) {
        return farads;
    }
    return ui_format(ui, "%s%s%s", format_quantity(ui, circuit->load_value, measure),
                     farads != NULL ? ", " : "", farads != NULL ? farads : "");
}

static size_t list_attached(const struct diagram *diagram, struct attached *list)
{
    struct ui *ui = diagram->ui;
    const struct circuit_inputs *circuit = &diagram->live->state.circuit;
    const char *charger =
        ui_format(ui, "%s, %s", format_quantity(ui, circuit->charger_v, MEASURE_VOLTAGE),
                  format_quantity(ui, circuit->charger_a, MEASURE_CURRENT));
    size_t count = 0;
    list[count++] =
        (struct attached){"Charger", circuit->charger_a > 0 ? charger : NULL, COLOR_TEXT};
    list[count++] = (struct attached){"Load", load_setting(ui, circuit), COLOR_TEXT};
    if (diagram->live->which.board->pack.circuit.heater_ohm > 0) {
        list[count++] = (struct attached){"Heater", circuit->heater_gate ? "on" : NULL, COLOR_TEXT};
    }
    if (circuit->short_siemens > 0) {
        list[count++] = (struct attached){
            "Short", format_quantity(ui, 1 / circuit->short_siemens, MEASURE_RESISTANCE),
            COLOR_FORCED};
    }
    return count;
}

static void draw_terminals(const struct diagram *diagram, struct rect slot)
{
    struct ui *ui = diagram->ui;
    struct attached list[4];
    const size_t count = list_attached(diagram, list);
    const struct rect lead = cut_left(&slot, slot.w - 150);
    const bool is_unplugged = live_named(diagram->live, "cable.connected") == 0;
    const float pitch = count > 3 ? 23 : 30;
    const float first_y = diagram->y - (count > 2 ? 30.0F : 15);
    ui_text(ui, (struct rect){lead.x, diagram->y - 42, lead.w - GAP, 14}, FONT_SMALL, CENTRE,
            is_unplugged ? COLOR_FORCED : COLOR_LABEL, is_unplugged ? "Unplugged" : "Terminals");
    ui_text(ui, (struct rect){lead.x, diagram->y - 28, lead.w - GAP, 14}, FONT_STRONG, CENTRE,
            COLOR_TEXT,
            format_value(ui, live_named(diagram->live, "terminal.voltage"), MEASURE_VOLTAGE));
    for (size_t pass = 0; pass < 2 * count; pass++) {
        const struct attached *item = &list[pass % count];
        const bool on = item->setting != NULL;
        if (on != (pass >= count)) {
            continue;
        }
        const float y = first_y + pitch * (float)(pass % count);
        struct rect box = {slot.x + 12, y - pitch / 2 + 2, slot.w - 12, pitch - 4};
        wire(diagram, slot.x, diagram->y, slot.x, y, on ? diagram->wire : COLOR_HOVER);
        wire(diagram, slot.x, y, on ? box.x : box.x - 7, y, on ? diagram->wire : COLOR_HOVER);
        draw_outlined(&ui->canvas, box, RADIUS, on ? COLOR_BAR : COLOR_PANEL,
                      on ? COLOR_WIRE : COLOR_EDGE);
        box = inset(box, 8, 0);
        ui_run(ui, &box, FONT_SMALL, on ? COLOR_LABEL : COLOR_FAINT, item->name);
        ui_text(ui, box, FONT_SMALL, RIGHT, on ? item->color : COLOR_FAINT,
                on ? item->setting : "off");
    }
    wire(diagram, lead.x, diagram->y, slot.x - (is_unplugged ? 16.0F : 0), diagram->y,
         diagram->wire);
    draw_disc(&ui->canvas, (struct point){slot.x, diagram->y}, 3, diagram->wire);
}

void power_path_view(struct app *app, struct rect r)
{
    const struct live *live = app->live;
    const struct board *board = live->which.board;
    const struct circuit_inputs *circuit = &live->state.circuit;
    const double current_a = live_named(live, "pack.current");
    const struct diagram diagram = {&app->ui, live, roundf(centre_of(r).y) - 1.5F,
                                    fabs(current_a) >= IDLE_A ? COLOR_ACCENT : COLOR_WIRE};
    const bool has_breaker = board->trip_opens != TRIP_NOTHING;
    const struct rect cells = cut_left(&r, 100);
    const float unit = floorf((r.w - 150) / (has_breaker ? 9.0F : 7.8F));
    draw_current(&diagram, cut_left(&r, 2 * unit), current_a);
    draw_cells(&diagram, cells);
    const struct rect discharge = cut_left(&r, 2.2F * unit);
    const struct rect charge = cut_left(&r, 2.2F * unit);
    if (board->pack.circuit.precharge_ohm > 0) {
        draw_branch(&diagram, discharge, "Precharge", "fet.precharge");
    }
    if (board->pack.circuit.limiter_a > 0) {
        draw_branch(&diagram, charge, "Limiter", "fet.limiter");
    }
    draw_fet(&diagram, discharge, "Discharge FET", "fet.discharge", circuit->discharge_fet);
    draw_fet(&diagram, charge, "Charge FET", "fet.charge", circuit->charge_fet);
    if (has_breaker) {
        const bool open = circuit->breaker_open;
        draw_main_switch(&diagram, cut_left(&r, 1.2F * unit),
                         board->trip_opens == TRIP_FUSE ? "Fuse" : "Breaker", !open,
                         open ? "open" : "closed", open ? COLOR_BAD : COLOR_LABEL);
    }
    draw_terminals(&diagram, r);
}
