#include "sim/live/child/can_traffic.h"

#include "sim/can/candump.h"
#include "sim/can/codec.h"

static void hear(void *context, int64_t end_ns, bool from_board,
                 const struct packsim_can_frame *frame)
{
    struct can_traffic *traffic = context;
    traffic->records[traffic->count++ % CAN_BACKLOG] =
        (struct can_record){end_ns, from_board, *frame};
}

void can_traffic_listen(struct can_traffic *traffic, struct inverter_bus *bus,
                        const struct dbc *dbc)
{
    traffic->dbc = dbc;
    traffic->tap = (struct bus_tap){.frame = hear, .context = traffic};
    inverter_bus_tap(bus, &traffic->tap);
}

static void append_signals(const struct dbc_message *message, const struct packsim_can_frame *frame,
                           struct error *line)
{
    const char *separator = ": ";
    for (const struct dbc_signal *signal = message->signals;
         signal < message->signals + message->n_signals; signal++) {
        const struct can_unit unit = can_unit_of(signal);
        uint64_t raw = 0;
        if (can_read_raw(message, signal, frame, &raw) != CAN_PRESENT ||
            (unit.measure == MEASURE_SWITCH && raw == 0)) {
            continue;
        }
        const char *label = can_label_of(signal, raw);
        const struct quantity_text value =
            quantity_format(can_value_of(signal, raw) * unit.size, dimension_of(unit.measure));
        error_append(line, "%s%s %s", separator, signal->name, label != NULL ? label : value.text);
        separator = ", ";
    }
}

void can_traffic_describe(const struct can_traffic *traffic, const struct can_record *record,
                          struct error *line)
{
    error_append(line, "CAN %s", candump_format(&record->frame).text);
    for (size_t i = 0; traffic->dbc != NULL && i < traffic->dbc->n_messages; i++) {
        const struct dbc_message *message = &traffic->dbc->messages[i];
        if (can_is_message(message, &record->frame)) {
            error_append(line, "  %s", message->name);
            append_signals(message, &record->frame, line);
        }
    }
}
