/* Reads a cell file. docs/cells.md gives the format. */
#ifndef SIM_FILES_CELL_FILE_H
#define SIM_FILES_CELL_FILE_H

#include <stdbool.h>

#include "models/battery/cell_type.h"
#include "sim/input/error.h"

/* On failure, *out is undefined. */
bool cell_file_load(const char *path, struct cell_type *out, struct error *err);

#endif
