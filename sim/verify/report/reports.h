/* A measured data sheet, for people and for programs. None holds wall-clock time. */
#ifndef SIM_VERIFY_REPORT_REPORTS_H
#define SIM_VERIFY_REPORT_REPORTS_H

#include <stdio.h>

#include "sim/input/json.h"
#include "sim/verify/sheet.h"

#define SHEET_FORMAT 1

/* The terminal's table, which is printed as it grows. */
void sheet_print_head(void);
void sheet_print_row(const struct row *row, bool colour);
void sheet_print_end(const struct sheet *sheet);

/* Each takes a struct sheet, and is false if memory ran out. */
bool sheet_write_json(FILE *out, const void *data);
bool sheet_write_junit(FILE *out, const void *data);
bool sheet_write_html(FILE *out, const void *data);

/* Reads the names, figures and verdicts that sheet_write_json() wrote. */
bool sheet_read_json(struct sheet *sheet, const char *path, struct arena *arena, struct error *err);
/* Fills in sheet->changes. Rows of old whose name does not contain only, if given, are left out. */
void sheet_compare(struct sheet *sheet, const struct sheet *old, const char *only,
                   struct arena *arena);

#endif
