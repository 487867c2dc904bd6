/* Everything that a scenario can read, force or set, by name. */
#ifndef SIM_BENCH_SIGNALS_SIGNALS_H
#define SIM_BENCH_SIGNALS_SIGNALS_H

#include "sim/bench/bank.h"
#include "sim/bench/needs.h"

/* What the N in a name stands for. */
enum place_kind { PLACE_NONE, PLACE_CELL, PLACE_NTC };

/* Besides a cell or a sensor from 0, an index may be one of these. */
enum { INDEX_MIN = -1, INDEX_MAX = -2, INDEX_ALL = -3 };

struct signal_kind {
    const char *name;
    const char *summary;
    struct range range; /* its unit, and the values that it may be given */
    enum place_kind place;
    int index;          /* of a signal that has no N */
    enum pin_role role; /* if set, the row stands for each pin of that role, by the pin's number */
    bool is_shared;     /* by the packs of a bank, and so named without a prefix */
    double (*read)(const struct bench *bench, int index);
    bench_writer set;
    bench_writer force;
    void (*release)(struct bench *bench, int index);
    struct needs to_read;
    struct needs to_write;
};

/* clang-format off */
/* The start of a row for pins. Each has its name and its summary in the board's table. */
#define PINS(pin_role) "", "", {MEASURE_SWITCH, 0, 1}, .role = PIN_##pin_role
#define ALWAYS_SEEN    .to_read = {NEEDS_NOTHING, NULL}
/* clang-format on */

#define SIGNAL_READER(name, value)                                                                 \
    static double name(const struct bench *bench, int index)                                       \
    {                                                                                              \
        (void)index;                                                                               \
        return value;                                                                              \
    }

struct signal {
    const struct signal_kind *kind;
    int index;
    int pack;                  /* of a bank: from 1, or an INDEX_; 0 without a prefix */
    const struct board *board; /* that names its pin or its sensor; NULL for any board */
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

/* Visits each row of a list once, and a row for pins once for each of them. Where the name has an
 * N, the index is 0. board may be NULL. */
#define FOR_EACH_SIGNAL(item, kinds, of_board)                                                     \
    for (struct signal item = {.board = (of_board)}; signal_next(kinds, &(item));)
bool signal_next(const struct signal_kind *kinds, struct signal *signal);

/* NULL unless it is one of the MCU's pins. */
const struct board_pin *signal_pin(struct signal signal);
/* Its name as `packsim list` gives it: without a prefix, and with any N left in. */
const char *signal_pattern(struct signal signal);
const char *signal_summary(struct signal signal);

double signal_read(struct signal signal, const struct bank *bank);

/* Steps *index through the cells or NTCs that a board has. Start it at -1; false after the last. */
bool place_next(enum place_kind place, const struct board *board, int *index);
/* Whether by_index covers this cell or NTC. INDEX_ALL leaves out NTCs that are on no cell. */
bool place_is_covered(const struct board *board, enum place_kind place, int by_index, int index);

#endif
