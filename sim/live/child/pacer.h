/* Holds virtual time to the wall clock's pace, or still, as the parent orders. */
#ifndef SIM_LIVE_CHILD_PACER_H
#define SIM_LIVE_CHILD_PACER_H

#include "sim/live/child/reporter.h"

/* Work for the session: a step's JSON, or with NULL, reading a pack's parameters. */
struct task {
    const char *json;
    int pack;
};

/* Set the first three members and leave the rest zero. It starts paused. */
struct pacer {
    struct reporter *reporter;
    struct pace pace;
    uint64_t n_orders;

    int64_t pause_ns; /* it runs until then */
    int64_t anchor_ns, anchor_wall_ns;
    int64_t reported_wall_ns;
    struct arena arena;
    struct task *tasks;
    size_t n_tasks, n_taken;
};

/* Waits until time may go on, and returns the instant at which to call it again. If the caller is
 * free for a task, one ends the wait and the present is returned. Exits once the parent has gone.
 */
int64_t pacer_attend(struct pacer *pacer, const struct bench *bench, bool is_free);
/* Reports now, as a bench that is still at work. */
void pacer_report(struct pacer *pacer, const struct bench *bench);
/* NULL if there is none. */
const struct task *pacer_take_task(struct pacer *pacer);

#endif
