/* The faults that a scenario can inject. A new fault is a new row. */
#ifndef SIM_BENCH_FAULTS_H
#define SIM_BENCH_FAULTS_H

#include "sim/bench/signals/signals.h"

#define FAULT_MAX_AMOUNTS 2

/* The key that says where a fault sits: "cell", "ntc", or one with a list of choices. */
struct fault_place {
    const char *key;
    enum place_kind kind;
    const char *const *choices;
    bool optional; /* the first choice is the default */
};

struct fault_amount {
    const char *key;
    struct range range;
    double fallback;             /* NAN if the key is required */
    const char *not_on_hardware; /* what the key changes, if it cannot be given there */
};

/* Where a fault, a signal or a step sits in a bank. Only what is on a pack takes a prefix. */
enum reach { ON_PACK, ON_PACK_OF_BANK, ON_SHARED_BUS };

struct fault_kind {
    const char *name;
    const char *summary;
    struct fault_place place;
    struct fault_amount amounts[FAULT_MAX_AMOUNTS];
    /* amounts is NULL to clear the fault. */
    void (*apply)(struct bench *bench, int place, const double *amounts);
    /* Whether the fault can be made at this place with this chip. NULL if it always can. */
    bool (*suits)(const struct afe_chip *chip, int place);
    bool momentary; /* it passes by itself and cannot be cleared */
    enum reach reach;
    struct needs needs;
};

/* A NULL name ends the list. */
extern const struct fault_kind fault_kinds[];

/* place may be INDEX_ALL. Follow with bench_apply(). */
void fault_apply(const struct fault_kind *kind, struct bench *bench, int place,
                 const double *amounts);

#endif
