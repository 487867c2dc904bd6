/* The bench: a pack, its AFE and the board's pins on one virtual clock. It jumps from event to
 * event and knows nothing of the firmware; a target (sim/host) plays the MCU and makes time pass.
 */
#ifndef SIM_BENCH_BENCH_H
#define SIM_BENCH_BENCH_H

#include "sim/bench/lines/inverter_bus.h"
#include "sim/bench/lines/serial_line.h"
#include "sim/bench/log_watch.h"
#include "sim/bench/sensing/afe_link.h"
#include "sim/bench/sensing/bleed_turns.h"
#include "sim/bench/sensing/shunt_amplifier.h"
#include "sim/bench/stimuli.h"
#include "sim/bench/timeline.h"

#define BENCH_UARTS 3

struct bank_member;
struct host_view;

struct bench_start {
    double soc;
    double temperature_c;
    int64_t uptime_ns;
    uint64_t seed;
    int64_t step_ns; /* of the physics; 0 is PACK_STEP_NS */
};

/* Called at every instant at which a signal may have changed, and on both sides of a switching
 * event. Returning true halts the target there. */
struct bench_observer {
    bool (*observe)(void *context, const struct bench *bench);
    void *context;
};

/* The bench asks for a reset here, and the target carries it out. */
struct mcu_reset {
    bool pending;
    enum packsim_reset_cause cause;
    int64_t release_ns;
};

struct charger {
    double voltage_v;
    double current_a;
    double wanted_a;  /* before any limit that it obeys; 0 when there is no charger */
    double runaway_v; /* these two replace the settings unless they are 0 */
    double runaway_a;
};

/* A bit for each light. */
struct strip {
    uint16_t green;
    uint16_t red;
};

/* It points into itself, so it must not be moved. */
struct bench {
    int64_t now_ns;       /* a target may move it freely up to due_ns */
    int64_t due_ns;       /* the next event: call bench_step() */
    int64_t stop_ns;      /* halts at this time */
    int64_t alarm_ns;     /* an event for the target's own use */
    int64_t turn_ends_ns; /* in a bank, for an MCU that is running: it counts as an event */
    bool halted;
    bool diverged; /* the model holds a NaN */
    bool pins_moved;
    bool pins_are_real; /* a reset clears nothing by itself: the target reports what the pins do */

    uint64_t mcu_pins; /* a bit for each output of enum packsim_pin */
    uint64_t pins;     /* the same after the board's gate logic */
    bool mcu_asleep;
    bool button;
    bool external_switch;
    bool aerosol_contact;
    bool fuse_blown;
    uint8_t address; /* its switches */
    bool chain_in;   /* these three come over a bank's link cables */
    bool upstream;
    bool downstream;
    struct strip strip;
    struct mcu_reset reset;
    int64_t power_returns_ns; /* NEVER while the board has power */

    struct bank_member *member; /* NULL for a pack alone */
    const struct board *board;
    struct bench_start start;
    struct bench_observer observer;
    const struct host_view *host; /* what the host port has told; may be NULL */
    struct timeline *timeline;
    struct log_watch log;
    struct arena arena;
    struct charger charger;
    struct stimuli stimuli;
    struct thermistors ntcs;
    uint32_t bleed_switches[AFE_CELL_WORDS];
    uint32_t bleed[AFE_CELL_WORDS]; /* the cells being balanced: the same, unless they take turns */
    struct bleed_turns *turns;      /* NULL unless they do */
    int64_t turns_due_ns;
    struct shunt_amplifier amplifier;
    struct afe_link afe;
    struct pack pack;

    struct serial_line uart_to_mcu[BENCH_UARTS];
    struct serial_line uart_from_mcu[BENCH_UARTS];
    struct can_line can_to_mcu;
    struct can_line can_from_mcu;
    struct inverter_bus *bus; /* the packs of a bank share one */
};

/* The board and the timeline are borrowed. */
void bench_init(struct bench *bench, const struct board *board, struct bench_start start,
                struct timeline *timeline);
void bench_free(struct bench *bench);

/* Moves to due_ns and handles what is due there. */
void bench_step(struct bench *bench);
/* Call after changing anything on a halted bench: solves the circuit and tells the observer. */
void bench_apply(struct bench *bench);
/* Call after changing stop_ns or alarm_ns. */
void bench_schedule(struct bench *bench);

/* The MCU's side. Changes take effect at the next bench_step(), which they make due at once. */
void bench_write_pin(struct bench *bench, enum packsim_pin pin, bool on);
void bench_write_strip(struct bench *bench, struct strip strip);
void bench_set_asleep(struct bench *bench, bool asleep);
void bench_set_comparator(struct bench *bench, uint32_t threshold_uv, uint32_t delay_us);
void bench_reset_mcu(struct bench *bench, enum packsim_reset_cause cause, int64_t hold_ns);
void bench_log(struct bench *bench, const char *line);
bool bench_read_pin(const struct bench *bench, enum packsim_pin pin);
/* The MCU has begun to send something that the other packs of a bank may hear. */
void bench_note_traffic(struct bench *bench);

/* The parts of bench_step() and bench_apply(), between which a bank solves its DC bus. */

/* The first event that is more than a step of the physics. */
int64_t bench_switching_due_ns(const struct bench *bench);
/* Handles that event. True if the circuit must be solved again. */
bool bench_switch(struct bench *bench);
void bench_take_changes(struct bench *bench);
/* ramped: the current has moved smoothly since the last call. */
void bench_sense(struct bench *bench, bool ramped);
void bench_observe(struct bench *bench);

#endif
