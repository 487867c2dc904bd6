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
static struct bus_peers *peers_of(struct bench *bench)
{
    struct inverter_bus *bus = bench->bus;
    if (bus->peers == NULL) {
        bus->peers = arena_alloc(&bench->arena, sizeof *bus->peers);
        bus->peers->tap = (struct bus_tap){hear_frame, hear_bytes, bus->peers, NULL};
        bus->halts_at_frames = bus->halts_at_bytes = true;
        inverter_bus_tap(bus, &bus->peers->tap);
    }
    return bus->peers;
}

void peers_watch(struct bench *bench, const struct can_probe *probe)
{
    can_view_add(&peers_of(bench)->view, &bench->arena, probe,
                 to_ns(figures_value(&bench->board->figures, "can.timeout")));
}

void peers_send(struct bench *bench, const struct packsim_can_frame *frame, int64_t period_ns)
{
    struct can_sender *sender = &peers_of(bench)->sender;
    if (frame == NULL) {
        *sender = (struct can_sender){0};
        return;
    }
    inverter_bus_send_frame(bench->bus, frame, bench->now_ns);
    if (period_ns > 0) {
        can_sender_add(sender, &bench->arena,
                       (struct can_repeat){*frame, period_ns, bench->now_ns + period_ns});
    }
}

void peers_set_inverter(struct bench *bench, const struct inverter_settings *settings)
{
    struct inverter *inverter = &peers_of(bench)->inverter;
    inverter_set(inverter, settings, bench);
    inverter_run(inverter, bench);
}

void peers_yield_charger(struct bench *bench)
{
    if (bench->bus->peers != NULL) {
        bench->bus->peers->inverter.control.wishes.charge.is_given = false;
    }
}

void peers_yield_load(struct bench *bench)
{
    if (bench->bus->peers != NULL) {
        bench->bus->peers->inverter.control.wishes.discharge.is_given = false;
    }
}

static void show(const struct bench *bench)
{
    if (bench->observer.observe != NULL) {
        bench->observer.observe(bench->observer.context, bench);
    }
}

void peers_run(struct bench *bench)
{
    struct bus_peers *peers = bench->bus->peers;
    if (peers_due_ns(bench) > bench->now_ns) {
        return;
    }
    while (peers->count > 0 && peers->queue[peers->first].arrival_ns <= bench->now_ns) {
        const struct can_delivery delivery = peers->queue[peers->first];
        peers->first = (peers->first + 1) % PEERS_QUEUE;
        peers->count--;
        can_view_take(&peers->view, &delivery.frame, delivery.arrival_ns);
        inverter_take_frame(&peers->inverter, &delivery.frame, delivery.arrival_ns);
        show(bench);
    }
    can_sender_run(&peers->sender, bench->bus, bench->now_ns);
    if (inverter_run(&peers->inverter, bench)) {
        bench_apply(bench);
    } else {
        show(bench);
    }
}

int64_t peers_due_ns(const struct bench *bench)
{
    const struct bus_peers *peers = bench->bus->peers;
    const int64_t frame_ns = peers->count > 0 ? peers->queue[peers->first].arrival_ns : NEVER;
    return later(bench->now_ns, earlier(frame_ns, earlier(can_sender_due_ns(&peers->sender),
                                                          inverter_due_ns(&peers->inverter))));
}
