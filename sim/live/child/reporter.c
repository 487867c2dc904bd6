#include "sim/live/child/reporter.h"

void reporter_init(struct reporter *reporter, struct arena *arena, const struct channels *channels,
                   struct wire *wire)
{
    reporter->wire = wire;
    reporter->channels = channels;
    reporter->samplers = arena_alloc(arena, channels->count * sizeof *reporter->samplers);
    reporter->values = arena_alloc(arena, channels->count * sizeof *reporter->values);
    for (size_t i = 0; i < channels->count; i++) {
        reporter->samplers[i].held = channels->items[i].held;
        reporter->samplers[i].tolerance = sampler_tolerance(channels->items[i].measure);
    }
}

void reporter_observe(struct reporter *reporter, const struct bank *bank)
{
    const size_t count_due =
        bank->is_quiet ? reporter->channels->n_shared : reporter->channels->count;
    for (uint32_t i = 0; i < count_due; i++) {
        const struct channel *channel = &reporter->channels->items[i];
        const double value = channel->is_unwired ? NAN : signal_read(channel->signal, bank);
        struct corner corners[2];
        const int count =
            sampler_feed(&reporter->samplers[i], (struct corner){bank->now_ns, value}, corners);
        for (int k = 0; k < count; k++) {
            const struct corner_news news = {corners[k].time_ns, i, (float)corners[k].value};
            wire_put(reporter->wire, NEWS_CORNER, &news, sizeof news, NULL, 0);
        }
        reporter->values[i] = (float)value;
    }
    traffic_watch_port(&reporter->traffic, bank->benches[reporter->pack]);
}

static struct circuit_inputs circuit_of(const struct bench *own)
{
    const struct circuit_inputs *bus = own->bank->outside;
    struct circuit_inputs in = own->pack.in;
    in.charger_v = bus->charger_v;
    in.charger_a = bus->charger_a;
    in.load_kind = bus->load_kind;
    in.load_value = bus->load_value;
    in.load_f = bus->load_f;
    in.short_siemens = bus->short_siemens;
    return in;
}

void reporter_flush(struct reporter *reporter, const struct bank *bank, int pack, uint64_t n_orders,
                    bool running)
{
    const struct bench *own = bank->benches[pack];
    struct bench_state state = {bank->now_ns, n_orders, running, circuit_of(own),
                                .strip = own->strip};
    if (reporter->session != NULL) {
        state.target = target_report(reporter->session);
    }
    for (int i = 0; i < bank->n_packs; i++) {
        const struct circuit_inputs *in = &bank->benches[i]->pack.in;
        state.fets[i] = (struct fet_healths){in->charge_fet, in->discharge_fet};
    }
    if (!bank->diverged) {
        reporter_observe(reporter, bank);
    }
    traffic_report(&reporter->traffic, bank->benches[reporter->pack], reporter->wire);
    wire_put(reporter->wire, NEWS_STATE, &state, sizeof state, reporter->values,
             reporter->channels->count * sizeof *reporter->values);
    wire_flush(reporter->wire);
}
