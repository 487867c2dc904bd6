#include "sim/live/history/history.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/arena.h"

void history_free(struct history *history)
{
    free(history->points);
    history->points = NULL;
    history->count = history->n_allocated = 0;
}

static float between(const struct history *history, const struct sample *a, const struct sample *b,
                     int64_t time_ns)
{
    if (history->held || b->time_ns == a->time_ns) {
        return a->value;
    }
    const double share = (double)(time_ns - a->time_ns) / (double)(b->time_ns - a->time_ns);
    return (float)(a->value + share * (b->value - a->value));
}

/* A line loses the point's distance from it. Steps lose their place in time, over the whole of the
 * merged stretch. */
static float cost_of_dropping(const struct history *history, const struct sample *point)
{
    const struct sample *a = point - 1;
    const struct sample *b = point + 1;
    const float cost = fabsf(point->value - between(history, a, b, point->time_ns)) *
                       (history->held ? (float)(b->time_ns - a->time_ns) : 1);
    return isnan(cost) ? INFINITY : cost;
}

struct candidate {
    float cost;
    size_t index;
};

static int cheapest_first(const void *a, const void *b)
{
    const struct candidate *x = a;
    const struct candidate *y = b;
    return x->cost != y->cost ? (x->cost > y->cost) - (x->cost < y->cost)
                              : (x->index > y->index) - (x->index < y->index);
}

/* Drops an eighth of the points, no two of them neighbours and none of the newest quarter. */
static void thin_out(struct history *history)
{
    struct arena scratch = {0};
    struct sample *points = history->points;
    const size_t n_old = history->count * 3 / 4;
    struct candidate *candidates = arena_alloc(&scratch, n_old * sizeof *candidates);
    bool *dropped = arena_alloc(&scratch, history->count);
    for (size_t i = 0; i < n_old; i++) {
        candidates[i] = (struct candidate){cost_of_dropping(history, &points[i + 1]), i + 1};
    }
    qsort(candidates, n_old, sizeof *candidates, cheapest_first);
    for (size_t i = 0, left = history->count / 8; i < n_old && left > 0; i++) {
        const size_t at = candidates[i].index;
        if (!dropped[at - 1] && !dropped[at + 1]) {
            struct sample *next = &points[at + 1];
            next->min = fminf(next->min, fminf(points[at].min, points[at].value));
            next->max = fmaxf(next->max, fmaxf(points[at].max, points[at].value));
            dropped[at] = true;
            left--;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < history->count; i++) {
        points[kept] = points[i];
        kept += !dropped[i];
    }
    history->count = kept;
    arena_free(&scratch);
}

void history_extend(struct history *history, int64_t time_ns, float value)
{
    history->latest = (struct sample){time_ns, value, NAN, NAN};
}

void history_add(struct history *history, int64_t time_ns, float value)
{
    if (history->count == history->n_allocated && history->count < history->limit) {
        const size_t doubled = history->count > 0 ? 2 * history->count : HISTORY_MIN_POINTS;
        const size_t wanted = doubled < history->limit ? doubled : history->limit;
        struct sample *points = realloc(history->points, wanted * sizeof *points);
        if (points != NULL) {
            history->points = points;
            history->n_allocated = wanted;
        }
    }
    if (history->count == history->n_allocated && history->count > 0) {
        thin_out(history);
    }
    if (history->count < history->n_allocated) {
        history->points[history->count++] = (struct sample){time_ns, value, NAN, NAN};
    }
    if (time_ns >= history->latest.time_ns) {
        history_extend(history, time_ns, value);
    }
}

size_t history_after(const struct history *history, int64_t time_ns)
{
    size_t low = 0;
    size_t high = history->count + 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (history_point(history, middle)->time_ns <= time_ns) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static float value_before(const struct history *history, size_t next, int64_t time_ns)
{
    if (next > history->count) {
        return time_ns == history->latest.time_ns ? history->latest.value : NAN;
    }
    return next == 0 ? NAN
                     : between(history, history_point(history, next - 1),
                               history_point(history, next), time_ns);
}

float history_value(const struct history *history, int64_t time_ns)
{
    return value_before(history, history_after(history, time_ns), time_ns);
}

static void widen(float *min, float *max, float low, float high)
{
    *min = low < *min || isnan(*min) ? low : *min;
    *max = high > *max || isnan(*max) ? high : *max;
}

/* What lies between a stretch's own ends is on its line already. */
static void add_merged(const struct history *history, size_t index, bool is_inside,
                       struct column *column)
{
    const struct sample *b = history_point(history, index);
    if (index == 0 || index > history->count || isnan(b->min)) {
        return;
    }
    const float a = history_point(history, index - 1)->value;
    if (is_inside) {
        widen(&column->min, &column->max, b->min, b->max);
    } else if (history->held || b->min < fminf(a, b->value) || b->max > fmaxf(a, b->value)) {
        widen(&column->merged_min, &column->merged_max, fminf(a, b->min), fmaxf(a, b->max));
    }
}

void history_columns(const struct history *history, int64_t from_ns, int64_t span_ns,
                     struct column *columns, size_t n_columns)
{
    size_t next = history_after(history, from_ns - 1);
    float entering = value_before(history, next, from_ns);
    for (size_t i = 0; i < n_columns; i++) {
        const int64_t end_ns =
            from_ns + llround((double)span_ns * (double)(i + 1) / (double)n_columns);
        struct column column = {entering, entering, NAN, NAN};
        for (const size_t first = next;
             next <= history->count && history_point(history, next)->time_ns <= end_ns; next++) {
            const float value = history_point(history, next)->value;
            widen(&column.min, &column.max, value, value);
            add_merged(history, next, next > first, &column);
        }
        add_merged(history, next, false, &column);
        entering = value_before(history, next, end_ns);
        widen(&column.min, &column.max, entering, entering);
        columns[i] = column;
    }
}
