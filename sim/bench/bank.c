#include "sim/bench/bank.h"

#include <assert.h>

#include "sim/bench/pins.h"

#define EVERY_PACK UINT32_MAX

/* The functions that take `on_bus` are compiled twice, so that a pack alone pays for no loop. */
#define FOR_BOTH_SOLVERS __attribute__((always_inline)) static inline

FOR_BOTH_SOLVERS int count_packs(const struct bank *bank, bool on_bus)
{
    return on_bus ? bank->n_packs : 1;
}

void bank_schedule_pack(struct bench *bench)
{
    const int64_t asked_ns =
        earlier(earlier(bench->bank->stop_ns, bench->timer_ns), bench->turn_ends_ns);
    bench->due_ns = later(bench->now_ns, earlier(earlier(bench->pack.due_ns, asked_ns),
                                                 bench_switching_due_ns(bench)));
}

FOR_BOTH_SOLVERS void schedule(struct bank *bank, bool on_bus)
{
    int64_t due_ns = on_bus ? pack_bus_due_ns(&bank->pack_bus) : NEVER;
    for (int i = 0; i < count_packs(bank, on_bus); i++) {
        bank_schedule_pack(bank->benches[i]);
        due_ns = earlier(due_ns, bank->benches[i]->due_ns);
    }
    bank->due_ns = due_ns;
}

void bank_schedule(struct bank *bank)
{
    schedule(bank, bank->has_dc_bus);
}

static void observe(struct bank *bank)
{
    if (bank->observer.observe != NULL && bank->observer.observe(bank->observer.context, bank)) {
        bank->halted = true;
    }
}

FOR_BOTH_SOLVERS void move_to(struct bank *bank, int64_t now_ns, bool on_bus)
{
    assert(now_ns >= bank->now_ns);
    bank->now_ns = bank->horizon_ns = now_ns;
    for (int i = 0; i < count_packs(bank, on_bus); i++) {
        assert(now_ns >= bank->benches[i]->now_ns);
        bank->benches[i]->now_ns = now_ns;
    }
}

void bank_move_to(struct bank *bank, int64_t now_ns)
{
    assert(now_ns <= bank->due_ns);
    move_to(bank, now_ns, bank->has_dc_bus);
}

/* Lets the physics catch up with the clock. True if any output may have changed. */
FOR_BOTH_SOLVERS bool advance_circuit(struct bank *bank, bool on_bus)
{
    if (!on_bus) {
        pack_advance(&bank->benches[0]->pack, bank->now_ns);
        return true;
    }
    const bool moved = dc_bus_advance(&bank->dc, bank->now_ns);
    pack_bus_advance(&bank->pack_bus, bank->now_ns);
    return moved;
}

static void solve_circuit(struct bank *bank)
{
    bank->solved_ns = bank->now_ns;
    if (bank->has_dc_bus) {
        dc_bus_apply(&bank->dc);
    } else {
        pack_apply(&bank->benches[0]->pack);
    }
}

FOR_BOTH_SOLVERS bool is_finite(const struct bank *bank, bool on_bus)
{
    return on_bus ? bank->dc.finite : bank->benches[0]->pack.finite;
}

static void drive_chain(struct bank *bank)
{
    for (int i = 1; i < bank->n_packs; i++) {
        struct bench *bench = bank->benches[i];
        pins_set_inputs(bench, PIN_CHAIN_IN,
                        !bench->chain_open && pins_mcu_sets(bank->benches[i - 1], PIN_CHAIN_OUT));
    }
}

/* A bit for each pack that has more to do now than a step of the physics. */
FOR_BOTH_SOLVERS uint32_t switching_now(const struct bank *bank, bool on_bus)
{
    uint32_t packs = 0;
    for (int i = 0; i < count_packs(bank, on_bus); i++) {
        packs |= (uint32_t)(bench_switching_due_ns(bank->benches[i]) <= bank->now_ns) << i;
    }
    return packs;
}

