/* Puts the app on a display, or into a picture. */
#ifndef GUI_APP_WINDOW_H
#define GUI_APP_WINDOW_H

#include "gui/app/app.h"

#define LEAST_W 1200
#define LEAST_H 640

struct window_options {
    int width, height;      /* in points; 0 to suit the display */
    float scale;            /* 0 to ask the display */
    const char *transcript; /* a file that follows the text on the screen; may be NULL */
};

/* False, with what to do instead, if there is no display. */
bool display_open(struct error *err);
/* Returns when the engineer quits. */
bool window_run(struct app *app, const struct window_options *options, struct error *err);

/* Gives the app a canvas in memory, which lives in the arena. Close its fonts afterwards. */
bool offscreen_open(struct app *app, const struct window_options *options, struct arena *arena,
                    struct error *err);
/* Draws a frame, and writes its text to a file unless that is NULL. */
void frame_transcribed(struct app *app, const char *path);

#endif
