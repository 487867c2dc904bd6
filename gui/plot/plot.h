/* Signals on a shared time axis. Those of one kind share a lane, and each switch has its own. */
#ifndef GUI_PLOT_PLOT_H
#define GUI_PLOT_PLOT_H

#include "gui/ui/widgets.h"
#include "sim/live/live.h"

#define PLOT_MAX_TRACES 16
#define NO_CURSOR       INT64_C(-1)

struct plot {
    int traces[PLOT_MAX_TRACES]; /* channels */
    size_t n_traces;
    int64_t from_ns, span_ns;
    enum { PLOT_FOLLOWS, PLOT_FITS, PLOT_STANDS } motion;
    int64_t cursors_ns[2];
    bool hides_limits;
    int64_t grabbed_ns; /* the instant that a drag holds on to */
};

/* Starts on a new session, with the signals that its scenario mentions, or else those that were
 * shown for the one before, which may be NULL. */
void plot_reset(struct plot *plot, const struct live *live, const struct live *before);
bool plot_shows(const struct plot *plot, int channel);
/* False if the plot is full. */
bool plot_toggle(struct plot *plot, int channel);

/* Moves with the session. Call it once a frame. */
void plot_track(struct plot *plot, const struct live *live);
/* A factor below 1 zooms in, about an instant that stays where it is. */
void plot_zoom(struct plot *plot, double factor, int64_t about_ns);
void plot_pan(struct plot *plot, int64_t from_ns);
/* Frames an event and what led to it, and puts the cursors on the two. */
void plot_jump(struct plot *plot, const struct entry *entry);

void plot_draw(struct ui *ui, struct rect r, struct plot *plot, const struct live *live);
/* The traces, over the time in sight. */
bool plot_write_csv(const struct plot *plot, const struct live *live, const char *path,
                    struct error *err);

#endif
