/* The life of a session in the window: starting, acting, saving and leaving. */
#include "gui/app/app.h"

#include <stdarg.h>

#include "gui/views/views.h"

void app_set_polling(struct app *app, bool polls)
{
    struct pace pace = app->live->pace;
    pace.polls = polls;
    live_set_pace(app->live, pace);
}

void app_show_pack(struct app *app, int index)
{
    struct pace pace = app->live->pace;
    if (index >= 0 && index < live_n_packs(app->live)) {
        pace.pack = index;
        live_set_pace(app->live, pace);
    }
}

const char *app_on_pack(struct app *app, const char *name)
{
    return compose_on_pack(&app->ui.frame, live_pack(app->live), name);
}

static void adopt(struct app *app, struct live *live)
{
    plot_reset(&app->plot, live, app->live);
    live_free(app->live);
    app->live = live;
    app->panes = (struct panes){.events.follows = true};
    app->panes.views[VIEW_BUS].follows = app->panes.views[VIEW_PORT].follows = true;
    app->side_view = live->phase == LIVE_PLAYING ? SIDE_STEPS : SIDE_EVENTS;
    bench_form_reset(app);
    overlay_close(app);
    /* Polls of our own could change a scenario's verdict. */
    app_set_polling(app, live->phase != LIVE_PLAYING);
    live_order(live, ORDER_RUN);
}

void app_init(struct app *app, const struct library *library, struct live *live)
{
    app->library = library;
    app->zoom = 1;
    app->ui.mouse = (struct point){-1, -1};
    adopt(app, live);
}

void app_free(struct app *app)
{
    replay_cancel(&app->replay);
    overlay_close(app);
    live_free(app->next);
    live_free(app->live);
    arena_free(&app->ui.frame);
}

void app_say(struct app *app, enum icon icon, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    vsnprintf(app->message.text, sizeof app->message.text, format, args);
    va_end(args);
    app->message_icon = icon;
}

bool app_act(struct app *app, const char *json)
{
    struct error err;
    const bool ok = live_act(app->live, json, &err);
    app_say(app, ICON_WARNING, "%s", ok ? "" : err.text);
    return ok;
}

void app_toggle_trace(struct app *app, int channel)
{
    if (!plot_toggle(&app->plot, channel)) {
        app_say(app, ICON_WARNING, "The plot holds %d signals; take one off first.",
                PLOT_MAX_TRACES);
    }
}

static void leave(struct app *app)
{
    app->may_leave = !app->live->recording.unsaved;
    if (!app->may_leave) {
        overlay_ask_about_recording(app);
    }
}

void app_stay(struct app *app)
{
    live_free(app->next);
    app->next = NULL;
    app->wants_to_quit = app->may_leave = false;
}

void app_quit(struct app *app)
{
    app->wants_to_quit = true;
    leave(app);
}

void app_load(struct app *app, const struct live_setup *setup)
{
    struct error err;
    app_stay(app);
    struct pace pace = app->live->pace;
    pace.polls = false;
    app->next = live_start(setup, app->library, pace, &err);
    if (app->next == NULL) {
        overlay_message(app, "This cannot be started", err.text);
    } else {
        leave(app);
    }
}

void app_open_scenario(struct app *app, const char *path)
{
    struct live_setup setup = app->live->which.setup;
    snprintf(setup.scenario, sizeof setup.scenario, "%s", path);
    setup.insists_on_board = false;
    setup.which_case = ANY_CASE;
    app_load(app, &setup);
}

void app_ask_to_open(struct app *app)
{
    const char *open = app->live->which.setup.scenario;
    const char *shipped = ui_format(&app->ui, "%s/scenarios/", app->library->share);
    overlay_pick(app, (struct picking){"Open a scenario", ".json", .on_picked = app_open_scenario},
                 *open != '\0' ? path_beside(&app->ui.frame, open, "") : shipped);
}

static void save(struct app *app, const char *path)
{
    struct error err;
    if (!live_save(app->live, path, &err)) {
        app_stay(app);
        overlay_message(app, "The recording is not saved", err.text);
        return;
    }
    snprintf(app->saved_path, sizeof app->saved_path, "%s", path);
    app->may_leave = app->wants_to_quit || app->next != NULL;
    if (!live_traits(app->live)->runs_firmware) {
        app_say(app, ICON_TICK, "Saved %s. Open it to try it on this board.", file_name(path));
    } else if (replay_start(&app->replay, app->live, path, &err)) {
        app_say(app, ICON_DOT, "Saved %s; packsim run is trying it…", file_name(path));
    } else {
        app_say(app, ICON_WARNING, "Saved %s, untried: %s", file_name(path), err.text);
    }
}

void app_ask_to_save(struct app *app)
{
    overlay_pick(app, (struct picking){"Save the recording", ".json", true, save},
                 app->saved_path[0] != '\0' ? app->saved_path : "recording.json");
}

static void export_csv(struct app *app, const char *path)
{
    struct error err;
    if (plot_write_csv(&app->plot, app->live, path, &err)) {
        app_say(app, ICON_TICK, "Wrote %s", path);
    } else {
        overlay_message(app, "The table is not saved", err.text);
    }
}

void app_ask_for_csv(struct app *app)
{
    overlay_pick(app, (struct picking){"Export the plot as CSV", ".csv", true, export_csv},
                 "plot.csv");
}

static void export_png(struct app *app, const char *path)
{
    snprintf(app->picture_path, sizeof app->picture_path, "%s", path);
}

void app_ask_for_png(struct app *app)
{
    overlay_pick(app, (struct picking){"Export the plot as PNG", ".png", true, export_png},
                 "plot.png");
}

static bool hear_replay(struct app *app)
{
    struct error report;
    bool passed = false;
    if (!replay_has_ended(&app->replay, &passed, &report)) {
        return false;
    }
    app_say(app, passed ? ICON_TICK : ICON_WARNING, "Saved %s; packsim run %s it.",
            file_name(app->saved_path), passed ? "passes" : "does not pass");
    if (!passed && app->overlay.draw == NULL) {
        overlay_message(app, "Saved, but packsim run does not pass it", report.text);
    }
    return true;
}

static void go_on_leaving(struct app *app)
{
    if (app->live->holds_board) {
        overlay_close(app);
        live_close(app->live);
    } else if (app->wants_to_quit) {
        app->has_quit = true;
    } else {
        adopt(app, app->next);
        app->next = NULL;
        app->may_leave = false;
    }
}

bool app_update(struct app *app)
{
    bool changed = app->may_leave;
    if (app->may_leave) {
        go_on_leaving(app);
    }
    struct live *live = app->live;
    const bool was_playing = live->phase == LIVE_PLAYING;
    const bool held_board = live->holds_board;
    changed = live_update(live) || changed;
    /* The window stays once, to show what must be put back by hand. */
    if (held_board && app->may_leave && live_has_left_changes(live)) {
        app_stay(app);
    }
    if (was_playing && live->phase == LIVE_OPEN) {
        app_set_polling(app, true);
    }
    if (live->refusal.text[0] != '\0') {
        app_say(app, ICON_WARNING, "%s", live->refusal.text);
        live->refusal.text[0] = '\0';
    }
    return hear_replay(app) || changed;
}

bool app_is_busy(const struct app *app)
{
    return live_is_busy(app->live) || app->replay.pid != 0 || app->may_leave;
}
