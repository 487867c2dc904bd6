#include "sim/live/child/pacer.h"

#include <signal.h>
#include <string.h>

#include "sim/bench/wall_clock.h"

#define SLICE_S        0.01 /* of real time */
#define LONGEST_SLICE  NS_PER_S
#define REPORT_WALL_NS (8 * NS_PER_MS)
/* A bench that has fallen further behind does not race to catch up. */
#define MAX_LAG_NS (100 * NS_PER_MS)

void pacer_pause(struct pacer *pacer, int64_t at_ns)
{
    pacer->pause_ns = pacer->is_unstoppable ? pacer->pause_ns : at_ns;
}

static void obey(struct pacer *pacer, const struct message *order, int64_t now_ns)
{
    switch (order->kind) {
    case ORDER_PACE:
        memcpy(&pacer->pace, order->bytes, sizeof pacer->pace);
        break;
    case ORDER_RUN:
        pacer->pause_ns = NEVER;
        break;
    case ORDER_PAUSE:
        pacer_pause(pacer, now_ns);
        break;
    case ORDER_STEP:
        pacer_pause(pacer, (pacer->pause_ns != NEVER ? later(pacer->pause_ns, now_ns) : now_ns) +
                               pace_step_ns(&pacer->pace));
        break;
    case ORDER_CLOSE:
        pacer->closes = true;
        break;
    default:
        *ARENA_APPEND(&pacer->arena, pacer->tasks, pacer->n_tasks) = (struct task){
            order->kind == ORDER_ACT ? arena_format(&pacer->arena, "%s", order->bytes) : NULL,
            pacer->pace.pack};
    }
    pacer->n_orders++;
    pacer->anchor_ns = now_ns;
    pacer->anchor_wall_ns = wall_clock_ns();
}

static void take_orders(struct pacer *pacer, int64_t now_ns)
{
    struct wire *wire = pacer->reporter->wire;
    for (struct message order; wire_get(wire, &order);) {
        obey(pacer, &order, now_ns);
    }
    pacer->closes = pacer->closes || wire->closed;
}

bool pacer_await_start(struct pacer *pacer)
{
    while (!pacer->closes && pacer->pause_ns != NEVER) {
        wire_wait(pacer->reporter->wire, NEVER);
        take_orders(pacer, 0);
    }
    return !pacer->closes;
}

/* How much longer to wait; NEVER while paused. */
static int64_t wait_ns(struct pacer *pacer, int64_t now_ns, int64_t wall_ns)
{
    if (now_ns >= pacer->pause_ns || pacer->pace.speed == FLAT_OUT || pacer->is_led) {
        return now_ns >= pacer->pause_ns ? NEVER : 0;
    }
    const int64_t ahead_ns = pacer->anchor_wall_ns - wall_ns +
                             llround((double)(now_ns - pacer->anchor_ns) / pacer->pace.speed);
    if (ahead_ns < -MAX_LAG_NS) {
        pacer->anchor_ns = now_ns;
        pacer->anchor_wall_ns = wall_ns;
    }
    return later(ahead_ns, 0);
}

/* Slices end at round instants, so that what is done between them is recorded with round waits. */
static int64_t slice_end_ns(const struct pacer *pacer, int64_t now_ns)
{
    const double speed = pacer->is_led ? 1 : pacer->pace.speed;
    const int64_t slice_ns =
        speed != FLAT_OUT ? earlier(to_ns(speed * SLICE_S), LONGEST_SLICE) : LONGEST_SLICE;
    return earlier((now_ns / slice_ns + 1) * slice_ns, pacer->pause_ns);
}

/* The guard's ticks would wake a paused bench, and in the end take it for one that hangs. */
static void mask_ticks(int how)
{
    sigset_t ticks;
    sigemptyset(&ticks);
    sigaddset(&ticks, SIGALRM);
    sigprocmask(how, &ticks, NULL);
}

int64_t pacer_poll(struct pacer *pacer, const struct bank *bank, bool is_free)
{
    struct wire *wire = pacer->reporter->wire;
    const int64_t now_ns = bank->now_ns;
    for (;;) {
        take_orders(pacer, now_ns);
        if (pacer->closes || (is_free && pacer->n_taken < pacer->n_tasks)) {
            return now_ns;
        }
        const int64_t wall_ns = wall_clock_ns();
        const int64_t left_ns = wait_ns(pacer, now_ns, wall_ns);
        const bool reports =
            left_ns == NEVER || wall_ns - pacer->reported_wall_ns >= REPORT_WALL_NS;
        if (!reports && left_ns == 0) {
            return slice_end_ns(pacer, now_ns);
        }
        mask_ticks(SIG_BLOCK);
        if (reports) {
            reporter_flush(pacer->reporter, bank, pacer->pace.pack, pacer->n_orders,
                           left_ns != NEVER);
            pacer->reported_wall_ns = wall_clock_ns();
        }
        if (left_ns > 0) {
            wire_wait(wire, left_ns);
        }
        mask_ticks(SIG_UNBLOCK);
    }
}

void pacer_report(struct pacer *pacer, const struct bank *bank)
{
    /* With an order to its debit, the parent goes on listening. */
    reporter_flush(pacer->reporter, bank, pacer->pace.pack, pacer->n_orders - 1,
                   bank->now_ns < pacer->pause_ns);
}

const struct task *pacer_take_task(struct pacer *pacer)
{
    return pacer->n_taken < pacer->n_tasks ? &pacer->tasks[pacer->n_taken++] : NULL;
}