/* Returns whether the circuit had to be solved again. */
static bool switch_packs(struct bank *bank, uint32_t packs)
{
    bool switched = false;
    for (int i = 0; i < bank->n_packs; i++) {
        if ((packs >> i & 1) != 0 && bench_switch(bank->benches[i])) {
            switched = true;
        }
    }
    drive_chain(bank);
    if (switched) {
        solve_circuit(bank);
    }
    return switched;
}

/* sensing has a bit for each pack whose AFE must be told of the circuit. */
FOR_BOTH_SOLVERS void finish_instant(struct bank *bank, uint32_t sensing, bool ramped, bool on_bus)
{
    if (!is_finite(bank, on_bus)) {
        bank->diverged = bank->halted = true;
        return;
    }
    for (int i = 0; i < count_packs(bank, on_bus); i++) {
        struct bench *bench = bank->benches[i];
        if ((sensing >> i & 1) != 0) {
            bench_sense(bench, ramped && bench->pack.circuit.dynamic);
        }
    }
    bank->is_quiet = sensing == 0;
    observe(bank);
    bank->is_quiet = false;
    schedule(bank, on_bus);
}

FOR_BOTH_SOLVERS void step(struct bank *bank, bool on_bus)
{
    const bool ramped = on_bus ? bank->dc.circuit.dynamic : bank->benches[0]->pack.circuit.dynamic;
    move_to(bank, bank->due_ns, on_bus);
    const bool stops = bank->now_ns >= bank->stop_ns;
    bool moved = advance_circuit(bank, on_bus);
    const uint32_t switching = is_finite(bank, on_bus) ? switching_now(bank, on_bus) : 0;
    if (switching != 0) {
        /* The peak of a short is the instant before its FET opens. */
        observe(bank);
        moved = switch_packs(bank, switching) || moved;
    }
    finish_instant(bank, moved || stops ? EVERY_PACK : switching, ramped, on_bus);
    /* Whatever else falls on the last instant belongs to the window that ends there. */
    if (stops && switching_now(bank, on_bus) == 0) {
        bank->halted = true;
    }
}

__attribute__((noinline)) static void step_on_bus(struct bank *bank)
{
    step(bank, true);
}

void bank_step(struct bank *bank)
{
    assert(!bank->halted);
    if (bank->has_dc_bus) {
        step_on_bus(bank);
    } else {
        step(bank, false);
    }
}

void bank_begin(struct bank *bank, int64_t until_ns)
{
    bank->stop_ns = until_ns;
    bank->halted = bank->diverged;
    bank_schedule(bank);
}

void bank_run(struct bank *bank, int64_t until_ns)
{
    bank_begin(bank, until_ns);
    while (!bank->halted) {
        bank_step(bank);
    }
}

static void connect_charger(struct bank *bank)
{
    const struct charger *charger = &bank->charger;
    const bool runs_away = charger->wanted_a > 0 && charger->runaway_v > 0;
    const double runaway_a = charger->runaway_a > 0 ? charger->runaway_a : charger->wanted_a;
    bank->outside->charger_v = runs_away ? charger->runaway_v : charger->voltage_v;
    bank->outside->charger_a = runs_away ? runaway_a : charger->current_a;
}

void bank_apply(struct bank *bank)
{
    connect_charger(bank);
    for (int i = 0; i < bank->n_packs; i++) {
        assert(bank->benches[i]->now_ns == bank->now_ns);
        bench_take_changes(bank->benches[i]);
    }
    drive_chain(bank);
    solve_circuit(bank);
    advance_circuit(bank, bank->has_dc_bus);
    finish_instant(bank, EVERY_PACK, false, bank->has_dc_bus);
}

struct arena_snapshot *bank_save(const struct bank *bank)
{
    return arena_save(&bank->arena);
}

void bank_restore(struct bank *bank, struct arena_snapshot *snapshot)
{
    arena_restore(&bank->arena, snapshot);
}
