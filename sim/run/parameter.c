#include "sim/run/parameter.h"

#include <stdio.h>

#include "sim/hostport/parameters.h"

static struct quantity_text shown(const struct step *step, double in_file_units)
{
    const enum measure measure = step->amounts[0].range.measure;
    return quantity_format(in_file_units * measure_scale(measure), dimension_of(measure));
}

static bool holds(const struct step *step, double expected, struct host_channel *channel,
                  struct error *err)
{
    double held = 0;
    return host_parameter_get(channel, step->parameter, &held, err) &&
           (host_parameter_equal(held, expected) ||
            fail_with(err, "the board holds %s, not %s", shown(step, held).text,
                      shown(step, expected).text));
}

/* A refusal that changes the value all the same is none. */
static bool is_refused(const struct step *step, struct parameter_list change,
                       struct host_channel *channel, struct error *err)
{
    double before = 0;
    if (!host_parameter_get(channel, step->parameter, &before, err)) {
        return false;
    }
    const enum write_result result = host_parameters_set(channel, change, err);
    if (result == WRITE_DONE) {
        return fail_with(err, "the board took the value instead of refusing it");
    }
    return result == WRITE_REFUSED && holds(step, before, channel, err);
}

bool parameter_play(const struct step *step, double value, struct host_channel *channel,
                    struct error *err)
{
    struct host_parameter parameter = {.value =
                                           value / measure_scale(step->amounts[0].range.measure)};
    const struct parameter_list change = {&parameter, 1};
    snprintf(parameter.name, sizeof parameter.name, "%s", step->parameter);
    switch (step->parameter_use) {
    case PARAMETER_COMPARE:
        return holds(step, parameter.value, channel, err);
    case PARAMETER_REFUSE:
        return is_refused(step, change, channel, err);
    default:
        return host_parameters_set(channel, change, err) == WRITE_DONE;
    }
}
