#include "sim/mcu/cpu.h"

#include <assert.h>

#include "sim/bench/bank.h"

/* How long a reset from inside the MCU lasts. */
#define RESET_NS NS_PER_MS

static void arm_first_timer(struct cpu *cpu)
{
    int64_t first_ns = NEVER;
    for (int timer = 0; timer < CPU_TIMERS; timer++) {
        first_ns = earlier(first_ns, cpu->timers_ns[timer]);
    }
    cpu->bench->timer_ns = first_ns;
}

/* An event that is scheduled for the time before does no harm, so due_ns only comes nearer. */
void cpu_set_timer(struct cpu *cpu, enum cpu_timer timer, int64_t at_ns)
{
    assert(at_ns > cpu->bench->now_ns);
    cpu->timers_ns[timer] = at_ns;
    cpu->bench->due_ns = earlier(cpu->bench->due_ns, at_ns);
    arm_first_timer(cpu);
}

static void stop_timers(struct cpu *cpu, int64_t up_to_ns)
{
    for (int timer = 0; timer < CPU_TIMERS; timer++) {
        if (cpu->timers_ns[timer] <= up_to_ns) {
            cpu->timers_ns[timer] = NEVER;
        }
    }
    arm_first_timer(cpu);
}

void cpu_init(struct cpu *cpu, const struct cpu_ops *ops, struct bench *bench)
{
    *cpu = (struct cpu){.ops = ops, .bench = bench, .resume_ns = NEVER};
    bench->has_cpu = true;
    stop_timers(cpu, NEVER);
}

void cpu_reset(struct cpu *cpu, enum packsim_reset_cause cause)
{
    timeline_add(cpu->bench->timeline, cpu->bench->now_ns, "MCU reset by %s",
                 cause == PACKSIM_RESET_WATCHDOG ? "its watchdog" : "the firmware");
    bench_reset_mcu(cpu->bench, cause, RESET_NS);
    cpu->resume_ns = NEVER;
}

/* The packs that are ahead must not keep it waiting once an interrupt can come. */
void cpu_follow_events(struct cpu *cpu)
{
    if (!cpu->follows_events) {
        cpu->follows_events = true;
        socket_meet_other_packs(cpu->bench);
    }
}

static void hold_in_reset(struct cpu *cpu)
{
    struct mcu_reset *reset = &cpu->bench->reset;
    reset->pending = false;
    cpu->reset_cause = reset->cause;
    cpu->booted = cpu->follows_events = false;
    cpu->resume_ns = NEVER;
    stop_timers(cpu, NEVER);
    cpu->ops->hold_in_reset(cpu);
}

/* Returns whether it has booted, or has a new time for that. */
static bool boot_when_due(struct cpu *cpu)
{
    const struct bench *bench = cpu->bench;
    const int64_t release_ns = bench->reset.release_ns;
    const int64_t boot_ns = release_ns != NEVER ? release_ns + bench->board->boot_delay_ns : NEVER;
    if (bench->now_ns < boot_ns) {
        const bool is_new = boot_ns != cpu->timers_ns[CPU_TIMER_BOOT];
        cpu_set_timer(cpu, CPU_TIMER_BOOT, boot_ns);
        return is_new;
    }
    cpu->booted = true;
    cpu->ops->boot(cpu);
    return true;
}

static bool watchdog_has_expired(const struct cpu *cpu)
{
    return cpu->bench->now_ns >= cpu->timers_ns[CPU_TIMER_WATCHDOG];
}

bool cpu_poll(struct cpu *cpu)
{
    struct bench *bench = cpu->bench;
    bool changed = bench->now_ns >= bench->timer_ns;
    if (changed) {
        if (!bench->reset.pending && watchdog_has_expired(cpu)) {
            cpu_reset(cpu, PACKSIM_RESET_WATCHDOG);
        }
        stop_timers(cpu, bench->now_ns);
    }
    if (bench->reset.pending) {
        hold_in_reset(cpu);
        changed = true;
    }
    if (!cpu->booted) {
        changed = boot_when_due(cpu) || changed;
    }
    if (cpu->booted && (cpu->resume_ns == NEVER || cpu->follows_events)) {
        cpu->resume_ns = bench->now_ns;
    }
    return changed;
}

/* A CPU that is alone handles the bank's events itself, which spares it a change of stacks for
 * each. False if the scheduler is needed all the same. */
static inline bool step_in_place(struct cpu *cpu)
{
    struct bench *bench = cpu->bench;
    struct bank *bank = bench->bank;
    bank->due_ns = bench->due_ns;
    bank_step(bank);
    if (bench->now_ns >= bench->timer_ns) {
        if (watchdog_has_expired(cpu)) {
            return false;
        }
        stop_timers(cpu, bench->now_ns);
        bank_schedule_pack(bench);
    }
    return !bank->halted;
}

bool cpu_advance(struct cpu *cpu, int64_t end_ns)
{
    struct bench *bench = cpu->bench;
    if (bench->bank->has_dc_bus) {
        cpu->resume_ns = end_ns;
        return bench->now_ns >= end_ns || cpu_try_advance(cpu, end_ns);
    }
    assert(end_ns >= bench->now_ns);
    while (bench->due_ns <= end_ns) {
        if (!step_in_place(cpu)) {
            return false;
        }
    }
    bench->now_ns = end_ns;
    return true;
}

bool cpu_advance_to_event(struct cpu *cpu, int64_t end_ns)
{
    assert(end_ns >= cpu->bench->now_ns);
    cpu->resume_ns = end_ns;
    return cpu_try_advance(cpu, end_ns) || (!cpu->bench->bank->has_dc_bus && step_in_place(cpu));
}

bool cpu_await_event(struct cpu *cpu)
{
    bank_schedule_pack(cpu->bench);
    cpu->resume_ns = NEVER;
    return !cpu->bench->bank->has_dc_bus && step_in_place(cpu);
}
