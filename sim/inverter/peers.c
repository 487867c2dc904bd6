#include "sim/inverter/peers.h"

static void hear_frame(void *context, int64_t end_ns, bool from_board,
                       const struct packsim_can_frame *frame)
{
    struct bus_peers *peers = context;
    if (from_board && peers->count < PEERS_QUEUE) {
        peers->queue[(peers->first + peers->count++) % PEERS_QUEUE] =
            (struct can_delivery){*frame, end_ns};
    }
}

static void hear_bytes(void *context, int64_t end_ns, bool from_board, struct byte_run run)
{
    struct bus_peers *peers = context;
    if (from_board) {
        poller_hear(&peers->inverter.poller, run, end_ns);
    }
}

/* They come into being at the first call. Until then they cost nothing. */
static struct bus_peers *peers_of(struct bank *bank)
{
    struct inverter_bus *bus = &bank->inverter_bus;
    if (bus->peers == NULL) {
        bus->peers = arena_alloc(&bank->arena, sizeof *bus->peers);
        bus->peers->tap = (struct bus_tap){hear_frame, hear_bytes, bus->peers, NULL};
        bus->halts_at_frames = bus->halts_at_bytes = true;
        inverter_bus_tap(bus, &bus->peers->tap);
    }
    return bus->peers;
}

void peers_watch(struct bank *bank, const struct can_probe *probe)
{
    can_view_add(&peers_of(bank)->view, &bank->arena, probe,
                 to_ns(figures_value(&bank->board->figures, "can.timeout")));
}

void peers_send(struct bank *bank, const struct packsim_can_frame *frame, int64_t period_ns)
{
    struct can_sender *sender = &peers_of(bank)->sender;
    if (frame == NULL) {
        *sender = (struct can_sender){0};
        return;
    }
    inverter_bus_send_frame(&bank->inverter_bus, frame, bank->now_ns);
    if (period_ns > 0) {
        can_sender_add(sender, &bank->arena,
                       (struct can_repeat){*frame, period_ns, bank->now_ns + period_ns});
    }
}

void peers_set_inverter(struct bank *bank, const struct inverter_settings *settings)
{
    struct inverter *inverter = &peers_of(bank)->inverter;
    inverter_set(inverter, settings, bank);
    inverter_run(inverter, bank);
}

void peers_yield_charger(struct bank *bank)
{
    if (bank->inverter_bus.peers != NULL) {
        bank->inverter_bus.peers->inverter.control.wishes.charge.is_given = false;
    }
}

void peers_yield_load(struct bank *bank)
{
    if (bank->inverter_bus.peers != NULL) {
        bank->inverter_bus.peers->inverter.control.wishes.discharge.is_given = false;
    }
}

static void show(const struct bank *bank)
{
    if (bank->observer.observe != NULL) {
        bank->observer.observe(bank->observer.context, bank);
    }
}

void peers_run(struct bank *bank)
{
    struct bus_peers *peers = bank->inverter_bus.peers;
    if (peers_due_ns(bank) > bank->now_ns) {
        return;
    }
    while (peers->count > 0 && peers->queue[peers->first].arrival_ns <= bank->now_ns) {
        const struct can_delivery delivery = peers->queue[peers->first];
        peers->first = (peers->first + 1) % PEERS_QUEUE;
        peers->count--;
        can_view_take(&peers->view, &delivery.frame, delivery.arrival_ns);
        inverter_take_frame(&peers->inverter, &delivery.frame, delivery.arrival_ns);
        show(bank);
    }
    can_sender_run(&peers->sender, &bank->inverter_bus, bank->now_ns);
    if (inverter_run(&peers->inverter, bank)) {
        bank_apply(bank);
    } else {
        show(bank);
    }
}

int64_t peers_due_ns(const struct bank *bank)
{
    const struct bus_peers *peers = bank->inverter_bus.peers;
    const int64_t frame_ns = peers->count > 0 ? peers->queue[peers->first].arrival_ns : NEVER;
    return later(bank->now_ns, earlier(frame_ns, earlier(can_sender_due_ns(&peers->sender),
                                                         inverter_due_ns(&peers->inverter))));
}
