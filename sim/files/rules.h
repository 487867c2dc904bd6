/* The alarm and protection rules that a board file may state. */
#ifndef SIM_FILES_RULES_H
#define SIM_FILES_RULES_H

#include "sim/input/units.h"

enum rule_side { TRIPS_ABOVE, TRIPS_BELOW };

enum watched {
    WATCH_CELL,
    WATCH_PACK,
    WATCH_DIFFERENCE,
    WATCH_CELL_NTC,
    WATCH_AMBIENT_NTC,
    WATCH_FET_NTC,
    WATCH_CURRENT,
    WATCH_SOC,
};

/* The directions of current that a protection stops. */
enum paths { PATHS_CHARGE = 1, PATHS_DISCHARGE = 2, PATHS_BOTH = 3 };

/* A rule's bit in what the host port's extension reports. */
enum host_rule {
    HOST_CELL_OV,
    HOST_CELL_UV,
    HOST_PACK_OV,
    HOST_PACK_UV,
    HOST_CELL_DIFFERENCE,
    HOST_CHARGE_OT,
    HOST_CHARGE_UT,
    HOST_DISCHARGE_OT,
    HOST_DISCHARGE_UT,
    HOST_AMBIENT_OT,
    HOST_AMBIENT_UT,
    HOST_FET_OT,
    HOST_CHARGE_OC,
    HOST_DISCHARGE_OC,
    HOST_CHARGE_OC_2,
    HOST_DISCHARGE_OC_2,
    HOST_SHORT_CIRCUIT,
    HOST_LOW_SOC,
    HOST_RULES,
};

struct rule {
    const char *name;
    enum measure measure;
    enum rule_side side;
    enum watched watches;
    enum paths paths;
    enum host_rule host_bit;
    bool is_comparator; /* too fast for firmware, so an analog comparator trips it */
};

/* A NULL name ends the list. */
extern const struct rule rules[];

const struct rule *rule_of_host_bit(enum host_rule bit);

/* An alarm and a protection of the same name watch the same quantity. NULL ends the list. */
extern const char *const rule_levels[];

#endif
