/* The keyboard, and the overlay that explains it. */
#include <string.h>

#include "gui/views/views.h"

static void run_or_pause(struct app *app, int unused)
{
    (void)unused;
    live_order(app->live, app->live->state.running ? ORDER_PAUSE : ORDER_RUN);
}

static void order(struct app *app, int which)
{
    live_order(app->live, (enum message_kind)which);
}

static void zoom_plot(struct app *app, int notches)
{
    struct plot *plot = &app->plot;
    const int64_t cursor_ns = later(plot->cursors_ns[0], plot->cursors_ns[1]);
    const bool sees_cursor =
        cursor_ns >= plot->from_ns && cursor_ns <= plot->from_ns + plot->span_ns;
    plot_zoom(plot, pow(0.5, notches), sees_cursor ? cursor_ns : plot->from_ns + plot->span_ns / 2);
}

static void pan_plot(struct app *app, int direction)
{
    plot_pan(&app->plot, app->plot.from_ns + direction * app->plot.span_ns / 5);
}

static void move_plot(struct app *app, int motion)
{
    app->plot.motion = motion == PLOT_FITS ? PLOT_FITS : PLOT_FOLLOWS;
}

static void show_view(struct app *app, int view)
{
    app->main_view = view;
    app->plot_fills = false;
}

static void shift_pack(struct app *app, int direction)
{
    app_show_pack(app, app->live->pace.pack + direction);
}

static void zoom_window(struct app *app, int notches)
{
    app->zoom = clamp(app->zoom + 0.125F * (float)notches, 0.75F, 3);
}

static void toggle_trip(struct app *app)
{
    struct pace pace = app->live->pace;
    pace.stops_at_trip = !pace.stops_at_trip;
    live_set_pace(app->live, pace);
}

static void toggle_plot(struct app *app)
{
    app->plot_fills = !app->plot_fills;
}

static void toggle_side(struct app *app)
{
    app->side_view = app->side_view == SIDE_EVENTS ? SIDE_STEPS : SIDE_EVENTS;
}

static void clear_cursors(struct app *app)
{
    app->plot.cursors_ns[0] = app->plot.cursors_ns[1] = NO_CURSOR;
}

static void restart(struct app *app)
{
    app_load(app, &app->live->which.setup);
}

/* A row without a label is explained by the one before it, and one without a key is the mouse's.
 * Characters are matched as text, so that they work on any keyboard layout. */
static const struct shortcut {
    const char *label, *meaning;
    SDL_Keycode key;
    bool control;
    void (*plain)(struct app *app);
    void (*with)(struct app *app, int argument);
    int argument;
    enum { ANYWHERE, IN_VIRTUAL_TIME, IN_REAL_TIME } target;
} shortcuts[] = {
    {"Space", "Run or pause", ' ', .with = run_or_pause, .target = IN_VIRTUAL_TIME},
    {"Space", "Freeze the plot; the pack runs on", ' ', .plain = freeze_or_follow,
     .target = IN_REAL_TIME},
    {".", "Step", '.', .with = order, .argument = ORDER_STEP, .target = IN_VIRTUAL_TIME},
    {"[  ]", "Slower, faster", '[', .with = speed_shift, .argument = -1, .target = IN_VIRTUAL_TIME},
    {.key = ']', .with = speed_shift, .argument = 1, .target = IN_VIRTUAL_TIME},
    {"T", "Stop at the next trip", 't', .plain = toggle_trip, .target = IN_VIRTUAL_TIME},
    {"Ctrl R", "Restart", 'r', true, .plain = restart},
    {"Ctrl O", "Open a scenario, or drop one here", 'o', true, .plain = app_ask_to_open},
    {"Ctrl S", "Save the recording", 's', true, .plain = app_ask_to_save},
    {"Ctrl Q", "Quit", 'q', true, .plain = app_quit},
    {"1 to 5", "Choose the upper view", '1', .with = show_view, .argument = VIEW_PACK},
    {.key = '2', .with = show_view, .argument = VIEW_REPORTED},
    {.key = '3', .with = show_view, .argument = VIEW_PARAMETERS},
    {.key = '4', .with = show_view, .argument = VIEW_BUS},
    {.key = '5', .with = show_view, .argument = VIEW_PORT},
    {"PgUp  PgDn", "Choose a bank's pack", SDLK_PAGEUP, .with = shift_pack, .argument = -1},
    {.key = SDLK_PAGEDOWN, .with = shift_pack, .argument = 1},
    {"E", "Events or steps", 'e', .plain = toggle_side},
    {"Ctrl +  −", "Larger, smaller", '=', true, .with = zoom_window, .argument = 1},
    {.key = '+', .control = true, .with = zoom_window, .argument = 1},
    {.key = '-', .control = true, .with = zoom_window, .argument = -1},
    {"?  F1", "This help", '?', .plain = help_open},
    {.key = SDLK_F1, .plain = help_open},
    {"S", "Choose the plot's signals", 's', .plain = signals_menu},
    {"+  −", "Zoom, as the wheel does", '+', .with = zoom_plot, .argument = 1},
    {.key = '=', .with = zoom_plot, .argument = 1},
    {.key = '-', .with = zoom_plot, .argument = -1},
    {"←  →", "Pan, as dragging does", SDLK_LEFT, .with = pan_plot, .argument = -1},
    {.key = SDLK_RIGHT, .with = pan_plot, .argument = 1},
    {"Home", "Show all of the past", SDLK_HOME, .with = move_plot, .argument = PLOT_FITS},
    {"End", "Follow the present", SDLK_END, .with = move_plot, .argument = PLOT_FOLLOWS},
    {"P", "Give the plot the full height", 'p', .plain = toggle_plot},
    {.label = "Click", .meaning = "Set cursor A; right-click sets B"},
    {"Esc", "Remove the cursors", SDLK_ESCAPE, .plain = clear_cursors},
    {"Ctrl E", "Export the plot as CSV", 'e', true, .plain = app_ask_for_csv},
    {"Ctrl P", "Export the plot as PNG", 'p', true, .plain = app_ask_for_png},
    {.label = "Drag", .meaning = "Force a cell or a thermistor"},
    {.label = "Right-click", .meaning = "Release it"},
};

