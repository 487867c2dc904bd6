/* Drives one of the bench's cells with a log's current and ambient temperature, open loop. */
#ifndef SIM_FIT_REPLAY_H
#define SIM_FIT_REPLAY_H

#include "models/battery/cell_type.h"
#include "sim/fit/trial.h"

struct replay_row {
    double voltage_v;
    double surface_c;
    double core_c;
    double soc;
    double surface_soc;
    double branch;
};

/* Writes a row for each of the log's. The cell has `size` times the type's capacity, and is
 * otherwise the same. False if its state ceased to be finite. */
bool replay(const struct cell_type *type, double size, const struct trial *trial,
            struct replay_row *rows);

/* RMS over the rows; NAN where the log has nothing to compare with. */
struct replay_errors {
    double midrange_v; /* at a reference SOC of 10 to 90 % */
    double whole_v;
    double surface_k;
    double core_k;
};

struct replay_errors replay_errors(const struct trial *trial, const struct replay_row *rows);

#endif
