/* Thins a log, and decides how much each part of it counts. */
#include "sim/fit/evidence.h"

#include <math.h>

/* Currents, in capacities an hour. */
#define SLOW_PER_H   0.1
#define STEADY_PER_H 0.012
#define REST_PER_H   0.004

#define JOINED_S     10.0
#define JOINED_SHARE 0.15 /* of the time since the current last changed */

#define TOLERANCE_V 0.008
#define TOLERANCE_K 0.15
#define KNEE_FACTOR 2.5 /* there, a small error in SOC is a large one in voltage */
#define SLOW_FACTOR 3.3 /* slow logs are long on OCV, but say little about use */
#define REST_WEIGHT 0.3
#define GOLDEN      0.6180339887

static void thin(struct trial *thinned, struct arena *arena, const struct trial *trial)
{
    const struct log *from = &trial->log;
    const double *time_s = from->values[LOG_TIME];
    const double *current_a = from->values[LOG_CURRENT];
    const double steady_a = STEADY_PER_H * trial->setup.capacity_ah;
    struct log *to = &thinned->log;
    *thinned = *trial;
    to->count = 0;
    for (enum log_column column = 0; column < LOG_N_COLUMNS; column++) {
        if (from->values[column] != NULL) {
            to->values[column] = arena_alloc(arena, from->count * sizeof(double));
        }
    }
    double changed_s = 0;
    double charge_ah = 0;
    for (size_t i = 0, kept = 0; i < from->count; i++) {
        const double span_s = time_s[i] - time_s[kept];
        const bool changes =
            i + 1 == from->count || fabs(current_a[i + 1] - current_a[i]) > steady_a;
        charge_ah += trial_charge_ah(trial, i);
        if (!changes && span_s < fmin(JOINED_S, JOINED_SHARE * (time_s[i] - changed_s))) {
            continue;
        }
        for (enum log_column column = 0; column < LOG_N_COLUMNS; column++) {
            if (from->values[column] != NULL) {
                to->values[column][to->count] = from->values[column][i];
            }
        }
        to->values[LOG_CURRENT][to->count++] =
            span_s > 0 ? charge_ah * 3600 / span_s : current_a[i];
        changed_s = changes ? time_s[i] : changed_s;
        charge_ah = 0;
        kept = i;
    }
}

static double weight_s(const struct trial *trial, size_t row)
{
    const double *time_s = trial->log.values[LOG_TIME];
    const bool rests =
        fabs(trial->log.values[LOG_CURRENT][row]) < REST_PER_H * trial->setup.capacity_ah;
    return fmin(time_s[row] - time_s[row - 1], 60) * (rests ? REST_WEIGHT : 1);
}

/* The cell's whole polarisation grows in the cold, and the model's error with it. */
static double tolerance_v(const struct evidence *evidence, size_t row, double soc)
{
    const double cold = exp((5 - evidence->trial.log.values[LOG_AMBIENT][row]) / 20);
    return TOLERANCE_V * fmax(1, cold) * (trial_is_midrange(soc) ? 1 : KNEE_FACTOR) *
           (evidence->slow ? SLOW_FACTOR : 1);
}

/* One from each equal share of the weight, at a place that cannot lock on to a periodic load. */
static void choose_samples(struct evidence *evidence)
{
    const struct trial *trial = &evidence->trial;
    double total_s = 0;
    for (size_t row = 1; row < trial->log.count; row++) {
        total_s += weight_s(trial, row);
    }
    size_t row = 0;
    double passed_s = 0;
    double soc = trial->setup.soc;
    for (size_t i = 0; i < evidence->n_samples; i++) {
        const double share =
            ((double)i + fmod((double)i * GOLDEN, 1)) / (double)evidence->n_samples;
        while (passed_s < share * total_s && row + 1 < trial->log.count) {
            passed_s += weight_s(trial, ++row);
            soc += trial_charge_ah(trial, row) / trial->setup.capacity_ah;
        }
        evidence->samples[i] = (struct sample){row, tolerance_v(evidence, row, soc)};
    }
}

void evidence_init(struct evidence *evidence, struct arena *arena, const struct trial *trial,
                   size_t n_samples)
{
    double *const *values = trial->log.values;
    const size_t n_temperatures =
        (size_t)(values[LOG_SURFACE] != NULL) + (values[LOG_CORE] != NULL);
    *evidence = (struct evidence){
        .samples = arena_alloc(arena, n_samples * sizeof(struct sample)),
        .n_samples = n_samples,
        .n_residuals = n_samples * (1 + n_temperatures),
        .slow = true,
        .has_temperature = n_temperatures > 0,
    };
    for (size_t i = 0; i < trial->log.count; i++) {
        evidence->slow &= fabs(values[LOG_CURRENT][i]) <= SLOW_PER_H * trial->setup.capacity_ah;
    }
    thin(&evidence->trial, arena, trial);
    choose_samples(evidence);
}

/* Its square grows only linearly past about two tolerances, so a bad stretch cannot take over. */
static double softened(double error)
{
    return error / sqrt(sqrt(1 + error * error / 4));
}

void evidence_residuals(const struct evidence *evidence, const struct replay_row *modelled,
                        double *residuals)
{
    double *const *values = evidence->trial.log.values;
    const double each = 1 / sqrt((double)evidence->n_samples);
    for (size_t i = 0; i < evidence->n_samples; i++) {
        const struct sample sample = evidence->samples[i];
        const double error_v = modelled[i].voltage_v - values[LOG_VOLTAGE][sample.row];
        *residuals++ = each * softened(error_v / sample.tolerance_v);
        if (values[LOG_SURFACE] != NULL) {
            *residuals++ =
                each * (modelled[i].surface_c - values[LOG_SURFACE][sample.row]) / TOLERANCE_K;
        }
        if (values[LOG_CORE] != NULL) {
            *residuals++ = each * (modelled[i].core_c - values[LOG_CORE][sample.row]) / TOLERANCE_K;
        }
    }
}