static bool is_offered(const struct app *app, const struct shortcut *shortcut)
{
    return shortcut->target !=
           (live_traits(app->live)->is_real_time ? IN_VIRTUAL_TIME : IN_REAL_TIME);
}

void shortcuts_take(struct app *app)
{
    const struct input input = app->ui.input;
    const bool is_character = input.key >= ' ' && input.key <= '~';
    const SDL_Keycode typed = strlen(input.text) == 1 ? SDL_tolower(input.text[0]) : SDLK_UNKNOWN;
    const SDL_Keycode key =
        input.control || (input.key != SDLK_UNKNOWN && !is_character) ? input.key : typed;
    for (size_t i = 0; i < LENGTH_OF(shortcuts) && key != SDLK_UNKNOWN; i++) {
        const struct shortcut *shortcut = &shortcuts[i];
        if (shortcut->key != key || shortcut->control != input.control) {
            continue;
        }
        if (shortcut->target == IN_VIRTUAL_TIME && live_traits(app->live)->is_real_time) {
            app_say(app, ICON_WARNING, "A real board runs on, in real time only.");
        } else if (is_offered(app, shortcut)) {
            shortcut->plain != NULL ? shortcut->plain(app)
                                    : shortcut->with(app, shortcut->argument);
        }
    }
}

static void draw_help(struct app *app)
{
    struct ui *ui = &app->ui;
    int n_rows = 0;
    for (size_t i = 0; i < LENGTH_OF(shortcuts); i++) {
        n_rows += shortcuts[i].label != NULL && is_offered(app, &shortcuts[i]);
    }
    const int per_column = (n_rows + 1) / 2;
    const struct rect body = overlay_dialog(app, "Keys and mouse", 640, (float)per_column * 26);
    int at = 0;
    for (size_t i = 0; i < LENGTH_OF(shortcuts); i++) {
        if (shortcuts[i].label == NULL || !is_offered(app, &shortcuts[i])) {
            continue;
        }
        struct rect row = {body.x + (at < per_column ? 0 : body.w / 2),
                           body.y + (float)(at % per_column) * 26, body.w / 2, 22};
        struct rect cap = cut_left(&row, 92);
        cap.w = ui_width(ui, FONT_SMALL, shortcuts[i].label) + 14;
        draw_outlined(&ui->canvas, cap, RADIUS, COLOR_CONTROL, COLOR_HOVER);
        ui_text(ui, cap, FONT_SMALL, CENTRE, COLOR_TEXT, shortcuts[i].label);
        ui_text(ui, row, FONT_BODY, LEFT, COLOR_LABEL, shortcuts[i].meaning);
        at++;
    }
    if (ui->input.released || ui->input.text[0] != '\0' || ui_take_key(ui, SDLK_F1)) {
        overlay_close(app);
    }
}

void help_open(struct app *app)
{
    overlay_open(app, draw_help);
}
