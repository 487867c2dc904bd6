/* One SVG chart: a lane for each signal over a shared time axis. */
#ifndef SIM_RECORD_CHART_H
#define SIM_RECORD_CHART_H

#include <stdio.h>

#include "sim/record/series.h"

#define CHART_MAX_LANES 8

struct chart {
    int64_t from_ns, to_ns;
    int64_t origin_ns; /* the axis counts from here */
    int64_t event_ns;
    int64_t opens_ns, closes_ns; /* the window that is shaded; none if they are equal */
    bool failed;
    const struct series *lanes[CHART_MAX_LANES];
    size_t n_lanes;
};

/* The classes that it uses are styled by the page. */
void chart_write(FILE *out, const struct chart *chart);

#endif
