/* Residuals from the bench's own cell code, and their derivatives by differences. */
#include "sim/fit/problem.h"

#include <math.h>
#include <string.h>

#include "sim/fit/laws.h"

/* A log's errors are far from independent. It counts as this many measurements. */
#define POINTS_PER_LOG 50.0
#define USUAL_COST     0.2 /* of a measured log */
#define LEAST_PULL     0.1 /* of the first */

#define ALL_SAMPLES  12000
#define MOST_SAMPLES 1500
/* In doubts. Smaller, and the steps in which the cell reads its tables would show. */
#define NUDGE 0.004
/* What a log scores if the cell's state ceases to be finite. */
#define LOST_RESIDUAL 1e3
/* An OCV segment's rise is held near the typical one, and far harder from falling. */
#define RISE_DOUBT_V 0.01
#define FALL_DOUBT_V 0.001

void problem_init(struct problem *problem, struct arena *arena, struct parameters *parameters,
                  struct trial_list list)
{
    const size_t n_samples =
        ALL_SAMPLES / list.count < MOST_SAMPLES ? ALL_SAMPLES / list.count : MOST_SAMPLES;
    *problem = (struct problem){
        .parameters = parameters,
        .pull = 1 / sqrt(POINTS_PER_LOG),
        .evidence = arena_alloc(arena, list.count * sizeof(struct evidence)),
        .n_logs = list.count,
        .sampled = arena_alloc(arena, n_samples * sizeof(struct replay_row)),
        .shifted = arena_alloc(arena, n_samples * sizeof(struct replay_row)),
    };
    size_t most_rows = 0;
    for (size_t log = 0; log < list.count; log++) {
        struct evidence *evidence = &problem->evidence[log];
        const size_t n_rows = list.trials[log].log.count;
        evidence_init(evidence, arena, &list.trials[log], n_rows < n_samples ? n_rows : n_samples);
        /* A slow log runs from knee to knee, and would blur both if its capacity were not its own.
         */
        parameters->list[P_LOG_SIZE + log].held = !evidence->slow || list.count == 1;
        problem->n_log_residuals += (int)evidence->n_residuals;
        most_rows = evidence->trial.log.count > most_rows ? evidence->trial.log.count : most_rows;
    }
    for (int i = 0; i < MAX_PARAMETERS; i++) {
        if (!parameters->list[i].held) {
            problem->free[problem->n_free++] = i;
        }
    }
    problem->n_residuals = problem->n_log_residuals + problem->n_free + N_OCV_KNOTS - 1;
    problem->rows = arena_alloc(arena, most_rows * sizeof(struct replay_row));
    problem->cells = arena_alloc(arena, (size_t)(1 + problem->n_free) * sizeof(struct cell_type));
}

bool problem_relax(struct problem *problem, const double *residuals)
{
    double cost = 0;
    for (int i = 0; i < problem->n_log_residuals; i++) {
        cost += residuals[i] * residuals[i];
    }
    const double share = sqrt(cost / ((double)problem->n_logs * USUAL_COST));
    const double pull = fmax(share, LEAST_PULL) / sqrt(POINTS_PER_LOG);
    const bool weaker = pull < problem->pull / 2;
    problem->pull = weaker ? pull : problem->pull;
    return weaker;
}

void problem_values(const struct problem *problem, const double *x, double values[MAX_PARAMETERS])
{
    for (int i = 0; i < MAX_PARAMETERS; i++) {
        const struct parameter *parameter = &problem->parameters->list[i];
        values[i] = parameter_value(parameter, parameter->held ? 0 : *x++);
    }
}

static void prior_residuals(const struct problem *problem, const double *x, const double *values,
                            double *residuals)
{
    for (int i = 0; i < problem->n_free; i++) {
        *residuals++ = problem->pull * x[i];
    }
    const struct parameter *list = problem->parameters->list;
    for (int i = P_OCV_V + 1; i < P_LOG_SIZE; i++) {
        const double typical_v = list[i].typical - list[i - 1].typical;
        const double rise_v = values[i] - values[i - 1];
        *residuals++ = problem->pull * ((rise_v - typical_v) / (RISE_DOUBT_V + fabs(typical_v)) +
                                        fmin(rise_v, 0) / FALL_DOUBT_V);
    }
}

