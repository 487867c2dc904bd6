#include "sim/live/history/sampler.h"

#include <math.h>

double sampler_tolerance(enum measure measure)
{
    switch (measure) {
    case MEASURE_VOLTAGE:
        return 50e-6;
    case MEASURE_CURRENT:
        return 1e-3;
    case MEASURE_CELSIUS:
        return 2e-3;
    default:
        return 1e-5;
    }
}

static struct corner start_from(struct sampler *sampler, struct corner corner)
{
    sampler->started = true;
    sampler->anchor = sampler->last = corner;
    sampler->min_slope = -INFINITY;
    sampler->max_slope = INFINITY;
    return corner;
}

/* Whether a line from the anchor to this sample would still pass every sample between. */
static bool extend_line(struct sampler *sampler, struct corner sample)
{
    const double rise = sample.value - sampler->anchor.value;
    if (sample.time_ns == sampler->anchor.time_ns) {
        return fabs(rise) <= sampler->tolerance;
    }
    const double per_ns = 1 / (double)(sample.time_ns - sampler->anchor.time_ns);
    if (rise * per_ns < sampler->min_slope || rise * per_ns > sampler->max_slope) {
        return false;
    }
    const double low = (rise - sampler->tolerance) * per_ns;
    const double high = (rise + sampler->tolerance) * per_ns;
    sampler->min_slope = low > sampler->min_slope ? low : sampler->min_slope;
    sampler->max_slope = high < sampler->max_slope ? high : sampler->max_slope;
    sampler->last = sample;
    return true;
}

int sampler_feed(struct sampler *sampler, struct corner sample, struct corner corners[2])
{
    int count = 0;
    if (sampler->started && sampler->held) {
        const double old = sampler->anchor.value;
        if (sample.value == old || (isnan(sample.value) && isnan(old))) {
            return 0;
        }
    } else if (sampler->started) {
        if (extend_line(sampler, sample)) {
            return 0;
        }
        if (sampler->last.time_ns > sampler->anchor.time_ns) {
            corners[count++] = start_from(sampler, sampler->last);
        }
        if (extend_line(sampler, sample)) {
            return count;
        }
    }
    corners[count++] = start_from(sampler, sample);
    return count;
}
