/* What a column holds, and in which unit, by the words of its heading. */
#ifndef SIM_LOGS_HEADINGS_H
#define SIM_LOGS_HEADINGS_H

#include "sim/logs/log.h"

struct heading {
    enum log_column column;
    int rank; /* of two headings for one column the higher wins; 0 if it means nothing to us */
    /* To our unit. 0 if the heading names none that we know, and NAN if something beside the unit
     * changes its size, as in "10 mA" or "mA cm-2". */
    double scale;
    double offset;
};

struct heading heading_read(const char *text);

/* For messages: "current" and "A". */
const char *heading_name(enum log_column column);
const char *heading_unit(enum log_column column);

#endif
