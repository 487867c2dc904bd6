/* The top of the window: what is on the bench, how time runs, and the files. */
#include <string.h>

#include "gui/views/views.h"

enum { FROM_FILE = -1, BY_DEFAULT = -2 };

static const double speeds[] = {0.001, 0.01, 0.1, 1, 10, 100, 1000, FLAT_OUT};

static const char *speed_name(struct ui *ui, double speed)
{
    return speed != FLAT_OUT ? ui_format(ui, "%g×", speed) : "Flat out";
}

static void set_speed(struct app *app, int index)
{
    struct pace pace = app->live->pace;
    pace.speed = speeds[index];
    live_set_pace(app->live, pace);
}

void speed_shift(struct app *app, int notches)
{
    for (int i = 0; i < (int)LENGTH_OF(speeds); i++) {
        if (speeds[i] == app->live->pace.speed) {
            set_speed(app, SDL_clamp(i + notches, 0, (int)LENGTH_OF(speeds) - 1));
            return;
        }
    }
}

static void on_speed(struct app *app, const struct menu_item *item)
{
    set_speed(app, item->value);
}

static void offer_speeds(struct app *app, struct rect anchor)
{
    menu_open(app, anchor, on_speed);
    for (int i = 0; i < (int)LENGTH_OF(speeds); i++) {
        menu_add(app, (struct menu_item){speed_name(&app->ui, speeds[i]), NULL, i,
                                         speeds[i] == app->live->pace.speed});
    }
}

/* The AFE and the cell count were chosen for the board before, and may not suit this one. */
static void use_board(struct app *app, const char *name)
{
    struct live_setup setup = app->live->which.setup;
    SDL_strlcpy(setup.board, name, sizeof setup.board);
    setup.afe[0] = setup.cells[0] = '\0';
    setup.insists_on_board = true;
    setup.which_case = ANY_CASE;
    app_load(app, &setup);
}

static void on_board(struct app *app, const struct menu_item *item)
{
    if (item->value == FROM_FILE) {
        overlay_pick(app, (struct picking){"Open a board file", ".json", .on_picked = use_board},
                     "");
    } else {
        use_board(app, item->label);
    }
}

static void offer_boards(struct app *app, struct rect anchor)
{
    const struct path_list ids = library_ids(app->library, &app->ui.frame, "board");
    menu_open(app, anchor, on_board);
    for (size_t i = 0; i < ids.count; i++) {
        menu_add(app, (struct menu_item){
                          ids.paths[i],
                          .ticked = strcmp(ids.paths[i], app->live->which.setup.board) == 0});
    }
    menu_add(app, (struct menu_item){"A board file…", .value = FROM_FILE});
}

static void on_afe(struct app *app, const struct menu_item *item)
{
    struct live_setup setup = app->live->which.setup;
    SDL_strlcpy(setup.afe, item->label, sizeof setup.afe);
    app_load(app, &setup);
}

static void offer_afes(struct app *app, struct rect anchor)
{
    menu_open(app, anchor, on_afe);
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        menu_add(app, (struct menu_item){
                          chip->name,
                          ui_format(&app->ui, "%d to %d cells", chip->min_cells, chip->max_cells),
                          .ticked = chip == app->live->which.board->afe});
    }
}

static void use_firmware(struct app *app, const char *path)
{
    struct live_setup setup = app->live->which.setup;
    SDL_strlcpy(setup.firmware, path, sizeof setup.firmware);
    app_load(app, &setup);
}

static void on_firmware(struct app *app, const struct menu_item *item)
{
    if (item->value == FROM_FILE) {
        overlay_pick(app, (struct picking){"Open firmware", ".so", .on_picked = use_firmware},
                     app->live->which.setup.firmware);
    } else {
        use_firmware(app, "");
    }
}

static void offer_firmware(struct app *app, struct rect anchor)
{
    const bool is_reference = app->live->which.setup.firmware[0] == '\0';
    menu_open(app, anchor, on_firmware);
    menu_add(app, (struct menu_item){"The reference firmware", NULL, BY_DEFAULT, is_reference});
    menu_add(app, (struct menu_item){"A shared object…", NULL, FROM_FILE, !is_reference});
}

static void choice(struct app *app, struct rect *row, const char *shown, const char *hint,
                   void (*offer)(struct app *app, struct rect anchor))
{
    const float width = clamp(ceilf(ui_width(&app->ui, FONT_BODY, shown)) + 30, 78, 150);
    const struct rect r = cut_left(row, width);
    cut_left(row, GAP);
    if (ui_chooser(&app->ui, r, shown, hint)) {
        offer(app, r);
    }
}

