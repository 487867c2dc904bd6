/* The least-squares problem: the logs' errors, then the pull of each parameter's typical value. */
#ifndef SIM_FIT_PROBLEM_H
#define SIM_FIT_PROBLEM_H

#include "sim/fit/evidence.h"
#include "sim/fit/parameters.h"

struct problem {
    const struct parameters *parameters;
    int free[MAX_PARAMETERS]; /* the parameter that each x stands for */
    int n_free;
    int n_residuals;
    int n_log_residuals;
    double pull; /* the residual of a parameter that is one doubt from its typical value */
    double leverage[MAX_PARAMETERS]; /* each x's squared effect on the logs, at the last Jacobian */

    /* Private. */
    struct evidence *evidence;
    size_t n_logs;
    struct cell_type *cells; /* unchanged, then with each x nudged */
    struct replay_row *rows;
    struct replay_row *sampled;
    struct replay_row *shifted;
};

/* Frees the sizes of the slow logs among the parameters. */
void problem_init(struct problem *problem, struct arena *arena, struct parameters *parameters,
                  struct trial_list list);

/* Logs that are met far better than real ones usually are deserve more trust. True if the pull was
 * weakened for that reason, so that the search should go on. */
bool problem_relax(struct problem *problem, const double *residuals);

void problem_values(const struct problem *problem, const double *x, double values[MAX_PARAMETERS]);
void problem_residuals(struct problem *problem, const double *x, double *residuals);
/* By columns of n_residuals, given the residuals at x. */
void problem_jacobian(struct problem *problem, const double *x, const double *residuals,
                      double *jacobian);

#endif
