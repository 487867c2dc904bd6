#include "sim/bench/bank.h"

static void pass_on(void *context, const struct event *event)
{
    const struct bank_member *member = context;
    timeline_add(member->bank->timeline, event->time_ns, "pack %d: %s", member->index + 1,
                 event->text);
}

/* The first pack has the cells that a pack alone has with the same seed. */
static uint64_t seed_of(uint64_t seed, int index)
{
    struct rng rng = rng_seeded(seed, RNG_PACKS);
    for (int i = 0; i < index; i++) {
        seed = rng_next(&rng);
    }
    return seed;
}

static void join(struct bank *bank, struct bench *bench, const struct pack_start *start)
{
    const int index = bank->n_packs++;
    struct bank_member *member = arena_alloc(&bench->arena, sizeof *member);
    member->bank = bank;
    member->index = index;
    member->is_automatic = figures_have(&bench->board->figures, "bank.automatic");
    member->timeline.listener = (struct timeline_listener){pass_on, member};
    for (size_t i = 0; i < timeline_count(bench->timeline); i++) {
        pass_on(member, timeline_event(bench->timeline, i));
    }
    bank->benches[index] = bench;
    bench->member = member;
    bench->timeline = bench->afe.timeline = &member->timeline;
    bench->address = start->address;
    if (index > 0) {
        bench->upstream = bank->benches[index - 1]->downstream = true;
        inverter_bus_join(bank->benches[0]->bus, bench);
    }
    dc_bus_add(&bank->dc, &bench->pack, start->cable);
    bank->pack_bus.ports[bank->pack_bus.n_ports++] = (struct pack_bus_port){
        .from_mcu = &bench->uart_from_mcu[PACKSIM_UART_PACK_BUS],
        .to_mcu = &bench->uart_to_mcu[PACKSIM_UART_PACK_BUS],
    };
}

void bank_init(struct bench *first, const struct board *board, struct bench_start start,
               const struct pack_start *packs, int n_packs, struct timeline *timeline)
{
    struct bank *bank = NULL;
    for (int i = 0; i < n_packs; i++) {
        struct bench *bench = i == 0 ? first : arena_alloc(&first->arena, sizeof *bench);
        struct timeline before_joining = {0};
        struct bench_start own = start;
        own.soc = packs[i].soc;
        own.temperature_c = packs[i].temperature_c;
        own.seed = seed_of(start.seed, i);
        bench_init(bench, board, own, &before_joining);
        if (bank == NULL) {
            bank = arena_alloc(&first->arena, sizeof *bank);
            bank->timeline = timeline;
            bank->pack_bus.noise = rng_seeded(start.seed, RNG_PACK_BUS);
        }
        join(bank, bench, &packs[i]);
    }
    bench_apply(first);
}

void bank_heed(struct bank *bank, struct bench *bench)
{
    bench_schedule(bench);
    bank->due_ns = earlier(bank->due_ns, bench->due_ns);
}

void bank_schedule(struct bank *bank)
{
    bank->due_ns = pack_bus_due_ns(&bank->pack_bus);
    for (int i = 0; i < bank->n_packs; i++) {
        bank_heed(bank, bank->benches[i]);
    }
}

static void drive_chain(struct bank *bank)
{
    for (int i = 1; i < bank->n_packs; i++) {
        struct bench *bench = bank->benches[i];
        bench->chain_in = !bench->member->chain_open &&
                          bench_read_pin(bank->benches[i - 1], PACKSIM_PIN_CHAIN_OUT);
    }
}

/* A bit for each bench that has more to do now than a step of the physics. */
static uint32_t switching_now(const struct bank *bank)
{
    uint32_t benches = 0;
    for (int i = 0; i < bank->n_packs; i++) {
        const struct bench *bench = bank->benches[i];
        benches |= (uint32_t)(bench_switching_due_ns(bench) <= bench->now_ns) << i;
    }
    return benches;
}

/* Returns whether the bus had to be solved again. */
static bool switch_benches(struct bank *bank, uint32_t benches)
{
    bool switched = false;
    for (int i = 0; i < bank->n_packs; i++) {
        if ((benches >> i & 1) != 0 && bench_switch(bank->benches[i])) {
            switched = true;
        }
    }
    drive_chain(bank);
    if (switched) {
        dc_bus_apply(&bank->dc);
    }
    return switched;
}

static void finish_instant(struct bank *bank, uint32_t sensing, bool ramped)
{
    struct bench *first = bank->benches[0];
    if (!bank->dc.finite) {
        first->diverged = first->halted = true;
        return;
    }
    for (int i = 0; i < bank->n_packs; i++) {
        struct bench *bench = bank->benches[i];
        if ((sensing >> i & 1) != 0) {
            bench_sense(bench, ramped && bench->pack.circuit.dynamic);
        }
    }
    bank->is_quiet = sensing == 0;
    bench_observe(first);
    bank->is_quiet = false;
    bank_schedule(bank);
}

void bank_step(struct bank *bank)
{
    struct bench *first = bank->benches[0];
    const int64_t now_ns = bank->due_ns;
    const bool ramped = bank->dc.circuit.dynamic;
    bool stops = false;
    for (int i = 0; i < bank->n_packs; i++) {
        bank->benches[i]->now_ns = now_ns;
        stops = stops || now_ns >= bank->benches[i]->stop_ns;
    }
    bool moved = dc_bus_advance(&bank->dc, now_ns);
    pack_bus_advance(&bank->pack_bus, now_ns);
    const uint32_t switching = bank->dc.finite ? switching_now(bank) : 0;
    if (switching != 0) {
        bench_observe(first);
        moved = switch_benches(bank, switching) || moved;
    }
    finish_instant(bank, moved || stops ? UINT32_MAX : switching, ramped);
    first->halted = first->halted || (stops && switching_now(bank) == 0);
}

void bank_apply(struct bank *bank)
{
    for (int i = 0; i < bank->n_packs; i++) {
        bench_take_changes(bank->benches[i]);
    }
    drive_chain(bank);
    dc_bus_apply(&bank->dc);
    finish_instant(bank, UINT32_MAX, false);
}
