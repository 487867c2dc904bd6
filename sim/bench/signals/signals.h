/* Everything that a scenario can read, force or set, by name. */
#ifndef SIM_BENCH_SIGNALS_SIGNALS_H
#define SIM_BENCH_SIGNALS_SIGNALS_H

#include "sim/bench/bank.h"

/* What the N in a name stands for. */
enum place_kind { PLACE_NONE, PLACE_CELL, PLACE_NTC };

/* Besides a cell or NTC slot from 0, an index may be one of these. */
enum { INDEX_MIN = -1, INDEX_MAX = -2, INDEX_ALL = -3 };

struct signal_kind {
    const char *name;
    const char *summary;
    struct range range; /* its unit, and the values that it may be given */
    enum place_kind place;
    int pin; /* the index of a signal that has no N */
    double (*read)(const struct bench *bench, int index);
    bench_writer set;
    bench_writer force;
    void (*release)(struct bench *bench, int index);
    bool is_shared; /* by the packs of a bank, and so named without a prefix */
};

#define SIGNAL_READER(name, value)                                                                 \
    static double name(const struct bench *bench, int index)                                       \
    {                                                                                              \
        (void)index;                                                                               \
        return value;                                                                              \
    }

struct signal {
    const struct signal_kind *kind;
    int index;
    int pack; /* of a bank: from 1, or an INDEX_; 0 without a prefix */
};

static inline struct signal signal_of(const struct signal_kind *kind, int index)
{
    return (struct signal){.kind = kind, .index = index};
}

static inline bool signal_equals(struct signal a, struct signal b)
{
    return a.kind == b.kind && a.index == b.index && a.pack == b.pack;
}

/* A NULL name ends the list. */
extern const struct signal_kind signal_kinds[];

double signal_read(struct signal signal, const struct bank *bank);

/* Steps *index through the cells or NTCs that a board has. Start it at -1; false after the last. */
bool place_next(enum place_kind place, const struct board *board, int *index);
/* Whether by_index covers this cell or NTC. INDEX_ALL leaves out the ambient and FET NTCs. */
bool place_is_covered(enum place_kind place, int by_index, int index);

#endif
