/* Plays a log through cells_step(), and measures the error. */
#include "sim/fit/replay.h"

#include <math.h>

#include "models/battery/cells.h"

/* A step uses the table values of its start, so a long row is played in parts. */
#define PART_SOC  0.002
#define PART_S    120.0
#define MAX_PARTS 1000.0

static bool play_row(struct cells *cells, const struct trial *trial, size_t row)
{
    double *const *values = trial->log.values;
    const double step_s = row > 0 ? values[LOG_TIME][row] - values[LOG_TIME][row - 1] : 0;
    const struct cells_drive drive = {.current_a = values[LOG_CURRENT][row],
                                      .ambient_c = values[LOG_AMBIENT][row]};
    const double by_charge =
        fabs(trial_charge_ah(trial, row)) / (PART_SOC * trial->setup.capacity_ah);
    const double needed = by_charge + step_s * (1 / PART_S);
    const int parts = step_s > 0 ? 1 + (int)(needed < MAX_PARTS ? needed : MAX_PARTS) : 0;
    bool finite = true;
    for (int part = 0; finite && part < parts; part++) {
        finite = cells_step(cells, &drive, step_s / parts);
    }
    return finite;
}

bool replay(const struct cell_type *type, double size, const struct trial *trial,
            struct replay_row *rows)
{
    double *const *values = trial->log.values;
    const double start_c = values[values[LOG_SURFACE] != NULL ? LOG_SURFACE : LOG_AMBIENT][0];
    struct cells cells;
    cells_init(&cells, type, 1, type->capacity_ah, trial->setup.soc, start_c, NULL);
    cells.capacity_ah[0] *= size;
    cells.branch[0] = trial->setup.branch;
    cells_changed(&cells, 0);
    for (size_t i = 0; i < trial->log.count; i++) {
        if (!play_row(&cells, trial, i)) {
            return false;
        }
        rows[i] = (struct replay_row){
            .voltage_v = cells.stack_v + cells.stack_ohm * values[LOG_CURRENT][i],
            .surface_c = cells.surface_c[0],
            .core_c = cells.core_c[0],
            .soc = cells.soc[0],
            .surface_soc = cells_surface_soc(&cells, 0),
            .branch = cells.branch[0],
        };
    }
    return true;
}

struct squares {
    double sum;
    double count;
};

static void add(struct squares *squares, const double *measured, size_t row, double modelled)
{
    if (measured != NULL) {
        squares->sum += (modelled - measured[row]) * (modelled - measured[row]);
        squares->count++;
    }
}

static double rms(struct squares squares)
{
    return squares.count > 0 ? sqrt(squares.sum / squares.count) : NAN;
}

struct replay_errors replay_errors(const struct trial *trial, const struct replay_row *rows)
{
    double *const *values = trial->log.values;
    struct squares midrange = {0};
    struct squares whole = {0};
    struct squares surface = {0};
    struct squares core = {0};
    double soc = trial->setup.soc;
    for (size_t i = 0; i < trial->log.count; i++) {
        soc += trial_charge_ah(trial, i) / trial->setup.capacity_ah;
        add(&midrange, trial_is_midrange(soc) ? values[LOG_VOLTAGE] : NULL, i, rows[i].voltage_v);
        add(&whole, values[LOG_VOLTAGE], i, rows[i].voltage_v);
        add(&surface, values[LOG_SURFACE], i, rows[i].surface_c);
        add(&core, values[LOG_CORE], i, rows[i].core_c);
    }
    return (struct replay_errors){rms(midrange), rms(whole), rms(surface), rms(core)};
}
