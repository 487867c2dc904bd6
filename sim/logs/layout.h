/* Where a log's table starts, how it is punctuated, and which column is which. */
#ifndef SIM_LOGS_LAYOUT_H
#define SIM_LOGS_LAYOUT_H

#include "sim/input/table.h"
#include "sim/logs/headings.h"

struct layout_column {
    struct heading heading; /* of rank 0 if there is no such column */
    size_t index;
    struct table_field title;
    bool repeated;
};

struct layout {
    char delimiter;
    char decimal_mark; /* 0 if no number shows it */
    size_t n_fields;
    size_t indent; /* of the records, where rows that sum up steps stand between them */
    struct layout_column columns[LOG_N_COLUMNS];
    enum log_column subject; /* the column that the purpose needs beside the time */
    struct text_cursor data;
};

bool layout_find(struct layout *layout, struct text_cursor start, enum log_purpose purpose,
                 struct error *err);

bool layout_has(const struct layout *layout, enum log_column column);

/* Reads the next row that holds data. False after the last. */
bool layout_next_row(const struct layout *layout, struct text_cursor *cursor,
                     struct table_row *row);
/* Empty if the row is too short to have it. */
struct table_field layout_field(const struct layout *layout, const struct table_row *row,
                                enum log_column column);

#endif
