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

void reporter_observe(struct reporter *reporter, const struct bench *bench)
{
    for (uint32_t i = 0; i < reporter->channels->count; i++) {
        const double value = signal_read(reporter->channels->items[i].signal, bench);
        struct corner corners[2];
        const int count =
            sampler_feed(&reporter->samplers[i], (struct corner){bench->now_ns, value}, corners);
        for (int k = 0; k < count; k++) {
            const struct corner_news news = {corners[k].time_ns, i, (float)corners[k].value};
            wire_put(reporter->wire, NEWS_CORNER, &news, sizeof news, NULL, 0);
        }
        reporter->values[i] = (float)value;
    }
    traffic_watch_port(&reporter->traffic, bench);
}

void reporter_flush(struct reporter *reporter, const struct bench *bench, uint64_t n_orders,
                    bool running)
{
    const struct bench_state state = {bench->now_ns, n_orders, running, bench->pack.in,
                                      bench->strip};
    if (!bench->diverged) {
        reporter_observe(reporter, bench);
    }
    traffic_report(&reporter->traffic, bench, reporter->wire);
    wire_put(reporter->wire, NEWS_STATE, &state, sizeof state, reporter->values,
             reporter->channels->count * sizeof *reporter->values);
    wire_flush(reporter->wire);
}
