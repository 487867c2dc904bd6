/* A scenario's "packs", and the packs.N. prefix by which its signals and steps name one. */
#ifndef SIM_SCENARIO_PACKS_H
#define SIM_SCENARIO_PACKS_H

#include "sim/bench/signals/signal_names.h"
#include "sim/scenario/scenario.h"

/* Of an item of "packs". NULL ends the list. */
extern const char *const pack_keys[];

/* source may be NULL, for a pack alone. "initial" must have been read. */
bool packs_read(struct scenario *scenario, const struct json *source, struct error *err);

/* A name without its prefix, and the pack as in struct signal. */
struct pack_name {
    const char *rest;
    int pack;
    enum signal_use use;
    struct location at;
};

bool pack_name_split(const struct scope *scope, const char *name, enum signal_use use,
                     struct location at, struct pack_name *split, struct error *err);
/* Checks that the name has a prefix if and only if what it names needs one. */
bool pack_name_check(const struct scope *scope, const struct pack_name *name, enum reach reach,
                     struct error *err);
/* The same for a signal that was found by name->rest, which it gives the pack. */
bool pack_name_bind(const struct scope *scope, const struct pack_name *name, struct signal *signal,
                    struct error *err);

#endif
