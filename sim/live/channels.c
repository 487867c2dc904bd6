#include "sim/live/channels.h"

#include <string.h>

#include "sim/bench/signals/afe_signals.h"
#include "sim/bench/signals/bank_signals.h"
#include "sim/bench/signals/reported.h"
#include "sim/hostport/pages.h"

/* The bleed switches chatter, and these reports only repeat a pin or the current. */
static const char *const chatty[] = {"balance",    "bms.fet",     "bms.mode",
                                     "bms.heater", "bms.balance", "bms.charger"};

/* Where the two names differ by more than the prefix. */
static const char *const truths[][2] = {
    {"bms.voltage", "pack.voltage"},
    {"bms.current", "pack.current"},
    {"bms.soc", "pack.soc"},
    {"bms.heater", "pin.heater"},
    {"bms.capacity.full", "cell.min.capacity"},
};

int channel_find(const struct channels *channels, const char *name)
{
    for (size_t i = 0; i < channels->count; i++) {
        if (strcmp(channels->items[i].name.text, name) == 0) {
            return (int)i;
        }
    }
    return NO_CHANNEL;
}

static int find_within(const struct channels *channels, size_t first, size_t end, const char *name)
{
    for (size_t i = first; i < end; i++) {
        if (strcmp(channel_own_name(&channels->items[i]), name) == 0) {
            return (int)i;
        }
    }
    return NO_CHANNEL;
}

int channel_find_on(const struct channels *channels, int index, const char *name)
{
    const struct channel_range own = channels_of_pack(channels, index);
    const int shared = find_within(channels, 0, channels->n_shared, name);
    return shared != NO_CHANNEL ? shared : find_within(channels, own.first, own.end, name);
}

/* Adds the channels of one pack, numbered as in struct signal. */
struct builder {
    struct channels channels;
    struct arena *arena;
    const struct board *board;
    int pack;
    size_t first;
};

static int truth_of(const struct builder *builder, const char *name)
{
    const char *truth = name + strlen(REPORTED_PREFIX);
    for (size_t i = 0; i < LENGTH_OF(truths); i++) {
        truth = strcmp(name, truths[i][0]) == 0 ? truths[i][1] : truth;
    }
    return find_within(&builder->channels, builder->first, builder->channels.count, truth);
}

static void add(struct builder *builder, struct signal signal)
{
    const enum measure measure = signal.kind->range.measure;
    signal.board = builder->board;
    const struct board_pin *pin = signal_pin(signal);
    const struct signal_name own = signal_name(signal);
    signal.pack = builder->pack;
    struct channel channel = {
        .name = signal_name(signal),
        .signal = signal,
        .measure = measure,
        .reported = signal_is_reported(signal),
        .notable = measure == MEASURE_SWITCH && signal.kind->set == NULL &&
                   (pin == NULL || !pin_chatters(pin)),
    };
    channel.prefix_len = strlen(channel.name.text) - strlen(own.text);
    channel.held = channel.reported || measure == MEASURE_SWITCH || measure == MEASURE_COUNT;
    channel.truth = channel.reported ? truth_of(builder, own.text) : NO_CHANNEL;
    for (size_t i = 0; i < LENGTH_OF(chatty); i++) {
        channel.notable = channel.notable && !name_is_within(own.text, chatty[i]);
    }
    *ARENA_APPEND(builder->arena, builder->channels.items, builder->channels.count) = channel;
}

static void add_kinds(struct builder *builder, const struct signal_kind *kinds, bool shared)
{
    FOR_EACH_SIGNAL (signal, kinds, builder->board) {
        const struct signal_kind *kind = signal.kind;
        if (kind->place == PLACE_CELL) {
            add(builder, signal_of(kind, INDEX_MAX));
            add(builder, signal_of(kind, INDEX_MIN));
        }
        for (int place = -1;
             kind->is_shared == shared && place_next(kind->place, builder->board, &place);) {
            add(builder, signal_of(kind, kind->place == PLACE_NONE ? signal.index : place));
        }
    }
}

static void add_pack(struct builder *builder, int pack)
{
    builder->pack = pack;
    builder->first = builder->channels.count;
    add_kinds(builder, signal_kinds, false);
    add_kinds(builder, afe_signal_kinds, false);
    if (pack > 0) {
        add_kinds(builder, bank_signal_kinds, false);
    }
    const struct host_port port = host_port_of(builder->board);
    for (int field = 0; field < HOST_FIELDS && port.protocol != NULL; field++) {
        if (host_page_of(&port, field) != NO_PAGE && host_port_has_place(&port, field)) {
            add(builder, reported_signal(field));
        }
    }
    builder->channels.n_per_pack = builder->channels.count - builder->first;
}

struct channels channels_of(const struct board *board, int n_packs, struct arena *arena)
{
    struct builder builder = {.arena = arena, .board = board};
    if (n_packs > 0) {
        add_kinds(&builder, bank_signal_kinds, true);
    }
    builder.channels.n_shared = builder.channels.count;
    for (int pack = n_packs > 0; pack <= n_packs; pack++) {
        add_pack(&builder, pack);
    }
    return builder.channels;
}
