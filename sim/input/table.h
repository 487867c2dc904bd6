/* Delimited text as spreadsheets save it: commas, semicolons, tabs or bars, with quoted fields. */
#ifndef SIM_INPUT_TABLE_H
#define SIM_INPUT_TABLE_H

#include "sim/input/text.h"

#define TABLE_MAX_COLUMNS 256

/* Without its quotes and the space around it. */
struct table_field {
    const char *text;
    size_t len;
    struct location at;
};

struct table_row {
    struct table_field fields[TABLE_MAX_COLUMNS];
    size_t count; /* up to the last field that is not empty; later columns are dropped */
};

/* Reads the row at the cursor and moves on to the next. False at the end of the text. */
bool table_next_row(struct text_cursor *cursor, char delimiter, struct table_row *row);

/* The decimal mark that a field proves, '.' or ','; 0 if it has none or may hold thousands. */
char table_decimal_mark(const struct table_field *field);

/* mark is the file's decimal mark, or 0 if no field has shown it. */
bool table_number(const struct table_field *field, char mark, double *value, struct error *err);

#endif
