/* A cell's voltage steps up when it is charged harder, and climbs while it is charged. */
#include "sim/logs/sign.h"

#include <math.h>

#define LEAST_STEP    0.1 /* of the peak current */
#define MAJORITY      0.6 /* of the votes, net: four in five */
#define LEAST_TREND_V 0.01

/* Each step of the current votes with its size. */
struct votes {
    double net;
    double cast;
};

static double peak(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(values[i]));
    }
    return largest;
}

static enum log_sign winner(struct votes votes)
{
    return fabs(votes.net) <= MAJORITY * votes.cast ? SIGN_UNKNOWN
           : votes.net > 0                          ? SIGN_CHARGE
                                                    : SIGN_DISCHARGE;
}

static struct votes vote_by_steps(const struct log *log, const double *current)
{
    const double *volts = log->values[LOG_VOLTAGE];
    const double least = LEAST_STEP * peak(current, log->count);
    struct votes votes = {0, 0};
    for (size_t i = 1; volts != NULL && i < log->count; i++) {
        const double step = current[i] - current[i - 1];
        if (fabs(step) > least && volts[i] != volts[i - 1]) {
            votes.net += volts[i] > volts[i - 1] ? step : -step;
            votes.cast += fabs(step);
        }
    }
    return votes;
}

enum log_sign log_sign_by_voltage(const struct log *log, enum log_column column)
{
    const double *current = log->values[column];
    const double *volts = log->values[LOG_VOLTAGE];
    const struct votes steps = vote_by_steps(log, current);
    if (volts == NULL || steps.cast > 0) {
        return winner(steps);
    }
    double trend_v = 0;
    for (size_t i = 1; i < log->count; i++) {
        trend_v += ((current[i] > 0) - (current[i] < 0)) * (volts[i] - volts[i - 1]);
    }
    return winner((struct votes){trend_v, LEAST_TREND_V / MAJORITY});
}

/* Where the steps are named, the column may hold only the size of the current. */
static bool orient_by_step_names(struct log *log, double *current)
{
    const double *direction = log->values[LOG_DIRECTION];
    bool named = false;
    for (size_t i = 0; direction != NULL && i < log->count; i++) {
        if (current[i] < 0 && direction[i] != 0) {
            return false;
        }
        named = named || direction[i] != 0;
    }
    for (size_t i = 0; named && i < log->count; i++) {
        current[i] *= direction[i] < 0 ? -1 : 1;
    }
    return named;
}

static bool has_both_signs(const double *values, size_t count)
{
    bool positive = false;
    bool negative = false;
    for (size_t i = 0; i < count; i++) {
        positive = positive || values[i] > 0;
        negative = negative || values[i] < 0;
    }
    return positive && negative;
}

bool log_orient(struct log *log, enum log_column column, enum log_sign stated, struct error *err)
{
    double *current = log->values[column];
    if (peak(current, log->count) == 0) {
        return true;
    }
    if (orient_by_step_names(log, current)) {
        log_note(log, "the current's direction is taken from the step types");
        return true;
    }
    enum log_sign sign = stated != SIGN_UNKNOWN ? stated : log_sign_by_voltage(log, column);
    const char *reason = stated != SIGN_UNKNOWN ? "as stated" : "by the voltage";
    if (sign == SIGN_UNKNOWN && vote_by_steps(log, current).cast > 0 &&
        !has_both_signs(current, log->count)) {
        return fail_in(err, log->path,
                       "the current has one sign, but the voltage shows both charge and "
                       "discharge; export it with its sign or with the step type");
    }
    if (sign == SIGN_UNKNOWN && !log->own_header) {
        return fail_in(err, log->path,
                       "no voltage shows whether a positive current is charge or discharge");
    }
    if (sign == SIGN_UNKNOWN) {
        sign = SIGN_CHARGE;
        reason = "by default, as no voltage shows it";
    }
    for (size_t i = 0; sign == SIGN_DISCHARGE && i < log->count; i++) {
        current[i] = -current[i];
    }
    log_note(log, "positive current is %s, %s", sign == SIGN_CHARGE ? "charge" : "discharge",
             reason);
    return true;
}
