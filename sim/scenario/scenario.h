/* One case: a scenario compiled for one board and one combination of its matrix. */
#ifndef SIM_SCENARIO_SCENARIO_H
#define SIM_SCENARIO_SCENARIO_H

#include "sim/bench/bank.h"
#include "sim/bench/faults.h"
#include "sim/scenario/formula/formula.h"

#define SCENARIO_FORMAT      1
#define SCENARIO_MAX_SECONDS (400 * SECONDS_PER_DAY)
#define SCENARIO_MAX_STEPS   1e7 /* with every repeat unrolled */

/* clang-format off */
#define INITIAL_SOC_RANGE     {MEASURE_PERCENT, 0, 1}
#define INITIAL_CELSIUS_RANGE {MEASURE_CELSIUS, -60, 150}
/* clang-format on */

enum step_kind {
    STEP_WAIT,
    STEP_CHARGER,
    STEP_LOAD,
    STEP_FORCE,
    STEP_RELEASE,
    STEP_SET,
    STEP_FAULT,
    STEP_CLEAR,
    STEP_PRESS,
    STEP_PARAMETER,
    STEP_SEND,
    STEP_INVERTER,
    STEP_EXPECT,
    STEP_MARK,
    STEP_REPEAT,
    STEP_IF,
    STEP_KINDS,
};

enum step_flag {
    STEP_ACTS = 1 << 0,          /* it does something to the board or its surroundings */
    STEP_CHANGES_MODEL = 1 << 1, /* it acts on the bench's own model alone, and takes no time */
    STEP_HAS_BODY = 1 << 2,
};

enum window { WINDOW_NOW, WINDOW_FOR, WINDOW_WITHIN };

enum parameter_use { PARAMETER_WRITE, PARAMETER_REFUSE, PARAMETER_COMPARE };

/* A value that is worked out when its step runs, since it may use signals. */
struct amount {
    const struct formula *formula; /* NULL for the fallback */
    double fallback;
    struct range range;
    const char *name;
};

struct block {
    struct step *steps;
    size_t count;
};

#define NO_MARK SIZE_MAX

struct step {
    enum step_kind kind;
    unsigned flags; /* enum step_flag: those of its kind */
    struct location at;
    const char *text;
    int pack; /* that it acts on, as in struct signal */

    int64_t duration_ns; /* wait, press, a ramp, or the end of a window */
    struct amount amounts[FAULT_MAX_AMOUNTS];
    struct signal signal;

    enum load_kind load_kind;
    const struct profile *profile;
    bool loops;

    const struct fault_kind *fault;
    int place;

    const char *parameter;
    enum parameter_use parameter_use;

    const struct packsim_can_frame *frame; /* either is NULL for "off" */
    const struct inverter_settings *inverter;
    int64_t period_ns;

    const struct formula *condition;
    enum window window;
    int64_t after_ns;
    size_t expectation; /* its place in the scenario's list */
    size_t mark;

    int64_t repeats;
    struct block body;
};

static inline bool step_is_action(const struct step *step)
{
    return (step->flags & STEP_ACTS) != 0;
}

/* Whether a step acts on this bench of a bank. What has no prefix goes to the first. */
static inline bool step_acts_on(const struct step *step, int index)
{
    return step->pack == INDEX_ALL || index == (step->pack > 0 ? step->pack - 1 : 0);
}

struct mark {
    const char *name;
    size_t *followers; /* the expectations that count from it */
    size_t n_followers;
};

struct loaded_profile {
    const char *path;
    const struct profile *profile;
};

struct scenario {
    const char *name;
    struct location at;
    const char *skip_reason; /* NULL if the board has what the scenario requires */
    struct bench_start start;
    struct pack_start *packs; /* scope.n_packs of them */
    struct scope scope;       /* its board is the one to run on */
    const struct formula **always;
    size_t n_always;
    struct block body;
    const struct step **expectations;
    size_t n_expectations;
    struct mark *marks;
    size_t n_marks;
    size_t n_followers; /* of all marks */
    struct loaded_profile *profiles;
    size_t n_profiles;
    bool judges_parameter;
    double longest_s; /* if every window runs to its end */
};

/* At the top level, and under "initial". NULL ends each list. */
extern const char *const scenario_keys[];
extern const char *const initial_keys[];

/* Checks the keys that are the same for all of a file's cases. */
bool scenario_check_keys(const struct json *document, struct error *err);

/* document has its matrix expanded. The scenario lives in the arena. NULL on failure. */
const struct scenario *scenario_compile(struct arena *arena, const struct library *library,
                                        const struct json *document, const struct board *board,
                                        struct error *err);
/* The same for a board that the scenario was not written for. If it is "portable" and this board
 * lacks a figure, a cell or a signal, or puts a value out of range, it comes back as skipped. */
const struct scenario *scenario_compile_or_skip(struct arena *arena, const struct library *library,
                                                const struct json *document,
                                                const struct board *board, struct error *err);
/* Like scenario_compile(), for a scenario that need not assert anything. */
const struct scenario *scenario_read(struct arena *arena, const struct library *library,
                                     const struct json *document, const struct board *board,
                                     struct error *err);

#endif
