#include "sim/bench/lines/inverter_bus.h"

#include <string.h>

#include "sim/bench/bank.h"

void inverter_bus_init(struct inverter_bus *bus, struct bank *bank, uint64_t seed)
{
    const struct figures *figures = &bank->board->figures;
    bus->bank = bank;
    bus->bit_rate = (uint32_t)figures_value(figures, figures_find(figures, "can.bit_rate") != NULL
                                                         ? "can.bit_rate"
                                                         : "inverter.can.bit_rate");
    bus->noise = rng_seeded(seed, RNG_INVERTER_BUS);
}

void inverter_bus_tap(struct inverter_bus *bus, struct bus_tap *tap)
{
    tap->next = bus->taps;
    bus->taps = tap;
}

static bool strikes(struct inverter_bus *bus, double share)
{
    return share > 0 && (rng_symmetric(&bus->noise) + 1) / 2 < share;
}

static void flip_a_bit(struct inverter_bus *bus, uint8_t *bytes, size_t len)
{
    const uint64_t bit = rng_next(&bus->noise) % (8 * len);
    bytes[bit / 8] ^= (uint8_t)(1U << (bit % 8));
}

/* due_ns is only lowered, since it may hold a deadline that the CPU alone knows of. */
static void halt_at(struct bench *bench, int64_t end_ns)
{
    bench->bank->stop_ns = earlier(bench->bank->stop_ns, end_ns);
    bench->due_ns = earlier(bench->due_ns, later(end_ns, bench->now_ns));
}

/* sender is NULL unless it is a board. */
static void carry_frame(struct inverter_bus *bus, struct bench *sender,
                        struct packsim_can_frame frame, uint32_t bit_rate, int64_t now_ns)
{
    if (bus->faults.can_silent || strikes(bus, bus->faults.can_loss_share)) {
        return;
    }
    if (frame.len > 0 && strikes(bus, bus->faults.can_corrupt_share)) {
        flip_a_bit(bus, frame.data, frame.len);
    }
    const int64_t end_ns = bus->can_free_ns =
        later(now_ns, bus->can_free_ns) +
        can_frame_ns(&frame, bit_rate != 0 ? bit_rate : CAN_USUAL_BIT_RATE);
    for (int i = 0; i < bus->bank->n_packs; i++) {
        struct can_line *line = &bus->bank->benches[i]->can_to_mcu;
        if (bus->bank->benches[i] != sender && line->bit_rate != 0 &&
            (bit_rate == 0 || line->bit_rate == bit_rate)) {
            can_line_deliver(line, &frame, end_ns);
        }
    }
    for (const struct bus_tap *tap = bus->taps; tap != NULL; tap = tap->next) {
        if (tap->frame != NULL) {
            tap->frame(tap->context, end_ns, sender != NULL, &frame);
        }
    }
    if (sender != NULL && bus->halts_at_frames) {
        halt_at(sender, end_ns);
    }
}

void inverter_bus_board_frame(struct bench *sender, const struct packsim_can_frame *frame)
{
    struct inverter_bus *bus = &sender->bank->inverter_bus;
    /* A real board's line is never opened: its frames have come through at the bus's rate. */
    const uint32_t own_rate = sender->can_from_mcu.bit_rate;
    if (own_rate == 0 || bus->bit_rate == 0 || own_rate == bus->bit_rate) {
        carry_frame(bus, sender, *frame, own_rate != 0 ? own_rate : bus->bit_rate, sender->now_ns);
    } else if (!bus->told_of_bit_rate) {
        bus->told_of_bit_rate = true;
        timeline_add(sender->timeline, sender->now_ns,
                     "CAN: the board sends at %u bit/s, and the bus runs at %u", own_rate,
                     bus->bit_rate);
    }
}

void inverter_bus_send_frame(struct inverter_bus *bus, const struct packsim_can_frame *frame,
                             int64_t now_ns)
{
    carry_frame(bus, NULL, *frame, bus->bit_rate, now_ns);
}

/* Points the run at `arrived`, where it leaves the bytes as the far end gets them. False if it gets
 * none. */
static bool carry_bytes(struct inverter_bus *bus, bool from_board, struct byte_run *run,
                        int64_t end_ns, uint8_t *arrived)
{
    if (bus->faults.rs485_silent || run->len == 0) {
        return false;
    }
    run->bytes = memcpy(arrived, run->bytes, run->len);
    for (size_t i = 0; i < run->len; i++) {
        if (strikes(bus, bus->faults.rs485_corrupt_share)) {
            flip_a_bit(bus, &arrived[i], 1);
        }
    }
    for (const struct bus_tap *tap = bus->taps; tap != NULL; tap = tap->next) {
        if (tap->bytes != NULL) {
            tap->bytes(tap->context, end_ns, from_board, *run);
        }
    }
    return true;
}

/* Taps have heard the other board's bytes already, so those who care must watch the count. */
static void note_talker(struct inverter_bus *bus, const struct bench *sender, int64_t end_ns)
{
    if (sender != bus->talker && sender->now_ns < bus->talk_ends_ns && bus->n_clashes++ == 0) {
        timeline_add(sender->timeline, sender->now_ns,
                     "talks over another pack on the inverter's RS485");
    }
    if (end_ns >= bus->talk_ends_ns) {
        bus->talker = sender;
        bus->talk_ends_ns = end_ns;
    }
}

void inverter_bus_board_bytes(struct bench *sender, struct byte_run run, int64_t end_ns)
{
    uint8_t arrived[PACKSIM_UART_QUEUE];
    struct inverter_bus *bus = &sender->bank->inverter_bus;
    note_talker(bus, sender, end_ns);
    if (carry_bytes(bus, true, &run, end_ns, arrived) && bus->halts_at_bytes) {
        halt_at(sender, end_ns);
    }
}

void inverter_bus_send_bytes(struct inverter_bus *bus, struct byte_run run, int64_t now_ns)
{
    uint8_t arrived[PACKSIM_UART_QUEUE];
    if (!carry_bytes(bus, false, &run, now_ns + serial_bytes_ns(run.baud, run.len), arrived)) {
        return;
    }
    for (int i = 0; i < bus->bank->n_packs; i++) {
        struct bench *member = bus->bank->benches[i];
        struct serial_line *line = &member->uart_to_mcu[PACKSIM_UART_INVERTER];
        if (line->sender_baud != run.baud) {
            serial_open_sender(line, run.baud, member->now_ns);
        }
        serial_send(line, run.bytes, run.len, member->now_ns);
    }
}
