/* The CPUs take turns in the order of virtual time. One runs until a call of its would end after
 * another's, or after an event of the bank, so no pack ever sees what has yet to happen. */
#include "sim/mcu/scheduler.h"

#include <assert.h>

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

/* Returns the pack whose turn is first, and the time of the turn after that. */
static int next_turn(const struct scheduler *scheduler, int64_t *second_ns)
{
    int first = 0;
    int64_t first_ns = scheduler->turn_ns[0];
    int64_t next_ns = NEVER;
    for (int i = 1; i < scheduler->bank->n_packs; i++) {
        const int64_t turn_ns = scheduler->turn_ns[i];
        next_ns = earlier(next_ns, later(turn_ns, first_ns));
        first = turn_ns < first_ns ? i : first;
        first_ns = earlier(first_ns, turn_ns);
    }
    *second_ns = next_ns;
    return first;
}

static void take_turn(struct bank *bank, struct cpu *cpu, int64_t until_ns)
{
    struct bench *bench = cpu->bench;
    assert(cpu->booted && cpu->resume_ns >= bench->now_ns);
    bench->now_ns = cpu->resume_ns;
    bench->due_ns = bench->turn_ends_ns = until_ns;
    cpu->ops->run(cpu);
    assert(bench->now_ns <= until_ns && cpu->resume_ns >= bench->now_ns);
    bench->turn_ends_ns = NEVER;
    bank_schedule_pack(bench);
    bank->due_ns = earlier(bank->due_ns, bench->due_ns);
}

/* Brings every CPU up to the bank's next event, and handles that. Returns one that failed. */
static const struct cpu *run_in_turns(struct scheduler *scheduler)
{
    struct bank *bank = scheduler->bank;
    int64_t second_ns = 0;
    for (int i = next_turn(scheduler, &second_ns); scheduler->turn_ns[i] < bank->due_ns;
         i = next_turn(scheduler, &second_ns)) {
        struct cpu *cpu = scheduler->cpus[i];
        take_turn(bank, cpu, earlier(second_ns, bank->due_ns));
        if (cpu->failed) {
            return cpu;
        }
        scheduler->turn_ns[i] = cpu->resume_ns;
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
    bank->due_ns = failed->bench->now_ns;
    bank_move_to(bank, failed->bench->now_ns);
    *err = failed->failure;
    bank_name_pack(failed->bench, err);
    return false;
}