static void separator(struct ui *ui, struct rect *row)
{
    cut_left(row, 4);
    draw_vline(&ui->canvas, row->x, row->y + 3, row->h - 6, COLOR_HOVER);
    cut_left(row, 5 + GAP);
}

static void draw_choices(struct app *app, struct rect *row)
{
    const struct live_case *which = &app->live->which;
    choice(app, row, which->board->id, "The board", offer_boards);
    choice(app, row, which->board->afe->name, "The analog front end", offer_afes);
    choice(app, row, file_name(which->play.firmware_path), "The firmware", offer_firmware);
}

static void draw_transport(struct app *app, struct rect *row)
{
    struct ui *ui = &app->ui;
    struct live *live = app->live;
    const bool running = live->state.running;
    const char *step = format_quantity(ui, to_seconds(pace_step_ns(&live->pace)), MEASURE_TIME);
    ui->disabled = live->phase == LIVE_ENDED;
    if (ui_button(ui, cut_left(row, 72),
                  (struct button){running ? "Pause" : "Run", running ? ICON_PAUSE : ICON_PLAY,
                                  running ? LOOK_PLAIN : LOOK_PRIMARY, "Run or pause (Space)"})) {
        live_order(live, running ? ORDER_PAUSE : ORDER_RUN);
    }
    cut_left(row, GAP);
    if (ui_button_left(
            ui, row,
            (struct button){"Step", ICON_STEP, .hint = ui_format(ui, "Run for %s (.)", step)})) {
        live_order(live, ORDER_STEP);
    }
    ui->disabled = false;
    choice(app, row, speed_name(ui, live->pace.speed), "Speed ([ and ])", offer_speeds);
    cut_left(row, 4);
    const struct rect box = cut_left(row, 98);
    ui_hint(ui, box, "Pause as soon as a main FET has opened (T)");
    if (ui_checkbox(ui, box, "Stop at trip", live->pace.stops_at_trip)) {
        struct pace pace = live->pace;
        pace.stops_at_trip = !pace.stops_at_trip;
        live_set_pace(live, pace);
    }
}

static void draw_files(struct app *app, struct rect *row)
{
    struct ui *ui = &app->ui;
    if (ui_button_right(ui, row, (struct button){"?", .hint = "Keys and mouse (F1)"})) {
        help_open(app);
    }
    if (ui_button_right(
            ui, row,
            (struct button){"Save…", .hint = "Save the recording as a scenario (Ctrl S)"})) {
        app_ask_to_save(app);
    }
    if (ui_button_right(ui, row, (struct button){"Open…", .hint = "Play a scenario (Ctrl O)"})) {
        app_ask_to_open(app);
    }
    if (ui_button_right(ui, row, (struct button){"New…", .hint = "Choose how the pack starts"})) {
        overlay_edit_start(app, (struct rect){row->x + row->w, row->y, 0, row->h});
    }
    if (ui_button_right(
            ui, row,
            (struct button){
                "Restart",
                .hint = "Read the files again, reset the board and start from time 0 (Ctrl R)"})) {
        app_load(app, &app->live->which.setup);
    }
}

void toolbar(struct app *app, struct rect r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const double speed = live->pace.speed;
    const bool is_real_time = live_traits(live)->is_real_time;
    draw_fill(&ui->canvas, r, COLOR_BAR);
    draw_hline(&ui->canvas, r.x, r.y + r.h - 1, r.w, COLOR_EDGE);
    struct rect row = inset(r, PAD, (r.h - CONTROL_H) / 2);
    draw_files(app, &row);
    (live_traits(live)->runs_firmware ? draw_choices : dongle_name)(app, &row);
    separator(ui, &row);
    (is_real_time ? dongle_freeze_button : draw_transport)(app, &row);
    separator(ui, &row);
    const int64_t step_ns = speed != FLAT_OUT && speed < 1 ? NS_PER_US : NS_PER_MS;
    ui_run(ui, &row, FONT_HEADING, COLOR_TEXT,
           ui_format(ui, "%s%s", format_clock(ui, live->state.now_ns, step_ns),
                     live->state.now_ns < 60 * NS_PER_S ? " s" : ""));
    const bool has_ended = live->phase == LIVE_ENDED;
    if ((has_ended || (!live->state.running && !is_real_time)) && row.w > 50) {
        ui_run(ui, &row, FONT_BODY, has_ended ? COLOR_BAD : COLOR_WARNING,
               has_ended ? "stopped" : "paused");
    }
    if (is_real_time) {
        dongle_lateness(app, inset(row, GAP, 0));
    }
}
