/* DBC files, with each signal put into a frame and taken out again; and frames as text. */
#include <string.h>

#include "sim/can/candump.h"
#include "sim/can/probe.h"
#include "tests/fuzz/support/fuzz.h"

static void try_signal(struct arena *arena, const struct dbc *dbc,
                       const struct dbc_message *message, const struct dbc_signal *signal)
{
    const uint64_t pattern = UINT64_C(0x9E3779B97F4A7C15);
    struct error err;
    struct can_probe probe;
    struct packsim_can_frame frame = can_start_frame(message);
    uint64_t raw = 0;
    double value = 0;
    if (!can_probe_find(arena, dbc, arena_format(arena, "can.%s.%s", message->name, signal->name),
                        &probe, (struct location){0}, &err) ||
        probe.signal != signal) {
        return;
    }
    can_write_raw(signal, pattern, &frame);
    if (can_read_raw(message, signal, &frame, &raw) == CAN_PRESENT) {
        require(can_raw_equal(signal, raw, pattern));
        can_raw_of(signal, can_value_of(signal, raw), &raw);
    }
    can_probe_read(&probe, &frame, &value);
    for (size_t i = 0; i < signal->n_labels; i++) {
        can_label_name(arena, signal->labels[i].text);
    }
}

static void try_frame_text(const char *text)
{
    struct error err;
    struct packsim_can_frame frame;
    struct packsim_can_frame again;
    if (candump_parse(text, &frame, (struct location){0}, &err)) {
        require(candump_parse(candump_format(&frame).text, &again, (struct location){0}, &err));
        require(again.id == frame.id && again.len == frame.len);
        require(memcmp(again.data, frame.data, frame.len) == 0);
    }
}

void fuzz(struct input *in)
{
    struct arena arena = {0};
    struct error err;
    const struct dbc *dbc = dbc_load(&arena, input_as_file(in), &err);
    for (size_t i = 0; dbc != NULL && i < dbc->n_messages; i++) {
        const struct dbc_message *message = &dbc->messages[i];
        for (size_t j = 0; message->len <= CAN_MAX_LEN && j < message->n_signals; j++) {
            try_signal(&arena, dbc, message, &message->signals[j]);
        }
    }
    try_frame_text(arena_strndup(&arena, (const char *)in->bytes, in->len));
    arena_free(&arena);
}
