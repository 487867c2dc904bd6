/* Prints the nanoseconds for one cell and step: of the model as the pack drives it, and of a bare
 * loop over the same six states. Each row is: cells, path, bleeding, model, bare loop. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "models/battery/cells.h"
#include "sim/files/cell_file.h"

#define STEP_S      0.01
#define PULSE_STEPS 3000
#define HEAT_STEPS  10
#define N_PULSES    8
#define N_ROUNDS    9

/* Constant coefficients, no tables, no terminal voltage and no neighbours. */
struct bare {
    int n;
    double soc[PACK_MAX_CELLS];
    double fast_v[PACK_MAX_CELLS];
    double slow_v[PACK_MAX_CELLS];
    double branch[PACK_MAX_CELLS];
    double core_c[PACK_MAX_CELLS];
    double surface_c[PACK_MAX_CELLS];
    double soc_per_a[PACK_MAX_CELLS];
    double r0_ohm[PACK_MAX_CELLS];
};

__attribute__((always_inline)) static inline void bare_step(struct bare *bare, double current_a)
{
    const double direction = copysign(1, current_a);
    for (int i = 0; i < bare->n; i++) {
        const double moved_soc = current_a * bare->soc_per_a[i];
        bare->soc[i] += moved_soc;
        bare->fast_v[i] += 1e-3 * (0.5e-3 * current_a - bare->fast_v[i]);
        bare->slow_v[i] += 5e-5 * (0.8e-3 * current_a - bare->slow_v[i]);
        bare->branch[i] += 50 * fabs(moved_soc) * (direction - bare->branch[i]);
        const double made_w =
            current_a * (bare->r0_ohm[i] * current_a + bare->fast_v[i] + bare->slow_v[i]);
        const double outward_w = 2 * (bare->core_c[i] - bare->surface_c[i]);
        bare->core_c[i] += 1e-5 * (made_w - outward_w);
        bare->surface_c[i] += 1e-4 * (outward_w - 0.3 * (bare->surface_c[i] - 25));
    }
}

__attribute__((noinline)) static void bare_portable(struct bare *bare, double current_a)
{
    bare_step(bare, current_a);
}

#ifdef __x86_64__
__attribute__((noinline, target("avx2")))
#endif
static void
bare_avx2(struct bare *bare, double current_a)
{
    bare_step(bare, current_a);
}

static double cpu_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

/* The load of pulses.json. */
static double current_at(int step)
{
    static const double currents_a[] = {-40, 0, 40, 0};
    return currents_a[step / PULSE_STEPS % 4];
}

static double time_model(struct cells *cells)
{
    bool finite = true;
    const double start_ns = cpu_ns();
    for (int step = 0; step < N_PULSES * PULSE_STEPS; step += HEAT_STEPS) {
        const struct cells_drive drive = {.current_a = current_at(step), .ambient_c = 25};
        for (int i = 0; i < HEAT_STEPS; i++) {
            finite &= cells_step_charge(cells, &drive, STEP_S);
        }
        finite &= cells_catch_up(cells);
    }
    return finite ? cpu_ns() - start_ns : INFINITY;
}

static double time_bare(struct bare *bare, bool avx2)
{
    const double start_ns = cpu_ns();
    for (int step = 0; step < N_PULSES * PULSE_STEPS; step += HEAT_STEPS) {
        const double current_a = current_at(step);
        for (int i = 0; i < HEAT_STEPS; i++) {
            (avx2 ? bare_avx2 : bare_portable)(bare, current_a);
        }
    }
    return cpu_ns() - start_ns;
}

static void compare(const struct cell_type *type, int n, bool avx2, bool bleeds)
{
    static struct cells cells;
    static struct bare bare;
    struct rng spread = rng_seeded(1, RNG_CELLS);
    cells_init(&cells, type, n, type->capacity_ah, 0.5, 25, &spread);
    if (avx2 && !cells.uses_avx2) {
        return;
    }
    cells.uses_avx2 = avx2;
    cells.bleed_siemens[0] = bleeds ? 0.03 : 0;
    cells_changed(&cells, 0);
    bare = (struct bare){.n = n};
    for (int i = 0; i < n; i++) {
        bare.soc_per_a[i] = STEP_S * cells.cached.soc_per_as[i];
        bare.r0_ohm[i] = cells.cached.r0_ohm[i];
    }
    double model_ns = INFINITY;
    double bare_ns = INFINITY;
    for (int round = 0; round < N_ROUNDS; round++) {
        model_ns = fmin(model_ns, time_model(&cells));
        bare_ns = fmin(bare_ns, time_bare(&bare, avx2));
    }
    const double n_updates = (double)n * N_PULSES * PULSE_STEPS;
    printf("%d %s %s %.2f %.2f\n", n, avx2 ? "AVX2" : "portable", bleeds ? "yes" : "no",
           model_ns / n_updates, bare_ns / n_updates);
}

int main(int argc, char **argv)
{
    static struct cell_type type;
    struct error err = {"usage: cell_update CELL.json"};
    if (argc != 2 || !cell_file_load(argv[1], &type, &err)) {
        fprintf(stderr, "%s\n", err.text);
        return 2;
    }
    static const int sizes[] = {16, PACK_MAX_CELLS};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        for (int bleeds = 0; bleeds < 2; bleeds++) {
            compare(&type, sizes[i], false, bleeds);
            compare(&type, sizes[i], true, bleeds);
        }
    }
    return 0;
}
