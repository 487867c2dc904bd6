#include "sim/serve/can_relay.h"

#include <stdio.h>

#include "sim/bench/lines/real_can.h"

/* From each side in one run, for when a fault takes the frames and the bus never fills. */
#define MAX_FRAMES 1000

/* NULL for a side that is closed. */
static const char *name_of(const struct can_relay *relay, enum can_side side)
{
    const struct can_port *port = &relay->keeper.port;
    return side == SIDE_SLCAN     ? relay->slcan.pty.link
           : port->driver != NULL ? port->settings.name
                                  : NULL;
}

bool can_relay_is_used(const struct can_relay *relay)
{
    return name_of(relay, SIDE_PORT) != NULL || name_of(relay, SIDE_SLCAN) != NULL;
}

/* As on a wire, a node at another bit rate neither hears nor is heard. */
static bool is_in_step(struct can_relay *relay, enum can_side side)
{
    const uint32_t board_rate = relay->bank->benches[0]->can_from_mcu.bit_rate;
    const uint32_t rate = side == SIDE_SLCAN ? relay->slcan.bit_rate : relay->keeper.port.bit_rate;
    if (board_rate == 0 || rate == 0 || rate == board_rate) {
        return true;
    }
    if (relay->told_bit_rates[side] != rate) {
        relay->told_bit_rates[side] = rate;
        fprintf(stderr, "%s: it is set to %u bit/s and the board to %u; no frame passes\n",
                name_of(relay, side), rate, board_rate);
    }
    return false;
}

static bool hears(struct can_relay *relay, enum can_side side)
{
    return name_of(relay, side) != NULL && relay->sender != side && is_in_step(relay, side);
}

static void pass_on(void *context, int64_t end_ns, bool from_board,
                    const struct packsim_can_frame *frame)
{
    struct can_relay *relay = context;
    const struct data_frame real = frame_to_real(frame);
    (void)from_board;
    if (hears(relay, SIDE_PORT)) {
        can_keeper_write(&relay->keeper, &real);
    }
    if (hears(relay, SIDE_SLCAN)) {
        slcan_pty_write(&relay->slcan, &real, end_ns / NS_PER_MS);
    }
}

static bool take_frame(struct can_relay *relay, enum can_side side)
{
    struct data_frame real;
    const bool came = name_of(relay, side) != NULL &&
                      (side == SIDE_SLCAN ? slcan_pty_read(&relay->slcan, &real)
                                          : can_keeper_read(&relay->keeper, &real));
    if (came && is_in_step(relay, side)) {
        const struct packsim_can_frame frame = frame_from_real(&real);
        relay->sender = side;
        inverter_bus_send_frame(&relay->bank->inverter_bus, &frame, relay->bank->now_ns);
        relay->sender = SIDE_BENCH;
    }
    return came;
}

void can_relay_run(struct can_relay *relay, struct bank *bank, int64_t until_ns)
{
    if (relay->bank == NULL) {
        relay->bank = bank;
        relay->tap = (struct bus_tap){.frame = pass_on, .context = relay};
        inverter_bus_tap(&bank->inverter_bus, &relay->tap);
    }
    bool more = true;
    for (int n = 0; more && n < MAX_FRAMES && bank->inverter_bus.can_free_ns < until_ns; n++) {
        more = take_frame(relay, SIDE_PORT);
        more = take_frame(relay, SIDE_SLCAN) || more;
    }
    if (name_of(relay, SIDE_SLCAN) != NULL) {
        slcan_pty_flush(&relay->slcan);
    }
}
