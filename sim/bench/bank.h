/* The bank: 1 to 20 packs on one virtual clock, and all that they share. It jumps from event to
 * event and knows nothing of the firmware; a target plays the MCUs and makes its time pass. */
#ifndef SIM_BENCH_BANK_H
#define SIM_BENCH_BANK_H

#include "sim/bench/bench.h"
#include "sim/bench/lines/inverter_bus.h"
#include "sim/bench/lines/pack_bus.h"
#include "sim/bench/log_watch.h"

#define BANK_MAX_PACKS DC_BUS_MAX_PACKS
/* On a master, the switches past these count its slaves. */
#define BANK_ADDRESS_SWITCHES 4

struct pack_start {
    double soc;
    double temperature_c;
    uint8_t address;
    struct cable cable;
};

/* Called at every instant at which a signal may have changed, and on both sides of a switching
 * event. Returning true halts the bank there. */
struct bank_observer {
    bool (*observe)(void *context, const struct bank *bank);
    void *context;
};

struct charger {
    double voltage_v;
    double current_a;
    double wanted_a;  /* before any limit that it obeys; 0 when there is no charger */
    double runaway_v; /* replaces voltage_v unless it is 0 */
    double runaway_a; /* replaces current_a unless it is 0 */
};

struct bank {
    int64_t now_ns;  /* of the last event */
    int64_t due_ns;  /* the next event, which bank_step() handles */
    int64_t stop_ns; /* halts at this time */
    /* The furthest that any pack's MCU has run. No event may come before it. */
    int64_t horizon_ns;
    int64_t solved_ns; /* when a step or a switch last changed the circuit */
    bool halted;
    bool diverged; /* the model holds a NaN */
    bool is_quiet; /* for the observer: no signal of a pack has changed at this instant */
    /* The packs hang on cables and are named by number. Without it there is one, with the charger
     * and the load on its own terminals. */
    bool has_dc_bus;
    int n_packs;
    struct bench *benches[BANK_MAX_PACKS];

    /* Everything that changes as time passes is allocated here, so that bank_save() has it. */
    struct arena arena;
    const struct board *board;
    struct timeline *timeline;
    struct bank_observer observer;
    struct log_watch log;

    struct charger charger;
    struct circuit_inputs *outside; /* its load and short are the bank's */
    struct dc_bus dc;
    struct pack_bus pack_bus;
    struct inverter_bus inverter_bus;
};

/* With n_packs 0 it is one pack without a DC bus. Otherwise the packs' own SOC and temperature take
 * the place of those in start. The board and the timeline are borrowed. */
struct bank *bank_open(const struct board *board, struct bench_start start,
                       const struct pack_start *packs, int n_packs, struct timeline *timeline);
void bank_close(struct bank *bank);

/* Starts a run that halts at until_ns, or earlier if the observer says so. */
void bank_begin(struct bank *bank, int64_t until_ns);
/* Moves to due_ns and handles what is due there. */
void bank_step(struct bank *bank);
/* A whole run without an MCU. */
void bank_run(struct bank *bank, int64_t until_ns);
/* Moves the clock to a time up to due_ns, for a target that has news of that instant. */
void bank_move_to(struct bank *bank, int64_t now_ns);
/* Call after changing anything on a halted bank: solves the circuit and tells the observer. */
void bank_apply(struct bank *bank);

/* Works out every due_ns anew. */
void bank_schedule(struct bank *bank);
/* The same for one pack's own. */
void bank_schedule_pack(struct bench *bench);

/* A copy of the whole state. It holds nothing of an MCU, and of what was lent to the bank only the
 * pointers. */
struct arena_snapshot *bank_save(const struct bank *bank);
/* Puts the bank back as it was, in place, and frees the snapshot. */
void bank_restore(struct bank *bank, struct arena_snapshot *snapshot);

/* What the charger and the load see. */
static inline double bank_outside_v(const struct bank *bank)
{
    return bank->has_dc_bus ? bank->dc.voltage_v : bank->benches[0]->pack.terminal_v;
}

/* How messages name a pack: from 1, or 0 where there is nothing to tell it from. */
static inline int bank_pack_number(const struct bench *bench)
{
    return bench->bank->has_dc_bus ? bench->index + 1 : 0;
}

/* Puts "pack 2: " before a message, if that pack has a number. */
void bank_name_pack(const struct bench *bench, struct error *err);

#endif
