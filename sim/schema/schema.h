/* JSON Schemas (draft 7) for editors, made from the tables that the readers use. They know the
 * shape of a file and its names; units, ranges and expressions are left to the readers. */
#ifndef SIM_SCHEMA_SCHEMA_H
#define SIM_SCHEMA_SCHEMA_H

#include <stdio.h>

#include "sim/files/library.h"

/* False if memory ran out. */
bool schema_write_board(FILE *out, const struct library *library);
bool schema_write_scenario(FILE *out, const struct library *library);

#endif
