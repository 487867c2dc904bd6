/* The inverter's side of its protocols: replies over RS485, and frames of each shipped DBC. */
#include <math.h>

#include "sim/can/probe.h"
#include "sim/inverter/rs485/protocol.h"
#include "tests/fuzz/support/play.h"
#include "tests/fuzz/wires/replies.h"

static void try_rs485(struct input *in, const struct rs485_protocol *protocol)
{
    for (const struct rs485_query *query = protocol->queries; query->code != 0; query++) {
        uint8_t request[HOST_MAX_FRAME];
        struct readings readings;
        rs485_request(protocol->address, query, request);
        const struct frame reply = take_reply(in, protocol->address, request);
        const bool ok = rs485_decode(protocol->address, query, reply.bytes, reply.len, &readings);
        for (int i = 0; ok && i < READINGS; i++) {
            require(!isinf(readings.of[i]));
        }
    }
}

static const struct dbc *take_dbc(struct input *in)
{
    static struct arena arena;
    static const struct dbc **loaded;
    static size_t count;
    struct error err;
    if (count == 0) {
        const struct path_list ids = library_ids(&tree_library, &arena, "dbc");
        for (size_t i = 0; i < ids.count; i++) {
            const struct dbc *dbc =
                board_find_dbc(&tree_library, &arena, ids.paths[i], (struct location){0}, &err);
            *ARENA_APPEND(&arena, loaded, count) = dbc;
        }
    }
    require(count > 0);
    return loaded[take_byte(in) % count];
}

static void try_can(struct input *in)
{
    const struct dbc *dbc = take_dbc(in);
    const struct dbc_message *message = &dbc->messages[take_byte(in) % dbc->n_messages];
    struct packsim_can_frame frame = can_start_frame(message);
    frame.len = take_byte(in) % (CAN_MAX_LEN + 1);
    take_bytes(in, frame.data, frame.len);
    for (size_t i = 0; i < message->n_signals; i++) {
        const struct can_probe probe = can_probe_of(message, &message->signals[i]);
        double value = NAN;
        can_probe_read(&probe, &frame, &value);
        require(frame.len >= can_bytes_needed(probe.signal) || isnan(value));
    }
}

void fuzz(struct input *in)
{
    uint8_t choice = take_byte(in) % 16;
    const struct rs485_protocol *const *protocol = rs485_protocols;
    for (; *protocol != NULL && choice > 0; choice--) {
        protocol++;
    }
    if (*protocol != NULL) {
        try_rs485(in, *protocol);
    } else {
        try_can(in);
    }
}