static void play(struct problem *problem, const struct evidence *evidence,
                 const struct cell_type *cell, double size, struct replay_row *sampled)
{
    const bool finite = replay(cell, size, &evidence->trial, problem->rows);
    for (size_t i = 0; i < evidence->n_samples; i++) {
        sampled[i] =
            finite ? problem->rows[evidence->samples[i].row]
                   : (struct replay_row){LOST_RESIDUAL, LOST_RESIDUAL, LOST_RESIDUAL, 0, 0, 0};
    }
}

void problem_residuals(struct problem *problem, const double *x, double *residuals)
{
    double values[MAX_PARAMETERS];
    problem_values(problem, x, values);
    laws_make_cell(values, problem->cells);
    for (size_t log = 0; log < problem->n_logs; log++) {
        const struct evidence *evidence = &problem->evidence[log];
        play(problem, evidence, problem->cells, values[P_LOG_SIZE + log], problem->sampled);
        evidence_residuals(evidence, problem->sampled, residuals);
        residuals += evidence->n_residuals;
    }
    prior_residuals(problem, x, values, residuals);
}

static double rest_v(const struct cell_type *cell, const struct replay_row *state)
{
    const struct ocv_segment segment = cell_type_ocv(cell, state->surface_soc, state->core_c);
    double tables[CELL_N_TABLES];
    cell_type_impedance(cell, state->soc, state->core_c, tables);
    return segment.intercept_v + segment.slope_v * state->surface_soc +
           state->branch * segment.hysteresis_v * (1 + tables[CELL_HYSTERESIS_EXCESS]);
}

/* Most parameters move the voltage at rest and leave the states alone, so the log need not be
 * played again. Hysteresis and entropy also make heat, which counts where it was measured. */
static bool only_shifts_voltage(int parameter, const struct evidence *evidence)
{
    return parameter >= (evidence->has_temperature ? P_OCV_V : P_HYSTERESIS_KJ) &&
           parameter < P_LOG_SIZE;
}

/* Writes the log's residuals with one x nudged, from problem->sampled without. */
static void nudge_log(struct problem *problem, size_t log, int column, const double *x,
                      double *residuals)
{
    const struct evidence *evidence = &problem->evidence[log];
    const struct cell_type *cell = &problem->cells[1 + column];
    const int parameter = problem->free[column];
    memcpy(problem->shifted, problem->sampled, evidence->n_samples * sizeof(struct replay_row));
    if (only_shifts_voltage(parameter, evidence)) {
        for (size_t i = 0; i < evidence->n_samples; i++) {
            struct replay_row *row = &problem->shifted[i];
            row->voltage_v += rest_v(cell, row) - rest_v(problem->cells, row);
        }
    } else if (parameter < P_LOG_SIZE || parameter == P_LOG_SIZE + (int)log) {
        double values[MAX_PARAMETERS];
        problem_values(problem, x, values);
        play(problem, evidence, cell, values[P_LOG_SIZE + log], problem->shifted);
    }
    evidence_residuals(evidence, problem->shifted, residuals);
}

static void nudge(const struct problem *problem, const double *x, int column, double *nudged)
{
    memcpy(nudged, x, (size_t)problem->n_free * sizeof *x);
    nudged[column] += NUDGE;
}

void problem_jacobian(struct problem *problem, const double *x, const double *residuals,
                      double *jacobian)
{
    const ptrdiff_t height = problem->n_residuals;
    double nudged[MAX_PARAMETERS];
    double values[MAX_PARAMETERS];
    for (int column = 0; column < problem->n_free; column++) {
        nudge(problem, x, column, nudged);
        problem_values(problem, nudged, values);
        laws_make_cell(values, &problem->cells[1 + column]);
        prior_residuals(problem, nudged, values,
                        jacobian + column * height + problem->n_log_residuals);
    }
    problem_values(problem, x, values);
    laws_make_cell(values, problem->cells);
    double *block = jacobian;
    for (size_t log = 0; log < problem->n_logs; log++) {
        play(problem, &problem->evidence[log], problem->cells, values[P_LOG_SIZE + log],
             problem->sampled);
        for (int column = 0; column < problem->n_free; column++) {
            nudge(problem, x, column, nudged);
            nudge_log(problem, log, column, nudged, block + column * height);
        }
        block += problem->evidence[log].n_residuals;
    }
    for (int column = 0; column < problem->n_free; column++) {
        double *slopes = jacobian + column * height;
        problem->leverage[column] = 0;
        for (int i = 0; i < height; i++) {
            slopes[i] = (slopes[i] - residuals[i]) / NUDGE;
            problem->leverage[column] += i < problem->n_log_residuals ? slopes[i] * slopes[i] : 0;
        }
    }
}
