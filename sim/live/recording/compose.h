/* Spells what an engineer has typed as scenario steps. The scenario reader checks them. */
#ifndef SIM_LIVE_RECORDING_COMPOSE_H
#define SIM_LIVE_RECORDING_COMPOSE_H

#include "sim/bench/faults.h"

struct member {
    const char *key;
    const char *typed;    /* NULL or blank leaves the member out */
    enum measure measure; /* gives a bare number its unit */
};

/* Both take members up to a NULL key. {"a": "1 V"} and {"verb": {"a": "1 V"}} */
const char *compose_object(struct arena *arena, const struct member *members);
const char *compose_nested(struct arena *arena, const char *verb, const struct member *members);

#define COMPOSE(arena, ...) compose_object(arena, (const struct member[]){__VA_ARGS__, {0}})

/* pack is as in struct signal: a name stays as it is with 0. */
const char *compose_on_pack(struct arena *arena, int pack, const char *name);

/* "3", "ambient" or "charge"; NULL for a fault that sits nowhere. */
const char *fault_place_name(struct arena *arena, const struct board *board,
                             const struct fault_kind *fault, int place);
/* A fault that sits on a bus leaves the pack out. */
const char *compose_fault(struct arena *arena, const struct board *board, int pack,
                          const struct fault_kind *fault, int place,
                          const char *const typed[FAULT_MAX_AMOUNTS]);
const char *compose_clear(struct arena *arena, const struct board *board, int pack,
                          const struct fault_kind *fault, int place);

#endif
