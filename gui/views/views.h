/* The parts of the window. `bar` is the room beside a view's tabs, for its own controls. */
#ifndef GUI_VIEWS_VIEWS_H
#define GUI_VIEWS_VIEWS_H

#include "gui/app/app.h"

void toolbar(struct app *app, struct rect r);
void speed_shift(struct app *app, int notches);
void status_bar(struct app *app, struct rect r);
/* Cuts their room off the top of r. */
void trouble_banners(struct app *app, struct rect *r);

/* With a dongle, in place of the toolbar's choices and its control of time. */
void dongle_name(struct app *app, struct rect *row);
void dongle_freeze_button(struct app *app, struct rect *row);
void dongle_lateness(struct app *app, struct rect row);
void freeze_or_follow(struct app *app);
void closing_notice(struct app *app);

void bench_view(struct app *app, struct rect r);
void bench_form_reset(struct app *app);
/* These cut their room off the top of r. */
void faults_view(struct app *app, struct rect *r);
void imposed_view(struct app *app, struct rect *r);
void faults_choose(struct app *app, const struct fault_kind *kind);

#define BANK_H 130.0F

void bank_view(struct app *app, struct rect r);

#define OVERVIEW_H 32.0F /* of a pack that is too long to show in full */

void pack_view(struct app *app, struct rect r, struct rect bar);
void power_path_view(struct app *app, struct rect r);
void reported_view(struct app *app, struct rect r, struct rect bar);
/* Its checkbox, for the views that need the host port. False on a board without one. */
bool polling_control(struct app *app, struct rect r, struct rect *bar);
void parameters_view(struct app *app, struct rect r, struct rect bar);
enum measure parameter_measure(const char *name);
/* Returns what is typed into it. */
const char *filter_control(struct app *app, struct rect *bar, enum main_view view);
void bus_view(struct app *app, struct rect r, struct rect bar);
void port_view(struct app *app, struct rect r, struct rect bar);

void plot_view(struct app *app, struct rect r);
void signals_menu(struct app *app);

/* Cuts its room off the top of r. */
void board_view(struct app *app, struct rect *r);
void events_view(struct app *app, struct rect r, struct rect bar);
void steps_view(struct app *app, struct rect r, struct rect bar);

void shortcuts_take(struct app *app);
void help_open(struct app *app);

#endif
