#include "sim/hardware/link/inverter_wire.h"

#include <poll.h>

#include "sim/bench/lines/real_can.h"
#include "sim/bench/wall_clock.h"
#include "sim/inverter/peers.h"

/* A controller repeats a frame until another node acknowledges it, as a board that boots will. */
#define UNSENT_MS  1000
#define USUAL_BAUD 9600
#define NO_VERDICT "CAN frames were lost on %s, so the case has no verdict: %s"

static void lose_frames(struct inverter_wire *wire, const char *cause)
{
    if (!wire->has_failed) {
        error_set(&wire->err, (struct location){0}, NO_VERDICT, wire->can.settings.name, cause);
    }
    wire->has_failed = true;
}

/* The kernel still holds those frames, and would hand them to the board in the next case. */
static void lose_unsent_frames(struct inverter_wire *wire)
{
    lose_frames(wire, "no node acknowledged them; check the bit rate and the wiring, and for a "
                      "board that sleeps add a second node");
    wire->is_lost = true;
}

static bool heed(struct inverter_wire *wire, enum can_status status)
{
    if (status != CAN_PORT_OK && status != CAN_PORT_EMPTY) {
        lose_frames(wire, wire->can.failure);
    }
    wire->is_lost = wire->is_lost || status == CAN_PORT_GONE;
    return status == CAN_PORT_OK;
}

static bool heed_rs485(struct inverter_wire *wire, bool ok)
{
    if (!ok && !wire->has_failed) {
        error_set(&wire->err, (struct location){0}, "the inverter port at %s: %s", wire->rs485_path,
                  wire->rs485.failure);
    }
    wire->has_failed = wire->has_failed || !ok;
    wire->is_lost = wire->is_lost || !ok;
    return ok;
}

static bool open_rs485(struct inverter_wire *wire, uint32_t baud)
{
    wire->baud = baud;
    return heed_rs485(wire, serial_port_open(&wire->rs485, wire->rs485_path, baud));
}

static void send_frame(void *context, int64_t end_ns, bool from_board,
                       const struct packsim_can_frame *frame)
{
    struct inverter_wire *wire = context;
    const struct data_frame real = frame_to_real(frame);
    (void)end_ns;
    if (!from_board && wire->can.driver != NULL) {
        heed(wire, can_port_write(&wire->can, &real));
    }
}

static void send_bytes(void *context, int64_t end_ns, bool from_board, struct byte_run run)
{
    struct inverter_wire *wire = context;
    (void)end_ns;
    if (from_board || wire->rs485_path == NULL || wire->has_failed) {
        return;
    }
    if (run.baud != wire->baud) {
        serial_port_close(&wire->rs485);
        if (!open_rs485(wire, run.baud)) {
            return;
        }
    }
    heed_rs485(wire, serial_port_write(&wire->rs485, run.bytes, run.len));
}

static bool is_sound(const struct inverter_wire *wire, struct error *err)
{
    if (wire->has_failed) {
        *err = wire->err;
    }
    return !wire->has_failed;
}

bool inverter_wire_open(struct inverter_wire *wire, const struct hardware_options *options,
                        struct bench *bench, struct error *err)
{
    const struct can_settings settings = {.name = options->can,
                                          .bit_rate = options->can_bit_rate != 0
                                                          ? options->can_bit_rate
                                                          : real_bit_rate(bench->board),
                                          .sends = true};
    if (options->can == NULL && options->inverter_port == NULL) {
        return true;
    }
    *wire = (struct inverter_wire){.bench = bench, .tap = {send_frame, send_bytes, wire, NULL}};
    inverter_bus_tap(&bench->bank->inverter_bus, &wire->tap);
    if (options->can != NULL && !can_port_open(&wire->can, settings)) {
        return fail_with(err, "the CAN bus at %s: %s", options->can, wire->can.failure);
    }
    if (wire->can.bit_rate != 0) {
        bench->bank->inverter_bus.bit_rate = wire->can.bit_rate;
    }
    wire->rs485_path = options->inverter_port;
    if (wire->rs485_path != NULL) {
        open_rs485(wire, USUAL_BAUD);
    }
    return is_sound(wire, err);
}

/* Until time 0 the board is in reset, so what comes is left from before the case. */
static void receive_frames(struct inverter_wire *wire)
{
    struct bench *bench = wire->bench;
    struct data_frame real;
    while (!wire->has_failed && heed(wire, can_port_read(&wire->can, &real))) {
        const struct packsim_can_frame frame = frame_from_real(&real);
        if (bench->bank->inverter_bus.peers != NULL &&
            bench->bank->inverter_bus.peers->count == PEERS_QUEUE) {
            lose_frames(wire, "more came at once than the bench can take");
        } else if (bench->now_ns > 0) {
            inverter_bus_board_frame(bench, &frame);
        }
    }
    if (wire->can.n_unconfirmed == 0) {
        wire->all_sent_ns = bench->now_ns;
    } else if (bench->now_ns - wire->all_sent_ns > UNSENT_MS * NS_PER_MS) {
        lose_unsent_frames(wire);
    }
}

static void receive_bytes(struct inverter_wire *wire)
{
    uint8_t bytes[PACKSIM_UART_QUEUE];
    struct byte_run run = {bytes, 0, wire->baud};
    if (heed_rs485(wire, serial_port_read(&wire->rs485, bytes, sizeof bytes, 0, &run.len))) {
        inverter_bus_board_bytes(wire->bench, run, wire->bench->now_ns);
    }
}

bool inverter_wire_receive(struct inverter_wire *wire, struct error *err)
{
    if (wire->can.driver != NULL) {
        receive_frames(wire);
    }
    if (wire->rs485_path != NULL && !wire->has_failed) {
        receive_bytes(wire);
    }
    return is_sound(wire, err);
}

/* What the board sends now is after the case; a loss or a confirmation may still be of it. */
static void settle_frames(struct inverter_wire *wire)
{
    const int64_t until_ns = wall_clock_ns() + UNSENT_MS * NS_PER_MS;
    struct data_frame late;
    while (!wire->has_failed && wall_clock_ns() < until_ns) {
        if (!heed(wire, can_port_read(&wire->can, &late))) {
            if (wire->can.n_unconfirmed == 0) {
                break;
            }
            poll(&(struct pollfd){wire->can.fd, POLLIN, 0}, 1, 10);
        }
    }
    const enum can_status state = can_port_audit(&wire->can);
    heed(wire, state);
    if (state == CAN_PORT_OK && wire->can.n_unconfirmed > 0 && !wire->has_failed) {
        lose_unsent_frames(wire);
    }
}

void inverter_wire_close(struct inverter_wire *wire)
{
    if (wire->can.driver != NULL) {
        settle_frames(wire);
        can_port_close(&wire->can);
    }
    if (wire->rs485_path != NULL) {
        serial_port_close(&wire->rs485);
        wire->rs485_path = NULL;
    }
}
