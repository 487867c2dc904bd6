/* Watches the bench on a scenario's behalf: its "always" conditions, its marks and its windows. */
#ifndef SIM_RUN_JUDGE_H
#define SIM_RUN_JUDGE_H

#include "sim/record/outcome.h"

struct judge {
    const struct scenario *scenario;
    const struct bank *bank;
    struct outcome *outcome;

    struct change_counts changes;
    double levels[EXPR_MAX_COUNTED];
    double *held_since_s;
    struct moment *marks;
    struct watch *watches;    /* one for each expectation */
    struct watch **following; /* those whose mark has been passed */
    size_t n_following;
    struct watch *open; /* the expectation being played, until it is decided */
    struct moment *began;
};

void judge_init(struct judge *judge, struct arena *arena, const struct scenario *scenario,
                const struct bank *bank, struct outcome *outcome);

/* Call at every instant at which the bench reports. True when the bench should halt. */
bool judge_observe(struct judge *judge);

void judge_mark(struct judge *judge, const struct step *step);

/* Plays an expectation: open it, then run the bench up to judge_next_ns() and call judge_reached()
 * for as long as judge->open stays set. may_recur says that a repeat could come back to it. */
void judge_open(struct judge *judge, const struct step *step, bool may_recur);
int64_t judge_next_ns(const struct judge *judge);
void judge_reached(struct judge *judge);

/* What must be polled over the host port just now, and the next instant that needs a reading of its
 * own, or NEVER. */
unsigned judge_pages(const struct judge *judge);
int64_t judge_reading_ns(const struct judge *judge);

/* For formulas outside any window. */
struct expr_context judge_context(const struct judge *judge);

/* Ends the case, unless it has already ended. */
__attribute__((format(printf, 3, 4))) void judge_end(struct judge *judge, enum verdict verdict,
                                                     const char *format, ...);

#endif
