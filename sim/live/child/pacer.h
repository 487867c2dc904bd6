/* Holds virtual time to the wall clock's pace, or still, as the parent orders. */
#ifndef SIM_LIVE_CHILD_PACER_H
#define SIM_LIVE_CHILD_PACER_H

#include "sim/live/child/reporter.h"

/* Work for the session: a step's JSON, or with NULL, reading a pack's parameters. */
struct task {
    const char *json;
    int pack;
};

/* Set the first four members and leave the rest zero. It starts paused. */
struct pacer {
    struct reporter *reporter;
    struct pace pace;
    uint64_t n_orders;
    bool is_unstoppable; /* once it has been told to run */

    bool is_led;      /* by a dongle's clock, which the wall clock's drift must not hold back */
    bool closes;      /* as ordered, or since the parent has gone */
    int64_t pause_ns; /* it runs until then */
    int64_t anchor_ns, anchor_wall_ns;
    int64_t reported_wall_ns;
    struct arena arena;
    struct task *tasks;
    size_t n_tasks, n_taken;
};

/* Waits until time may go on, and returns the instant at which to call it again. If the caller is
 * free for a task, one ends the wait and the present is returned. So it is once it closes. */
int64_t pacer_poll(struct pacer *pacer, const struct bank *bank, bool is_free);
/* Waits in silence for the first order to run. False if it closes instead. */
bool pacer_await_start(struct pacer *pacer);
/* Pauses at this instant, unless it is unstoppable. */
void pacer_pause(struct pacer *pacer, int64_t at_ns);
/* Reports now, as a bench that is still at work. */
void pacer_report(struct pacer *pacer, const struct bank *bank);
/* NULL if there is none. */
const struct task *pacer_take_task(struct pacer *pacer);

#endif
