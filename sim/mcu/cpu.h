/* What runs in a pack's MCU socket, as the scheduler sees it: any kind of CPU implements cpu_ops,
 * acts on its board through sim/bench/socket.h, and lets time pass with the functions below. */
#ifndef SIM_MCU_CPU_H
#define SIM_MCU_CPU_H

#include "sim/bench/socket.h"

/* Each makes an event of the bank at its time, and then stops. */
enum cpu_timer {
    CPU_TIMER_BOOT,     /* the scheduler's own */
    CPU_TIMER_WATCHDOG, /* resets the CPU */
    CPU_TIMER_WAKE,     /* ends a cpu_await_event() */
    CPU_TIMERS,
};

struct cpu;

struct cpu_ops {
    /* Reset has been released: the next run() starts from the reset vector. */
    void (*boot)(struct cpu *cpu);
    /* Reset has been asserted, with cpu->reset_cause. No run() comes before the next boot(). */
    void (*hold_in_reset)(struct cpu *cpu);
    /* Runs until cpu_advance() or cpu_await_event() says to return, the CPU has called cpu_reset(),
     * or it has set `failed`. */
    void (*run)(struct cpu *cpu);
};

/* The first member of each kind of CPU. */
struct cpu {
    const struct cpu_ops *ops;
    struct bench *bench;
    bool failed; /* it runs no more, and failure says why */
    struct error failure;
    enum packsim_reset_cause reset_cause;
    int64_t timers_ns[CPU_TIMERS]; /* written by cpu_set_timer() */

    /* Private. */
    bool booted;
    bool follows_events;
    int64_t resume_ns; /* when it runs next; NEVER in reset, or while it awaits an event */
};

/* Puts it in the bench's socket, held in reset until the scheduler first runs. */
void cpu_init(struct cpu *cpu, const struct cpu_ops *ops, struct bench *bench);

/* at_ns is later than the present, or NEVER. A reset stops every timer. */
void cpu_set_timer(struct cpu *cpu, enum cpu_timer timer, int64_t at_ns);

/* A reset that comes from inside the MCU. Return from run() after it. */
void cpu_reset(struct cpu *cpu, enum packsim_reset_cause cause);

/* Call it before an interrupt can first come. Up to the next reset, the CPU then runs after every
 * event, and waits for no other pack. */
void cpu_follow_events(struct cpu *cpu);

/* Lets time pass up to end_ns, which is not in the past. False if the CPU must return from run()
 * first; it then asks again, for the same time, when it next runs. */
bool cpu_advance(struct cpu *cpu, int64_t end_ns);

/* The usual case of cpu_advance(), which it leaves to that function by returning false: there is
 * no event up to end_ns, so only the clock moves. */
static inline bool cpu_try_advance(struct cpu *cpu, int64_t end_ns)
{
    struct bench *bench = cpu->bench;
    if (__builtin_expect(bench->due_ns <= end_ns, 0)) {
        return false;
    }
    bench->now_ns = end_ns;
    return true;
}

/* Lets time pass up to end_ns, which may be NEVER, or up to the first event on the way. False if
 * the CPU must return from run(); either has come when it next runs. Only a CPU that follows events
 * is sure to see each one. */
bool cpu_advance_to_event(struct cpu *cpu, int64_t end_ns);

/* Makes cpu_try_advance() fail from at_ns on, up to the next event or return from run(). It suits a
 * deadline that concerns this CPU alone: unlike a timer, it stops no other pack. */
static inline void cpu_stop_at(struct cpu *cpu, int64_t at_ns)
{
    cpu->bench->due_ns = earlier(cpu->bench->due_ns, at_ns);
}

/* Lets time pass up to the bank's next event, after which the inputs may have changed. False if the
 * CPU must return from run(); the event has then passed when it next runs. */
bool cpu_await_event(struct cpu *cpu);

/* For the scheduler, after each event: sees to the watchdog, reset and boot, stops the timers that
 * are due, and sets resume_ns. True if the pack's events may have changed. */
bool cpu_poll(struct cpu *cpu);

#endif
