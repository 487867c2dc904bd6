#include "sim/live/channels.h"

#include <stdio.h>
#include <string.h>

#include "sim/bench/afe_signals.h"
#include "sim/bench/reported.h"
#include "sim/hostport/pages.h"

/* Lights blink, the buzzer beeps, the alert and the bleed switches chatter, and these reports only
 * repeat a pin or the current. */
static const char *const chatty[] = {"led",        "pin.buzzer",  "pin.alert",
                                     "balance",    "bms.fet",     "bms.mode",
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

static int truth_of(const struct channels *channels, const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(truths); i++) {
        if (strcmp(name, truths[i][0]) == 0) {
            return channel_find(channels, truths[i][1]);
        }
    }
    return channel_find(channels, name + strlen(REPORTED_PREFIX));
}

static struct signal_name name_of(struct signal signal)
{
    if (signal.index >= 0) {
        return signal_name(signal);
    }
    struct signal_name name;
    const char *pattern = signal.kind->name;
    const int n = (int)strcspn(pattern, "N");
    snprintf(name.text, sizeof name.text, "%.*s%s%s", n, pattern,
             signal.index == INDEX_MAX ? "max" : "min", pattern + n + 1);
    return name;
}

static void add(struct channels *channels, struct arena *arena, struct signal signal)
{
    const enum measure measure = signal.kind->range.measure;
    struct channel channel = {
        .name = name_of(signal),
        .signal = signal,
        .measure = measure,
        .reported = signal_is_reported(signal),
        .notable = measure == MEASURE_SWITCH && signal.kind->set == NULL,
    };
    channel.held = channel.reported || measure == MEASURE_SWITCH || measure == MEASURE_COUNT;
    channel.truth = channel.reported ? truth_of(channels, channel.name.text) : NO_CHANNEL;
    for (size_t i = 0; i < LENGTH_OF(chatty); i++) {
        channel.notable = channel.notable && !name_is_within(channel.name.text, chatty[i]);
    }
    *ARENA_APPEND(arena, channels->items, channels->count) = channel;
}

struct channels channels_of(const struct board *board, struct arena *arena)
{
    struct channels channels = {0};
    for (const struct signal_kind *kind = signal_kinds; kind->name != NULL; kind++) {
        if (kind->place == PLACE_CELL) {
            add(&channels, arena, signal_of(kind, INDEX_MAX));
            add(&channels, arena, signal_of(kind, INDEX_MIN));
        }
        for (int place = -1;
             kind->range.measure != MEASURE_TIME && place_next(kind->place, board, &place);) {
            add(&channels, arena, signal_of(kind, kind->place == PLACE_NONE ? kind->pin : place));
        }
    }
    for (const struct signal_kind *kind = afe_signal_kinds; kind->name != NULL; kind++) {
        add(&channels, arena, signal_of(kind, 0));
    }
    const struct host_port port = host_port_of(board);
    for (int field = 0; field < HOST_FIELDS && port.protocol != NULL; field++) {
        if (host_page_of(&port, field) != NO_PAGE && host_port_has_place(&port, field)) {
            add(&channels, arena, reported_signal(field));
        }
    }
    return channels;
}
