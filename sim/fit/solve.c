/* Runs MINPACK's lmder on the problem, and asks its covariance what the logs have shown. */
#include "sim/fit/solve.h"

#include <cminpack-1/cminpack.h>
#include <math.h>

#include "sim/fit/laws.h"
#include "sim/fit/problem.h"

#define MAX_ITERATIONS 40
#define TOLERANCE      2e-3 /* an iteration that gains less of the cost than this is the last */
#define FIRST_STEP     3.0
#define DOUBT_LEFT     0.7

struct search {
    struct problem problem;
    FILE *progress;
    int iteration;
};

static int evaluate(void *context, int m, int n, const double *x, double *residuals,
                    double *jacobian, int height, int wanted)
{
    (void)n;
    (void)height;
    struct search *search = context;
    if (wanted == 1) {
        problem_residuals(&search->problem, x, residuals);
        return 0;
    }
    /* Stopping here leaves the last factorisation whole, for the covariance. */
    if (search->iteration == MAX_ITERATIONS) {
        return -1;
    }
    fprintf(search->progress, "iteration %2d of at most %d: cost %.4g\n", ++search->iteration,
            MAX_ITERATIONS, pow(enorm(m, residuals), 2));
    fflush(search->progress);
    problem_jacobian(&search->problem, x, residuals, jacobian);
    return 0;
}

static void judge(struct solution *solution, const struct problem *problem, const double *x,
                  const double *covariance)
{
    const double pull_squared = problem->pull * problem->pull;
    for (int i = 0; i < problem->n_free; i++) {
        const int parameter = problem->free[i];
        const double variance = covariance[(ptrdiff_t)i * problem->n_residuals + i] * pull_squared;
        /* An OCV point that no log comes near is still pinned by its neighbours. */
        const bool unseen = problem->leverage[i] < pull_squared;
        solution->unidentified[parameter] = unseen || variance > DOUBT_LEFT * DOUBT_LEFT;
        solution->on_bound[parameter] =
            parameter_is_on_bound(&problem->parameters->list[parameter], x[i]);
    }
}

static void minimise(struct solution *solution, struct search *search, struct arena *arena,
                     double *x)
{
    const int m = search->problem.n_residuals;
    const int n = search->problem.n_free;
    double *residuals = arena_alloc(arena, (size_t)m * sizeof(double));
    double *spare = arena_alloc(arena, (size_t)m * sizeof(double));
    double *jacobian = arena_alloc(arena, (size_t)m * (size_t)n * sizeof(double));
    double scales[MAX_PARAMETERS];
    double work[4][MAX_PARAMETERS];
    int pivots[MAX_PARAMETERS];
    int counts[2];
    do {
        const int outcome =
            lmder(evaluate, search, m, n, x, residuals, jacobian, m, TOLERANCE, 1e-6, 0,
                  10 * MAX_ITERATIONS, scales, 1, FIRST_STEP, 0, &counts[0], &counts[1], pivots,
                  work[0], work[1], work[2], work[3], spare);
        solution->converged = outcome > 0 && outcome != 5; /* 5: out of evaluations */
    } while (search->iteration < MAX_ITERATIONS && problem_relax(&search->problem, residuals));
    covar(n, jacobian, m, pivots, 0, work[0]);
    judge(solution, &search->problem, x, jacobian);
}

void solve(struct solution *solution, struct parameters *parameters, struct trial_list list,
           FILE *progress)
{
    struct arena arena = {0};
    struct search search = {.progress = progress};
    double x[MAX_PARAMETERS] = {0};
    *solution = (struct solution){.converged = true};
    problem_init(&search.problem, &arena, parameters, list);
    if (search.problem.n_free > 0) {
        minimise(solution, &search, &arena, x);
    }
    problem_values(&search.problem, x, solution->values);
    /* The penalty leaves falls too small to matter, and a cell file takes none. */
    for (int i = P_OCV_V + 1; i < P_LOG_SIZE; i++) {
        solution->values[i] = fmax(solution->values[i], solution->values[i - 1]);
    }
    laws_make_cell(solution->values, &solution->cell);
    arena_free(&arena);
}
