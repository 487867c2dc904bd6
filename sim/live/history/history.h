/* One signal's past in bounded memory. When it is full, the points that say least are merged into
 * their neighbours, so a spike keeps its shape for hours while flat stretches thin out. */
#ifndef SIM_LIVE_HISTORY_HISTORY_H
#define SIM_LIVE_HISTORY_HISTORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HISTORY_MIN_POINTS 16

struct sample {
    int64_t time_ns;
    float value;    /* NaN is unknown */
    float min, max; /* of the points that were merged away just before this one; else NaN */
};

/* Set the first two members and leave the rest zero. */
struct history {
    size_t limit;
    bool held; /* a value lasts until the next; otherwise a line joins them */
    struct sample *points;
    size_t count;
    size_t n_allocated;
    struct sample latest; /* the present, which is not yet a point */
};

void history_free(struct history *history);
/* Time never runs back. Two points at one instant are a step. */
void history_add(struct history *history, int64_t time_ns, float value);
void history_extend(struct history *history, int64_t time_ns, float value);

/* Indices up to and with `count`, which is the latest. */
static inline const struct sample *history_point(const struct history *history, size_t index)
{
    return index < history->count ? &history->points[index] : &history->latest;
}

/* The first index whose time is later than this one; count + 1 if there is none. */
size_t history_after(const struct history *history, int64_t time_ns);
/* After any step at that instant. NaN outside the history. */
float history_value(const struct history *history, int64_t time_ns);

/* Everything that the signal did in one column of a plot. All NaN where it is unknown. */
struct column {
    float min, max;
    /* Beyond those, what it reached somewhere in a merged stretch that is wider than the column. */
    float merged_min, merged_max;
};

void history_columns(const struct history *history, int64_t from_ns, int64_t span_ns,
                     struct column *columns, size_t n_columns);

#endif
