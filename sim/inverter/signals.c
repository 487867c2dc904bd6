#include "sim/inverter/signals.h"

#include "sim/bench/bank.h"
#include "sim/inverter/peers.h"

enum { STATE_ONLINE = NAMED_READINGS, STATE_REPLIES, STATE_FAILURES };

static const struct reading_kind states[] = {
    {"online", MEASURE_SWITCH, "it has had the limits within its time-out"},
    {"replies", MEASURE_COUNT, "RS485 requests that were answered"},
    {"failures", MEASURE_COUNT, "those that were not, or garbled or refused"},
};

static double read_inverter(const struct bench *bench, int index)
{
    static const struct inverter absent;
    const struct inverter *inverter = bench->bank->inverter_bus.peers != NULL
                                          ? &bench->bank->inverter_bus.peers->inverter
                                          : &absent;
    switch (index) {
    case STATE_ONLINE:
        return inverter_is_online(inverter, bench->now_ns);
    case STATE_REPLIES:
        return (double)inverter->poller.n_replies;
    case STATE_FAILURES:
        return (double)inverter->poller.n_failures;
    default:
        return inverter_reading(inverter, (enum reading)index, bench->now_ns);
    }
}

static double read_can(const struct bench *bench, int place)
{
    const struct bus_peers *peers = bench->bank->inverter_bus.peers;
    return peers != NULL ? can_view_read(&peers->view, (size_t)place, bench->now_ns) : NAN;
}

bool inverter_signal_at(struct arena *arena, size_t place, struct signal_kind *kind)
{
    if (place >= NAMED_READINGS + LENGTH_OF(states)) {
        return false;
    }
    const struct reading_kind *row =
        place < NAMED_READINGS ? &reading_kinds[place] : &states[place - NAMED_READINGS];
    *kind = (struct signal_kind){arena_format(arena, INVERTER_PREFIX "%s", row->name),
                                 row->summary,
                                 {row->measure, 0, 0},
                                 .index = (int)place,
                                 .read = read_inverter,
                                 .is_shared = true,
                                 .to_read = {NEEDS_CAN_OR_RS485, NULL}};
    return true;
}

struct signal_kind can_signal_kind(const char *name, enum measure measure)
{
    return (struct signal_kind){name,
                                "",
                                {measure, 0, 0},
                                .read = read_can,
                                .is_shared = true,
                                .to_read = {NEEDS_CAN, NULL}};
}

static bool signal_is_on_can(struct signal signal)
{
    return signal.kind->read == read_can;
}

void can_signal_explain(struct signal signal, const struct bank *bank)
{
    if (signal.kind != NULL && signal_is_on_can(signal) && bank->inverter_bus.peers != NULL &&
        isnan(signal_read(signal, bank))) {
        struct error why = {""};
        can_view_explain(&bank->inverter_bus.peers->view, (size_t)signal.index, bank->now_ns, &why);
        timeline_add(bank->timeline, bank->now_ns, "%s: %s", signal.kind->name, why.text);
    }
}
