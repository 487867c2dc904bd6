/* A scenario's "matrix": one case for each combination of its named values. */
#ifndef SIM_SCENARIO_MATRIX_H
#define SIM_SCENARIO_MATRIX_H

#include "sim/input/json.h"

#define MATRIX_MAX_COMBINATIONS 10000

/* Checks the matrix, if there is one. 0 on failure. */
size_t matrix_count(const struct json *scenario, struct error *err);

/* The scenario, or a part of it, with every ${name} and ${name.field} replaced. NULL on failure. */
const struct json *matrix_expand(struct arena *arena, const struct json *scenario,
                                 size_t combination, const struct json *part, struct error *err);

/* ", cell=3, rule=cold", or "" without a matrix. */
const char *matrix_label(struct arena *arena, const struct json *scenario, size_t combination);

#endif
