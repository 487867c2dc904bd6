#include "sim/record/series.h"

#include "sim/record/trace.h"

size_t series_count(const struct series *series)
{
    return series->n_added < SERIES_POINTS ? (size_t)series->n_added : SERIES_POINTS;
}

struct point series_point(const struct series *series, size_t index)
{
    return series->points[(series->n_added - series_count(series) + index) % SERIES_POINTS];
}

static bool differ(const struct series *series, double a, double b)
{
    return isnan(a) != isnan(b) ||
           fabs(a - b) > trace_resolution(series->signal.kind->range.measure, a);
}

static void add(struct series *series, struct point point)
{
    series->points[series->n_added++ % SERIES_POINTS] = point;
}

void series_sample(struct series *series, const struct bank *bank)
{
    const struct point now = {bank->now_ns, signal_read(series->signal, bank)};
    const bool is_first = series->n_added == 0;
    const bool jumped = !is_first && differ(series, series->latest.value, now.value);
    if (jumped) {
        /* The value before a jump is often the peak. */
        add(series, series->latest);
    }
    if (is_first || jumped ||
        differ(series, series_point(series, series_count(series) - 1).value, now.value)) {
        add(series, now);
    }
    series->latest = now;
}
