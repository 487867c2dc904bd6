/* The CPUs of a bank take turns, in rounds that end before the bank's next event. Soon after the
 * circuit has changed, or a CPU has had to wait, a round is one instant, so that every
 * call happens in the order of time. Otherwise it is a quantum, and a CPU that has something to
 * tell waits for those that are ahead of it. Either way no pack has ever seen a time at which
 * something is still to change. */
#include "sim/mcu/scheduler.h"

#include <assert.h>

#define QUANTUM_NS NS_PER_MS
#define EXACT_NS   (50 * NS_PER_MS) /* after a change, so that a quick response is timed exactly */
#define BURST_NS   NS_PER_MS /* after a CPU's news, so that a burst of edges or bytes waits once */

static void poll_cpus(struct scheduler *scheduler)
{
    bool changed = false;
    for (int i = 0; i < scheduler->bank->n_packs; i++) {
        changed = cpu_poll(scheduler->cpus[i]) || changed;
        scheduler->turn_ns[i] = scheduler->cpus[i]->resume_ns;
    }
    if (changed) {
        bank_schedule(scheduler->bank);
    }
}

static int64_t first_turn_ns(const struct scheduler *scheduler)
{
    int64_t first_ns = NEVER;
    for (int i = 0; i < scheduler->bank->n_packs; i++) {
        first_ns = earlier(first_ns, scheduler->turn_ns[i]);
    }
    return first_ns;
}

/* A CPU that waited a quantum for the others would lose its timers' interrupts meanwhile. */
static bool any_has_interrupts(const struct scheduler *scheduler)
{
    for (int i = 0; i < scheduler->bank->n_packs; i++) {
        if (scheduler->cpus[i]->follows_events) {
            return true;
        }
    }
    return false;
}

static int64_t round_end_ns(const struct scheduler *scheduler, int64_t start_ns)
{
    const struct bank *bank = scheduler->bank;
    if (bank->n_packs == 1) {
        return NEVER;
    }
    const bool is_exact = start_ns - bank->solved_ns < EXACT_NS ||
                          start_ns - scheduler->told_ns < BURST_NS || any_has_interrupts(scheduler);
    /* A CPU may have stopped short of the last round's end, for a deadline that came to nothing. */
    return later(start_ns + (is_exact ? 1 : QUANTUM_NS), bank->horizon_ns);
}

static void take_turn(struct bank *bank, struct cpu *cpu, int64_t until_ns)
{
    struct bench *bench = cpu->bench;
    assert(cpu->booted && cpu->resume_ns >= bench->now_ns && bank->horizon_ns <= until_ns);
    bench->now_ns = cpu->resume_ns;
    bench->due_ns = bench->turn_ends_ns = until_ns;
    cpu->ops->run(cpu);
    assert(bench->now_ns <= until_ns && (cpu->failed || cpu->resume_ns >= bench->now_ns));
    bench->turn_ends_ns = NEVER;
    bank_schedule_pack(bench);
    bank->horizon_ns = later(bank->horizon_ns, bench->now_ns);
    /* The CPU waits too, or it could undo a change before the bank had seen it. What follows a
     * change keeps its distance, so that no pulse becomes shorter. */
    if (bench->due_ns < bank->horizon_ns) {
        const bool keeps_distance = bench->event_requested && cpu->resume_ns != NEVER;
        cpu->resume_ns = keeps_distance ? bank->horizon_ns + (cpu->resume_ns - bench->now_ns)
                                        : later(cpu->resume_ns, bank->horizon_ns);
        bench->due_ns = bank->horizon_ns;
    }
    bank->due_ns = earlier(bank->due_ns, bench->due_ns);
}

/* Brings every CPU up to the bank's next event, and handles that. Returns one that failed. */
static const struct cpu *run_in_turns(struct scheduler *scheduler)
{
    struct bank *bank = scheduler->bank;
    for (int64_t start_ns = first_turn_ns(scheduler); start_ns < bank->due_ns;
         start_ns = first_turn_ns(scheduler)) {
        const int64_t end_ns = round_end_ns(scheduler, start_ns);
        for (int i = 0; i < bank->n_packs; i++) {
            const int64_t until_ns = earlier(end_ns, bank->due_ns);
            if (scheduler->turn_ns[i] < until_ns) {
                struct cpu *cpu = scheduler->cpus[i];
                take_turn(bank, cpu, until_ns);
                if (cpu->failed) {
                    return cpu;
                }
                scheduler->turn_ns[i] = cpu->resume_ns;
                /* No pack runs ahead of the first, so its bursts need no exact rounds. */
                if (i > 0 && cpu->bench->event_requested) {
                    scheduler->told_ns = bank->horizon_ns;
                }
            }
        }
    }
    bank_step(bank);
    return NULL;
}

/* Once it has booted, a CPU that is alone handles the events itself. Returns it if it failed. */
static const struct cpu *run_alone(struct scheduler *scheduler)
{
    struct cpu *cpu = scheduler->cpus[0];
    if (cpu->booted) {
        cpu->ops->run(cpu);
    } else {
        bank_step(scheduler->bank);
    }
    return cpu->failed ? cpu : NULL;
}

static const struct cpu *find_failed(const struct scheduler *scheduler)
{
    for (int i = 0; i < scheduler->bank->n_packs; i++) {
        if (scheduler->cpus[i]->failed) {
            return scheduler->cpus[i];
        }
    }
    return NULL;
}

bool scheduler_run(struct scheduler *scheduler, int64_t until_ns, struct error *err)
{
    struct bank *bank = scheduler->bank;
    const struct cpu *failed = find_failed(scheduler);
    bank_begin(bank, until_ns);
    while (!bank->halted && failed == NULL) {
        poll_cpus(scheduler);
        failed = bank->has_dc_bus ? run_in_turns(scheduler) : run_alone(scheduler);
    }
    if (failed == NULL) {
        return true;
    }
    bank->due_ns = later(bank->horizon_ns, failed->bench->now_ns);
    bank_move_to(bank, bank->due_ns);
    *err = failed->failure;
    bank_name_pack(failed->bench, err);
    return false;
}
