/* Writes a cell file. */
#ifndef SIM_FIT_CELL_JSON_H
#define SIM_FIT_CELL_JSON_H

#include "models/battery/cell_type.h"
#include "sim/input/error.h"

/* The cell is written as new, without fade. */
bool cell_json_save(const struct cell_type *type, const char *path, struct error *err);

#endif
