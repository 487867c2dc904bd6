/* Parameters by name, through the maker's blocks or the extension. Names and units are those of the
 * factory page: V, A, Ah, %, C, s, and 1 or 0 for a switch. */
#ifndef SIM_HOSTPORT_PARAMETERS_H
#define SIM_HOSTPORT_PARAMETERS_H

#include "sim/hostport/channel.h"
#include "sim/input/arena.h"
#include "sim/input/suggest.h"

struct host_parameter {
    char name[SUGGEST_MAX_NAME];
    double value;
};

struct parameter_list {
    struct host_parameter *items;
    size_t count;
};

enum write_result {
    WRITE_DONE,
    WRITE_REFUSED, /* the board would not take the value */
    WRITE_FAILED,  /* anything else, such as silence or an unknown name */
};

bool host_parameter_name_is_valid(const char *name);
/* NULL if the maker's protocol lacks it. */
const struct parameter_slot *host_parameter_slot(const struct host_port *port, const char *name);
/* False, with the reason, if neither the maker's protocol nor the extension can carry it. value may
 * be NULL. */
bool host_parameter_check(const struct host_port *port, const char *name, const double *value,
                          struct location at, struct error *err);
/* Equal but for the rounding of binary fractions. */
bool host_parameter_equal(double a, double b);

/* Reads prefer the extension, which is exact. */
bool host_parameter_get(struct host_channel *channel, const char *name, double *value,
                        struct error *err);
bool host_parameters_list(struct host_channel *channel, struct arena *arena,
                          struct parameter_list *list, struct error *err);

/* Writes prefer the maker's protocol, as a maker's tool would, and are read back. They go in one
 * piece, unless the board lacks the extension and they lie in several of the maker's blocks. */
enum write_result host_parameters_set(struct host_channel *channel, struct parameter_list list,
                                      struct error *err);

#endif
