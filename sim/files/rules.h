/* The alarm and protection rules that a board file may state. */
#ifndef SIM_FILES_RULES_H
#define SIM_FILES_RULES_H

#include "sim/input/units.h"

enum rule_side { TRIPS_ABOVE, TRIPS_BELOW };

struct rule {
    const char *name;
    enum measure measure;
    enum rule_side side;
};

/* A NULL name ends the list. */
extern const struct rule rules[];

/* An alarm and a protection of the same name watch the same quantity. NULL ends the list. */
extern const char *const rule_levels[];

#endif
