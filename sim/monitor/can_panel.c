#include "sim/monitor/can_panel.h"

#include <inttypes.h>
#include <string.h>

#include "sim/can/candump.h"
#include "sim/input/text.h"

static uint64_t rank_of(const struct packsim_can_frame *frame)
{
    return (uint64_t)frame->extended << 32 | frame->id;
}

static const struct dbc_message *message_of(const struct dbc *dbc,
                                            const struct packsim_can_frame *frame)
{
    for (size_t i = 0; i < dbc->n_messages; i++) {
        if (can_is_message(&dbc->messages[i], frame)) {
            return &dbc->messages[i];
        }
    }
    return NULL;
}

static void watch_signals(const struct can_panel *panel, struct heard_message *heard)
{
    const struct dbc_message *message = heard->message;
    heard->raws = arena_alloc(panel->arena, (message->n_signals + 1) * sizeof *heard->raws);
    for (size_t i = 0; i < message->n_signals; i++) {
        const struct can_probe probe = can_probe_of(message, &message->signals[i]);
        can_view_add(&heard->view, panel->arena, &probe, panel->timeout_ns);
    }
}

/* NULL if the id is one too many. */
static struct heard_message *row_of(struct can_panel *panel, const struct packsim_can_frame *frame)
{
    size_t place = 0;
    while (place < panel->n_heard && rank_of(&panel->heard[place].last) < rank_of(frame)) {
        place++;
    }
    if (place < panel->n_heard && rank_of(&panel->heard[place].last) == rank_of(frame)) {
        return &panel->heard[place];
    }
    struct heard_message first = {.message = message_of(panel->dbc, frame)};
    if (first.message != NULL) {
        watch_signals(panel, &first);
    } else if (panel->n_unknown == CAN_PANEL_UNKNOWN_IDS) {
        return NULL;
    }
    panel->n_unknown += first.message == NULL;
    *ARENA_APPEND(panel->arena, panel->heard, panel->n_heard) = first;
    struct heard_message *row = &panel->heard[place];
    memmove(row + 1, row, (panel->n_heard - 1 - place) * sizeof *row);
    *row = first;
    return row;
}

void can_panel_take(struct can_panel *panel, const struct packsim_can_frame *frame, int64_t now_ns)
{
    struct heard_message *heard = row_of(panel, frame);
    if (heard == NULL) {
        return;
    }
    heard->last = *frame;
    heard->last_ns = now_ns;
    heard->count++;
    can_view_take(&heard->view, frame, now_ns);
    for (size_t i = 0; i < heard->view.count; i++) {
        uint64_t raw = 0;
        if (can_read_raw(heard->message, &heard->message->signals[i], frame, &raw) == CAN_PRESENT) {
            heard->raws[i] = raw;
        }
    }
}

static double value_of(const struct heard_message *heard, size_t i, int64_t now_ns)
{
    return isnan(can_view_read(&heard->view, i, now_ns))
               ? NAN
               : can_value_of(&heard->message->signals[i], heard->raws[i]);
}

static void print_signal(FILE *out, const struct dbc_signal *signal, double value, uint64_t raw)
{
    struct arena scratch = {0};
    fprintf(out, "  %-32s %.12g", signal->name, value);
    if (signal->unit[0] != '\0') {
        fprintf(out, " %s", text_printable(&scratch, signal->unit));
    }
    for (size_t i = 0; i < signal->n_labels; i++) {
        if (can_raw_equal(signal, raw, signal->labels[i].raw)) {
            fprintf(out, " (%s)", text_printable(&scratch, signal->labels[i].text));
            break;
        }
    }
    fputc('\n', out);
    arena_free(&scratch);
}

/* Most of an alarm frame is such bits, so they are named only while they are on. */
static bool is_flag(const struct dbc_signal *signal)
{
    return can_unit_of(signal).measure == MEASURE_SWITCH && signal->n_labels == 0;
}

static void print_message(FILE *out, const struct heard_message *heard, int64_t now_ns)
{
    const struct dbc_message *message = heard->message;
    fprintf(out, "%-34s %-25s  %" PRIu64 " heard, %.1f s ago\n",
            message != NULL ? message->name : "(not in the DBC)", candump_format(&heard->last).text,
            heard->count, to_seconds(now_ns - heard->last_ns));
    for (size_t i = 0; message != NULL && i < message->n_signals; i++) {
        const struct dbc_signal *signal = &message->signals[i];
        const double value = value_of(heard, i, now_ns);
        if (!isnan(value) && !is_flag(signal)) {
            print_signal(out, signal, value, heard->raws[i]);
        } else if (!isnan(value) && value != 0) {
            fprintf(out, "  %-32s on\n", signal->name);
        }
    }
}

void can_panel_print(FILE *out, const struct can_panel *panel, int64_t now_ns)
{
    for (size_t i = 0; i < panel->n_heard; i++) {
        print_message(out, &panel->heard[i], now_ns);
    }
}

static void print_members(FILE *out, const struct heard_message *heard, int64_t now_ns)
{
    const struct dbc_message *message = heard->message;
    fprintf(out, "\"%s.%sage\":%.3f,", message->name, dbc_has_signal(message, "age") ? "_" : "",
            to_seconds(now_ns - heard->last_ns));
    for (size_t i = 0; i < message->n_signals; i++) {
        const struct dbc_signal *signal = &message->signals[i];
        const double value = value_of(heard, i, now_ns);
        if (isfinite(value) && is_flag(signal)) {
            fprintf(out, "\"%s.%s\":%s,", message->name, signal->name,
                    value != 0 ? "true" : "false");
        } else if (isfinite(value)) {
            fprintf(out, "\"%s.%s\":%.12g,", message->name, signal->name, value);
        }
    }
}

void can_panel_print_json(FILE *out, const struct can_panel *panel, int64_t now_ns)
{
    const char *separator = "";
    fputc('{', out);
    for (size_t i = 0; i < panel->n_heard; i++) {
        if (panel->heard[i].message != NULL) {
            print_members(out, &panel->heard[i], now_ns);
        }
    }
    fputs("\"unknown\":[", out);
    for (size_t i = 0; i < panel->n_heard; i++) {
        if (panel->heard[i].message == NULL) {
            fprintf(out, "%s\"%s\"", separator, candump_format(&panel->heard[i].last).text);
            separator = ",";
        }
    }
    fputs("]}\n", out);
}
