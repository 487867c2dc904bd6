/* packsim gui in a real window on a private Xvfb, worked with xdotool and read from its transcript.
 * Each call waits for the texts that it names; a text is a shell pattern for one whole label. */
#ifndef TESTS_GUI_DESK_H
#define TESTS_GUI_DESK_H

#include "tests/support/test.h"

struct place {
    int x, y;
};

/* At 1280x720. options may use $BUILD and $TMP. */
void desk_open(const char *options);
/* Ends the GUI, if it still runs, and the display. */
void desk_close(void);
/* Returns the GUI's exit status. */
int desk_await_exit(void);

/* The last one that is drawn, and so the topmost. */
struct place see(const char *text);
/* The one in line with a place, or up to so many pixels below it. */
struct place see_beside(struct place place, const char *text);
struct place see_below(struct place place, int reach, const char *text);

void click(struct place place);
/* Any commands of xdotool. */
__attribute__((format(printf, 1, 2))) void xdotool(const char *format, ...);
/* Replaces the text of the field that has the keys, and presses Enter. */
void enter(const char *text);

#endif
