/* The sections of a cell file that hold numbers. */
#ifndef SIM_FILES_CELL_SECTIONS_H
#define SIM_FILES_CELL_SECTIONS_H

#include "models/battery/cell_type.h"
#include "sim/input/json.h"

/* A key and the range of its numbers, in the file's unit. */
struct cell_key {
    const char *key;
    double low;
    double high;
};

extern const struct cell_key cell_table_keys[CELL_N_TABLES];

/* Converts one point of all tables to the file's units. */
void cell_point_to_file(double values[CELL_N_TABLES]);

/* Leaves *out alone if the key is absent. */
bool cell_read_optional(const struct json *object, struct cell_key range, double *out,
                        struct error *err);

/* A file with a base needs only the sections that it replaces. */
bool cell_read_sections(const struct json *root, struct cell_type *type, struct error *err);

/* Of the finished cell, since it takes the OCV, the tables and their scaling. */
bool cell_check_lead(const struct json *root, const struct cell_type *type, struct error *err);

#endif
