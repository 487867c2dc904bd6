/* Every signal that one board has, true and reported, numbered for a live session. */
#ifndef SIM_LIVE_CHANNELS_H
#define SIM_LIVE_CHANNELS_H

#include "sim/bench/signal_names.h"

#define NO_CHANNEL (-1)

struct channel {
    struct signal_name name;
    struct signal signal;
    enum measure measure;
    bool reported;
    bool held;    /* it changes in steps */
    bool notable; /* its edges are responses of the BMS, and few enough to list */
    int truth;    /* the channel that a reported one is about, or NO_CHANNEL */
};

/* The cells or NTCs of one kind of signal are neighbours, in their order. */
struct channels {
    struct channel *items;
    size_t count;
};

struct channels channels_of(const struct board *board, struct arena *arena);
int channel_find(const struct channels *channels, const char *name);

#endif
