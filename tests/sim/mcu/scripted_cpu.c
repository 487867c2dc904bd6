#include "tests/sim/mcu/scripted_cpu.h"

#include "tests/support/test.h"

static void boot(struct cpu *cpu)
{
    struct scripted_cpu *self = (struct scripted_cpu *)cpu;
    self->next_ns = self->booted_ns = cpu->bench->now_ns;
    self->n_boots++;
    self->n_acts = 0;
}

static void hold_in_reset(struct cpu *cpu)
{
    (void)cpu;
}

static bool reach(struct cpu *cpu, int64_t end_ns)
{
    return cpu->bench->now_ns >= end_ns || cpu_try_advance(cpu, end_ns) || cpu_advance(cpu, end_ns);
}

static void run(struct cpu *cpu)
{
    struct scripted_cpu *self = (struct scripted_cpu *)cpu;
    while (!cpu->failed && reach(cpu, self->next_ns)) {
        const int64_t pause_ns = self->act(self);
        self->next_ns = cpu->bench->now_ns + pause_ns;
        self->n_acts++;
    }
}

struct scripted_bank *scripted_bank(int n_packs, int64_t (*act)(struct scripted_cpu *self))
{
    static const struct cpu_ops ops = {boot, hold_in_reset, run};
    static struct scripted_bank rig;
    const struct library library = {.share = "models"};
    struct error err = {""};
    const struct board *board = board_load(&library, &rig.arena, "tests/fixtures/plain-board.json",
                                           (struct location){0}, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    rig.board = *board;
    struct pack_start packs[BANK_MAX_PACKS];
    for (int i = 0; i < BANK_MAX_PACKS; i++) {
        packs[i] = (struct pack_start){0.5, 25, 0, {.connected = true, .ohm = 0.001}};
    }
    const struct bench_start start = {.soc = 0.5, .temperature_c = 25, .seed = 1};
    rig.scheduler.bank = rig.bank = bank_open(&rig.board, start, packs, n_packs, &rig.timeline);
    for (int i = 0; i < rig.bank->n_packs; i++) {
        cpu_init(&rig.cpus[i].cpu, &ops, rig.bank->benches[i]);
        rig.cpus[i].act = act;
        rig.scheduler.cpus[i] = &rig.cpus[i].cpu;
    }
    return &rig;
}

void scripted_run(struct scripted_bank *rig, int64_t until_ns)
{
    struct error err = {""};
    ck_assert_msg(scheduler_run(&rig->scheduler, until_ns, &err), "%s", err.text);
    ck_assert_int_eq(rig->bank->now_ns, until_ns);
}
