/* The CAN bus and the RS485 pair between the boards and their inverter. All that travels on them
 * passes here, where faults act on it and taps hear it. */
#ifndef SIM_BENCH_LINES_INVERTER_BUS_H
#define SIM_BENCH_LINES_INVERTER_BUS_H

#include "models/random.h"
#include "sim/bench/lines/can_line.h"

#define CAN_USUAL_BIT_RATE 500000

struct bank;
struct bench;
struct bus_peers;

/* Bytes that follow each other without a gap on the RS485 pair. */
struct byte_run {
    const uint8_t *bytes;
    size_t len; /* at most PACKSIM_UART_QUEUE */
    uint32_t baud;
};

/* Hears what a fault has left of the traffic, as it starts on its way: end_ns, when its last bit
 * arrives, is still to come. A tap may be called on the firmware's stack and must not send. Either
 * function may be NULL. */
struct bus_tap {
    void (*frame)(void *context, int64_t end_ns, bool from_board,
                  const struct packsim_can_frame *frame);
    void (*bytes)(void *context, int64_t end_ns, bool from_board, struct byte_run run);
    void *context;
    struct bus_tap *next; /* the bus's own */
};

struct bus_faults {
    bool can_silent;
    bool rs485_silent;
    double can_loss_share;      /* of the frames */
    double can_corrupt_share;   /* of the frames */
    double rs485_corrupt_share; /* of the bytes */
};

struct inverter_bus {
    uint32_t bit_rate;   /* a board at another is neither heard nor reached; 0 suits any */
    int64_t can_free_ns; /* when the last frame ends */
    /* Whether the bank halts as a board's frame or bytes arrive, for those who wait. */
    bool halts_at_frames;
    bool halts_at_bytes;
    bool told_of_bit_rate;
    /* The board that is last on the RS485 pair, when it ends, and how often two have overlapped. */
    const struct bench *talker;
    int64_t talk_ends_ns;
    uint64_t n_clashes;
    struct bus_faults faults;
    struct rng noise;
    struct bus_tap *taps;
    struct bus_peers *peers; /* NULL until a scenario needs them */
    struct bank *bank;
};

/* The bus starts as all zero. */
void inverter_bus_init(struct inverter_bus *bus, struct bank *bank, uint64_t seed);
/* The tap is borrowed for as long as the bus carries traffic. */
void inverter_bus_tap(struct inverter_bus *bus, struct bus_tap *tap);

/* What a board sends now. A target calls these. */
void inverter_bus_board_frame(struct bench *sender, const struct packsim_can_frame *frame);
void inverter_bus_board_bytes(struct bench *sender, struct byte_run run, int64_t end_ns);

/* What anybody else sends to the boards. Bytes that overfill a board's queue are lost. */
void inverter_bus_send_frame(struct inverter_bus *bus, const struct packsim_can_frame *frame,
                             int64_t now_ns);
void inverter_bus_send_bytes(struct inverter_bus *bus, struct byte_run run, int64_t now_ns);

#endif
