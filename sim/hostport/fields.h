/* The names and units of the fields of a status. Scenarios write "bms." before them. */
#ifndef SIM_HOSTPORT_FIELDS_H
#define SIM_HOSTPORT_FIELDS_H

#include "sim/hostport/status.h"
#include "sim/input/suggest.h"
#include "sim/input/units.h"

/* One field, or several whose name has an N or a RULE in it. */
struct field_family {
    const char *name;
    int first;
    enum measure measure;
    const char *summary;
};

/* In the order of the fields. A NULL name ends the list. */
extern const struct field_family field_families[];

struct field_name {
    char text[SUGGEST_MAX_NAME];
};

const struct field_family *field_family_of(int field);
struct field_name field_name(int field);
/* Whether a board works it out from the voltage on its terminals. */
bool field_follows_terminals(int field);

#endif
