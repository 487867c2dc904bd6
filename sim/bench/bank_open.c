/* Builds a bank: its packs, their cables and their names in the timeline. */
#include "sim/bench/bank.h"
#include "sim/bench/pins.h"

void bank_name_pack(const struct bench *bench, struct error *err)
{
    if (bank_pack_number(bench) > 0) {
        const struct error cause = *err;
        error_set(err, (struct location){0}, "pack %d: %s", bank_pack_number(bench), cause.text);
    }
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

static struct bench *add_pack(struct bank *bank, struct bench_start start)
{
    struct bench *bench = arena_alloc(&bank->arena, sizeof *bench);
    bench->bank = bank;
    bench->index = bank->n_packs++;
    bench->timeline = arena_alloc(&bank->arena, sizeof *bench->timeline);
    bench->timeline->whole = bank->timeline;
    bench->timeline->pack_number = bank_pack_number(bench);
    bench->timeline->not_before_ns = bank->has_dc_bus ? &bank->horizon_ns : NULL;
    bank->benches[bench->index] = bench;
    bench_init(bench, bank->board, start);
    return bench;
}

static void add_to_dc_bus(struct bank *bank, struct bench_start start, const struct pack_start *own)
{
    start.soc = own->soc;
    start.temperature_c = own->temperature_c;
    start.seed = seed_of(start.seed, bank->n_packs);
    struct bench *bench = add_pack(bank, start);
    bench->address = own->address;
    if (bench->index > 0) {
        pins_set_inputs(bench, PIN_UPSTREAM, true);
        pins_set_inputs(bank->benches[bench->index - 1], PIN_DOWNSTREAM, true);
    }
    dc_bus_add(&bank->dc, &bench->pack, own->cable);
    bank->pack_bus.ports[bank->pack_bus.n_ports++] = (struct pack_bus_port){
        .from_mcu = &bench->uart_from_mcu[PACKSIM_UART_PACK_BUS],
        .to_mcu = &bench->uart_to_mcu[PACKSIM_UART_PACK_BUS],
    };
}

struct bank *bank_open(const struct board *board, struct bench_start start,
                       const struct pack_start *packs, int n_packs, struct timeline *timeline)
{
    struct arena arena = {0};
    struct bank *bank = arena_alloc(&arena, sizeof *bank);
    bank->arena = arena;
    bank->board = board;
    bank->timeline = timeline;
    bank->stop_ns = NEVER;
    bank->has_dc_bus = n_packs > 0;
    bank->pack_bus.noise = rng_seeded(start.seed, RNG_PACK_BUS);
    inverter_bus_init(&bank->inverter_bus, bank, start.seed);
    for (int i = 0; i < n_packs; i++) {
        add_to_dc_bus(bank, start, &packs[i]);
    }
    bank->outside = bank->has_dc_bus ? &bank->dc.in : &add_pack(bank, start)->pack.in;
    bank_apply(bank);
    return bank;
}

void bank_close(struct bank *bank)
{
    struct arena arena = bank->arena;
    arena_free(&arena);
}
