/* One pack on the bench: its cells and switches, its AFE, and the board around the MCU. The bank
 * (bank.h) moves it through time, and an MCU sees it through socket.h. */
#ifndef SIM_BENCH_BENCH_H
#define SIM_BENCH_BENCH_H

#include "sim/bench/lines/can_line.h"
#include "sim/bench/lines/serial_line.h"
#include "sim/bench/sensing/afe_link.h"
#include "sim/bench/sensing/bleed_turns.h"
#include "sim/bench/sensing/shunt_amplifier.h"
#include "sim/bench/stimuli.h"
#include "sim/bench/timeline.h"

#define BENCH_UARTS 3

struct bank;
struct host_view;

struct bench_start {
    double soc;
    double temperature_c;
    int64_t uptime_ns;
    uint64_t seed;
    int64_t step_ns; /* of the physics; 0 is PACK_STEP_NS */
};

/* The bench asks for a reset here, and the target carries it out. */
struct mcu_reset {
    bool pending;
    enum packsim_reset_cause cause;
    int64_t release_ns;
};

/* A bit for each light. */
struct strip {
    uint16_t green;
    uint16_t red;
};

/* The board's table of pins, in the form that every event needs. An output's bit is its number, and
 * an input's counts from PIN_FIRST_INPUT. */
struct pin_masks {
    uint64_t of_role[PIN_ROLES];
    uint64_t moves_power;
    int last_output;
    int last_input;
};

/* It lives in its bank's arena. */
struct bench {
    /* The time of this pack's MCU. It is the bank's whenever the bank is halted or observed; in
     * between, the MCU moves it towards due_ns. */
    int64_t now_ns;
    int64_t due_ns;       /* the MCU must let the bank act before it passes this */
    int64_t timer_ns;     /* the first of the CPU's timers */
    int64_t turn_ends_ns; /* another pack's MCU is next; NEVER outside a turn */
    bool event_requested; /* the MCU has done something that the bank must take in now */
    bool has_cpu;         /* the MCU is simulated; a real one's target reports what its pins do */

    struct bank *bank;
    int index; /* in the bank, from 0 */
    const struct board *board;
    struct bench_start start;
    const struct host_view *host; /* what the host port has told; may be NULL */
    struct timeline *timeline;    /* passes each event on to the bank's */

    struct pin_masks pin_masks;
    uint32_t set_inputs; /* the levels of the inputs that do not follow the model */
    uint64_t mcu_pins;   /* a bit for each output, by its number */
    uint64_t pins;       /* the same after the board's gate logic */
    bool mcu_asleep;
    bool fuse_blown;
    uint8_t address;      /* its switches */
    bool is_automatic;    /* bank.automatic, as the board file or a parameter step has it */
    bool chain_open;      /* the wire to its PIN_CHAIN_IN is broken */
    uint32_t seen_inputs; /* as of the last socket_take_edges() */
    struct strip strip;
    struct mcu_reset reset;
    int64_t power_returns_ns; /* NEVER while the board has power */

    struct stimuli stimuli;
    struct thermistors ntcs;
    uint32_t bleed_switches[AFE_CELL_WORDS];
    uint32_t bleed[AFE_CELL_WORDS]; /* the cells being balanced: the same, unless they take turns */
    struct bleed_turns *turns;      /* NULL unless they do */
    int64_t turns_due_ns;
    struct shunt_amplifier amplifier;
    struct afe_link afe;
    struct pack pack;

    struct afe_spi spi;
    struct afe_i2c i2c;
    struct serial_line uart_to_mcu[BENCH_UARTS];
    struct serial_line uart_from_mcu[BENCH_UARTS];
    struct can_line can_to_mcu;
    struct can_line can_from_mcu;
};

/* Holds the MCU in reset. Follow with bank_apply(). */
void bench_reset_mcu(struct bench *bench, enum packsim_reset_cause cause, int64_t hold_ns);

/* Whether a simulated MCU has left reset, and its firmware waits out the board's mcu.boot_delay. */
static inline bool bench_is_in_boot_delay(const struct bench *bench)
{
    return bench->has_cpu && bench->now_ns >= bench->reset.release_ns &&
           bench->now_ns - bench->reset.release_ns < bench->board->boot_delay_ns;
}

/* The rest is for the bank, which solves the circuit between these calls. */

/* bank, index and timeline have been set, and all else is zero. */
void bench_init(struct bench *bench, const struct board *board, struct bench_start start);
/* The first event that is more than a step of the physics. */
int64_t bench_switching_due_ns(const struct bench *bench);
/* Handles that event. True if the circuit must be solved again. */
bool bench_switch(struct bench *bench);
/* The same after anything may have been changed. */
void bench_take_changes(struct bench *bench);
/* ramped: the current has moved smoothly since the last call. */
void bench_sense(struct bench *bench, bool ramped);

#endif
