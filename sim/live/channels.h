/* Every signal that one board or bank has, true and reported, numbered for a live session. */
#ifndef SIM_LIVE_CHANNELS_H
#define SIM_LIVE_CHANNELS_H

#include "sim/bench/signals/signal_names.h"

#define NO_CHANNEL (-1)

struct channel {
    struct signal_name name;
    size_t prefix_len; /* of its pack's prefix in that name */
    struct signal signal;
    enum measure measure;
    bool reported;
    bool held;       /* it changes in steps */
    bool notable;    /* its edges are responses of the BMS, and few enough to list */
    bool is_unwired; /* a pin that a dongle does not see, and so has no value */
    int truth;       /* the channel that a reported one is about, or NO_CHANNEL */
};

static inline const char *channel_own_name(const struct channel *channel)
{
    return channel->name.text + channel->prefix_len;
}

/* The index of its pack; 0 if it has none. */
static inline int channel_pack(const struct channel *channel)
{
    return channel->signal.pack > 0 ? channel->signal.pack - 1 : 0;
}

/* A bank's shared channels come first, and then each pack's, in the same order. The cells or NTCs
 * of one kind of signal are neighbours, in their order. */
struct channels {
    struct channel *items;
    size_t count;
    size_t n_shared;
    size_t n_per_pack;
};

struct channel_range {
    size_t first, end;
};

static inline struct channel_range channels_of_pack(const struct channels *channels, int index)
{
    const size_t first = channels->n_shared + (size_t)index * channels->n_per_pack;
    return (struct channel_range){first, first + channels->n_per_pack};
}

/* n_packs is 0 for a pack alone. */
struct channels channels_of(const struct board *board, int n_packs, struct arena *arena);
/* By the name that a scenario would use. */
int channel_find(const struct channels *channels, const char *name);
/* By a name without a prefix, among one pack's channels and the shared ones. */
int channel_find_on(const struct channels *channels, int index, const char *name);

#endif
