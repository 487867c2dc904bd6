/* What the dongle's logic keeps, and what it asks of a port. Times here are a case's. */
#ifndef HIL_DONGLE_CORE_STATE_H
#define HIL_DONGLE_CORE_STATE_H

#include "hil/dongle/core/loop.h"
#include "hil/dongle/core/outbox.h"

#define DONGLE_SET_QUEUE      32U
#define DONGLE_CHIP_BYTES     16384U
#define DONGLE_STAND_IN_BYTES 4096U

struct dongle;

struct dongle_port {
    void *context;
    uint64_t usable_gpios;
    bool is_virtual;
    uint8_t mcu_revision;
    /* Lets go of every pin, then sets up those of dongle->config unless dongle->chip is NULL.
     * Outputs start at dongle->pins.levels. */
    void (*configure)(void *context, const struct dongle *dongle);
    /* The levels of dongle->pins.outputs, when one changes. */
    void (*drive)(void *context, uint64_t levels);
    uint64_t (*read_levels)(void *context);
};

enum dongle_mode {
    DONGLE_IDLE,  /* every pin let go */
    DONGLE_READY, /* configured, in the safe state until the first set */
    DONGLE_RUNNING,
    DONGLE_HALTED, /* in the safe state */
};

struct dongle_pins {
    uint64_t inputs; /* masks of GPIOs, without the bus */
    uint64_t outputs;
    uint64_t levels; /* of the outputs */
    uint64_t input_levels;
    uint32_t pc_outputs;
    uint32_t board;           /* as in link_edge.inputs */
    struct link_edge signals; /* as last reported */
    uint32_t bleed[AFE_CELL_WORDS];
};

/* The chip in its socket. */
struct dongle_socket {
    volatile bool running;
    uint8_t health;
    uint8_t restarts;
    bool reset;
    uint32_t inputs;
    int64_t work_due_ns; /* see afe_chip */
    struct afe_inputs in;
    struct afe_outputs out;
    uint32_t warned; /* a bit for each warning that has been sent */
};

struct dongle_set {
    struct link_set set;
    bool has_cells;
};

struct dongle_bus {
    uint32_t noise;
    int64_t last_end_ns;
    int64_t hushed_from_ns; /* 0 unless the board is held in reset */
    uint32_t period_ns;
    uint32_t judged_clock_hz; /* the kindest rate that the measurement allows */
    bool i2c_is_open;
    uint32_t i2c_bytes;
    struct link_transaction log;
};

/* All that starts afresh with each configuration. */
struct dongle_case {
    int64_t origin_ns; /* in the port's time */
    int64_t now_ns;
    int64_t loop_due_ns;
    int64_t report_due_ns;
    int64_t silence_due_ns;
    bool has_news; /* an edge has been sent since the last clock message */
    uint8_t gates; /* whose path the loop is on */
    uint32_t sets_received;
    struct link_clock clock;
    struct link_halted halted;
    struct loop loop;
    struct link_path paths[LINK_GATE_STATES];
    struct dongle_bus bus;
    struct link_stats stats;
    struct dongle_socket socket;
};

struct dongle {
    const struct dongle_port *port;
    enum dongle_mode mode;
    const struct afe_chip *chip;
    struct afe *afe;
    bool reply_is_stale;
    struct dongle_pins pins;
    struct dongle_case run;
    struct link_config config;
    struct afe_options options;
    bool refused_an_option;
    struct link_reader reader;
    struct outbox outbox;
    struct dongle_set sets[DONGLE_SET_QUEUE];
    _Alignas(int64_t) uint8_t chip_state[DONGLE_CHIP_BYTES];
};

#endif
