/* The state of the whole window, and what its controls can have done. */
#ifndef GUI_APP_APP_H
#define GUI_APP_APP_H

#include "gui/overlays/overlay.h"
#include "gui/plot/plot.h"
#include "gui/ui/format.h"
#include "sim/live/recording/compose.h"
#include "sim/live/recording/save.h"

enum main_view { VIEW_PACK, VIEW_REPORTED, VIEW_PARAMETERS, VIEW_BUS, VIEW_PORT, VIEWS };
enum side_view { SIDE_EVENTS, SIDE_STEPS };

/* What is typed into the bench's controls. */
struct bench_form {
    struct field charger_voltage, charger_current;
    size_t load_kind;
    struct field load_value, load_capacitance;
    struct field ambient, press;
    const struct fault_kind *fault;
    int fault_place;
    struct field fault_amounts[FAULT_MAX_AMOUNTS];
    float height; /* that the controls took in the last frame */
    struct scroll scroll;
};

/* What starts afresh with each session. */
struct panes {
    int first_cell;
    bool has_asked_parameters;
    struct field filters[VIEWS];
    struct scroll views[VIEWS];
    struct scroll alerts, events, steps;
    uint64_t selected_event; /* counts from 1 over all that were added */
    size_t followed_row;
};

struct app {
    struct ui ui;
    const struct library *library;
    struct live *live;
    struct plot plot;
    struct bench_form form;
    struct panes panes;
    struct overlay overlay;
    int main_view, side_view;
    float upper_height; /* 0 until the divider is dragged */
    bool plot_fills;
    struct rect plot_area;

    /* Giving up the session waits for a word on its recording. */
    struct live *next;
    bool wants_to_quit;
    bool may_leave; /* it does once it has let go of its dongle */
    bool has_quit;

    char saved_path[PATH_MAX];
    char picture_path[PATH_MAX]; /* of the plot, to be written when it has been drawn */
    struct replay replay;
    struct error message;
    enum icon message_icon;
    float zoom; /* on top of the display's own scale */
};

/* It takes the session over. */
void app_init(struct app *app, const struct library *library, struct live *live);
void app_free(struct app *app);
/* Takes in what has happened outside the window. Returns whether anything has. */
bool app_update(struct app *app);
bool app_is_busy(const struct app *app);
/* Draws the window, and acts on app->ui.input. */
void app_frame(struct app *app);

/* In the status bar, until the next click. */
__attribute__((format(printf, 3, 4))) void app_say(struct app *app, enum icon icon,
                                                   const char *format, ...);
/* Plays and records a step, or says why not. */
bool app_act(struct app *app, const char *json);
void app_set_polling(struct app *app, bool polls);
/* Chooses the pack of a bank that the views show and the controls act on. */
void app_show_pack(struct app *app, int index);
/* A signal's, button's or parameter's name on that pack, until the next frame. */
const char *app_on_pack(struct app *app, const char *name);
void app_toggle_trace(struct app *app, int channel);

/* These leave the session as it is if the new one cannot start. */
void app_load(struct app *app, const struct live_setup *setup);
void app_open_scenario(struct app *app, const char *path);
void app_quit(struct app *app);
/* The engineer has chosen to stay after all. */
void app_stay(struct app *app);

void app_ask_to_open(struct app *app);
void app_ask_to_save(struct app *app);
void app_ask_for_csv(struct app *app);
void app_ask_for_png(struct app *app);

#endif
