/* A bank: a bench for each of several packs, on one clock, one DC bus and one set of link cables.
 * The first bench stands for the whole. It has the observer, `halted` and `diverged`, and all that
 * belongs to the buses: charger, load, short and inverter. */
#ifndef SIM_BENCH_BANK_H
#define SIM_BENCH_BANK_H

#include "sim/bench/bench.h"
#include "sim/bench/lines/pack_bus.h"

#define BANK_MAX_PACKS DC_BUS_MAX_PACKS
/* On a master, the switches past these count its slaves. */
#define BANK_ADDRESS_SWITCHES 4

struct pack_start {
    double soc;
    double temperature_c;
    uint8_t address;
    struct cable cable;
};

/* What one pack has because it is in a bank. */
struct bank_member {
    struct bank *bank;
    int index;
    bool is_automatic;        /* bank.automatic, as the board file or a parameter step has it */
    bool chain_open;          /* the wire to its PACKSIM_PIN_CHAIN_IN is broken */
    struct timeline timeline; /* passes its events on, with the pack's number */
};

struct bank {
    int n_packs;
    struct bench *benches[BANK_MAX_PACKS];
    int64_t due_ns; /* the next event of any bench: call bank_step() */
    bool is_quiet;  /* for the observer: no signal of a pack has changed at this instant */
    struct timeline *timeline;
    struct dc_bus dc;
    struct pack_bus pack_bus;
};

/* As bench_init(), for the first bench of a bank. The rest lives in that bench's arena, and goes
 * with bench_free(). Of start, the SOC and the temperature are not used. */
void bank_init(struct bench *first, const struct board *board, struct bench_start start,
               const struct pack_start *packs, int n_packs, struct timeline *timeline);

/* These do for all the benches what their namesakes do for one. The bank halts at the earliest
 * stop_ns. bench_apply() on any bench leads here. */
void bank_step(struct bank *bank);
void bank_apply(struct bank *bank);
void bank_schedule(struct bank *bank);
/* Enough after changes to one bench alone. */
void bank_heed(struct bank *bank, struct bench *bench);

/* These suit a bench that stands alone too. */
static inline int bench_count(const struct bench *bench)
{
    return bench->member != NULL ? bench->member->bank->n_packs : 1;
}

static inline struct bench *bench_at(struct bench *bench, int index)
{
    return bench->member != NULL ? bench->member->bank->benches[index] : bench;
}

static inline const struct bench *bench_seen_at(const struct bench *bench, int index)
{
    return bench->member != NULL ? bench->member->bank->benches[index] : bench;
}

/* What the charger and the load see. */
static inline double bench_outside_v(const struct bench *bench)
{
    return bench->member != NULL ? bench->member->bank->dc.voltage_v : bench->pack.terminal_v;
}

/* For events that are no one pack's. */
static inline struct timeline *bench_shared_timeline(const struct bench *bench)
{
    return bench->member != NULL ? bench->member->bank->timeline : bench->timeline;
}

#endif
