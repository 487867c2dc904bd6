/* The equations of docs/model.md and the laws of docs/fit.md, written a second time. */
#include "tests/sim/fit/known_cell.h"

#include <math.h>
#include <stdio.h>

#include "tests/support/test.h"

struct state {
    double soc, branch, fast_a, slow_a, core_c, surface_c;
};

static double colder(double kj, double celsius)
{
    return exp(kj * 1000 / 8.314 * (1 / (celsius + 273.15) - 1 / 298.15));
}

static double ocv_v(double soc)
{
    return 3.22 + 0.13 * soc - 0.5 * exp(-soc / 0.03) + 0.2 * exp((soc - 1) / 0.015);
}

static double pair_v(double ohm, double through_a, double saturation_a, double empty, double soc)
{
    const double rise = through_a < 0 ? empty * pow(1 - soc, 5) : 1.5 * pow(soc, 5);
    return ohm * (1 + rise) * through_a / (1 + fabs(through_a) / saturation_a);
}

static double over_v(const struct state *at, double current_a)
{
    const double celsius = at->core_c;
    return 0.010 * at->branch + current_a * 4e-3 * (0.7 + 0.3 * colder(35, celsius)) +
           pair_v(1.5e-3 * (0.5 + 0.5 * colder(40, celsius)), at->fast_a, 80, 1.2, at->soc) +
           pair_v(1e-3 * colder(45, celsius), at->slow_a, 100, 4.5, at->soc);
}

static void advance(struct state *at, double current_a, double air_c, double step_s)
{
    const double outward_w = (at->core_c - at->surface_c) / 1.2;
    const double moved = current_a * step_s / 36000;
    at->core_c += step_s * (current_a * over_v(at, current_a) - outward_w) / 243;
    at->surface_c += step_s * (outward_w - (at->surface_c - air_c) / 4) / 29;
    at->soc += moved;
    at->branch = fmax(-1, fmin(1, at->branch + moved / 0.05));
    at->fast_a += step_s * (current_a - at->fast_a) / 12;
    at->slow_a += step_s * (current_a - at->slow_a) / 300;
}

#define PATTERN 8

static const struct {
    const char *name;
    double soc, air_c, row_s;
    int n_rows, rows_each;
    double pattern_a[PATTERN];
} logs[] = {
    {"down.csv", 1, 25, 200, 360, 360, {-0.498}},
    {"up.csv", 0, 25, 200, 360, 360, {0.498}},
    {"warm.csv", 1, 30, 5, 640, 8, {-30, -10, 0, 15, -20, -20, 0, 0}},
    {"cold.csv", 1, 0, 8, 640, 8, {-15, -15, -15, 0, 0, 8, -5, 0}},
    {"charge.csv", 0.05, 15, 10, 400, 25, {10, 10, 20, 0, 0, -5, 15, 0}},
    {"check.csv", 0.9, 10, 4, 500, 5, {-35, 5, -25, -25, 0, 10, -30, 0}},
};

void known_cell_write_logs(void)
{
    FILE *index = fopen(test_path("index.csv"), "w");
    ck_assert_ptr_nonnull(index);
    fputs("file,soc_start,last_direction,capacity_ref_ah,ambient_c\n", index);
    for (int log = 0; log < COUNT_OF(logs); log++) {
        const double air_c = logs[log].air_c;
        struct state at = {logs[log].soc, logs[log].soc > 0.5 ? 1 : -1, 0, 0, air_c, air_c};
        fprintf(index, "%s,%g,%s,10,%g\n", logs[log].name, at.soc,
                at.branch > 0 ? "charge" : "discharge", air_c);
        FILE *out = fopen(test_path(logs[log].name), "w");
        ck_assert_ptr_nonnull(out);
        fputs("time_s,current_a,voltage_v,temperature_c\n", out);
        for (int row = 0; row < logs[log].n_rows; row++) {
            const double current_a =
                row > 0 ? logs[log].pattern_a[row / logs[log].rows_each % PATTERN] : 0;
            for (int part = 0; part < 200; part++) {
                advance(&at, current_a, air_c, logs[log].row_s / 200);
            }
            fprintf(out, "%g,%g,%.4f,%.2f\n", row * logs[log].row_s, current_a,
                    ocv_v(at.soc) + over_v(&at, current_a), at.surface_c);
        }
        fclose(out);
    }
    fclose(index);
}
