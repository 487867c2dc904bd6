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
static bool orient_by_step_names(struct log *log, double *current, enum log_sign stated)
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
        current[i] *= (direction[i] != 0 ? direction[i] < 0 : stated == SIGN_DISCHARGE) ? -1 : 1;
    }
    return named;
}

/* A step such as "Pulse" names no direction, so the voltage must bear out each rise in it. */
static bool unnamed_steps_agree(const struct log *log, const double *current)
{
    const double *volts = log->values[LOG_VOLTAGE];
    const double least = LEAST_STEP * peak(current, log->count);
    struct votes votes = {0, 0};
    for (size_t i = 1; i < log->count; i++) {
        const double step = current[i] - current[i - 1];
        if (log->values[LOG_DIRECTION][i] == 0 && fabs(current[i]) > least && fabs(step) > least &&
            step * current[i] > 0) {
            const bool follows = volts != NULL && (volts[i] - volts[i - 1]) * step >= 0;
            votes.net += follows ? fabs(step) : -fabs(step);
            votes.cast += fabs(step);
        }
    }
    return votes.cast == 0 || winner(votes) == SIGN_CHARGE;
}

/* One charge among many discharges would be outvoted. It shows where a current starts from a
 * settled rest, and the voltage moves the wrong way by half the usual amount or more. */
static bool starts_both_ways(const struct log *log, const double *current, enum log_sign sign)
{
    const double *volts = log->values[LOG_VOLTAGE];
    const double least = LEAST_STEP * peak(current, log->count);
    double usual_ohm = 0;
    double worst_ohm = 0;
    for (size_t i = 2, n_starts = 0; i < log->count; i++) {
        const double step_v = volts[i] - volts[i - 1];
        const double drift_v = fabs(volts[i - 1] - volts[i - 2]);
        if (peak(&current[i - 2], 2) < LEAST_STEP * least && fabs(current[i]) > least &&
            fabs(step_v) > 2 * drift_v + LEAST_TREND_V) {
            const double ohm = (sign == SIGN_CHARGE ? step_v : -step_v) / current[i];
            usual_ohm += (fabs(ohm) - usual_ohm) / (double)++n_starts;
            worst_ohm = fmin(worst_ohm, ohm);
        }
    }
    return worst_ohm < -usual_ohm / 2;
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
    if (orient_by_step_names(log, current, stated)) {
        log_note(log, "the current's direction is taken from the step types");
        return stated != SIGN_UNKNOWN || unnamed_steps_agree(log, current) ||
               fail_in(err, log->path,
                       "current flows in a step whose type is neither charge nor discharge, and no "
                       "voltage shows that positive is charge there; rename that type");
    }
    enum log_sign sign = stated != SIGN_UNKNOWN ? stated : log_sign_by_voltage(log, column);
    const char *reason = stated != SIGN_UNKNOWN ? "as stated" : "by the voltage";
    if (stated == SIGN_UNKNOWN && vote_by_steps(log, current).cast > 0 &&
        !has_both_signs(current, log->count) &&
        (sign == SIGN_UNKNOWN || starts_both_ways(log, current, sign))) {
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
