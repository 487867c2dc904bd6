/* Reads the step that sends a CAN frame. */
#include <string.h>

#include "sim/can/candump.h"
#include "sim/scenario/steps/steps.h"

#define SHORTEST_PERIOD_S 1e-3

static bool read_raw(const struct step_reader *reader, const struct dbc_signal *signal,
                     const struct json *source, uint64_t *raw)
{
    const struct can_unit unit = can_unit_of(signal);
    const bool is_word =
        source->type == JSON_STRING && strspn(source->string, "+-.0123456789 ") == 0;
    const struct dbc_label *label = NULL;
    if (is_word && !can_label_find(signal, source->string, &label, source->at, reader->err)) {
        return false;
    }
    if (label != NULL) {
        *raw = label->raw;
        return true;
    }
    const struct formula *formula = formula_parse(reader->scope, source, reader->err);
    if (formula == NULL) {
        return false;
    }
    const struct expr *root = formula->root;
    if (root->op != OP_CONSTANT) {
        return fail_at(
            reader->err, source->at,
            "%s must be known before the run; use numbers and spec.* figures, not signals",
            signal->name);
    }
    return (expr_is_bare_zero(root) ||
            range_check_dimension((struct range){.measure = unit.measure}, root->dimension,
                                  signal->name, source->at, reader->err)) &&
           (can_raw_of(signal, root->value / unit.size, raw) ||
            fail_at(reader->err, source->at,
                    "%s does not fit in the %d bits of %s; use a value that its factor and offset "
                    "can give",
                    quantity_format(root->value, root->dimension).text, signal->length,
                    signal->name));
}

static bool write_signals(const struct step_reader *reader, const struct dbc_message *message,
                          const struct json *values, struct packsim_can_frame *frame)
{
    uint64_t raw = 0;
    JSON_FOR_EACH (value, values) {
        const struct dbc_signal *signal =
            can_signal_find(message, value->key, value->key_at, reader->err);
        if (signal == NULL || !read_raw(reader, signal, value, &raw)) {
            return false;
        }
        can_write_raw(signal, raw, frame);
    }
    JSON_FOR_EACH (value, values) {
        const struct dbc_signal *signal =
            can_signal_find(message, value->key, value->key_at, reader->err);
        const enum can_presence presence = can_read_raw(message, signal, frame, &raw);
        if (presence == CAN_UNSELECTED) {
            return fail_at(reader->err, value->key_at,
                           "%s is not in this frame; give %s the value that selects it",
                           signal->name, message->signals[signal->selector].name);
        }
        if (presence == CAN_CUT_OFF) {
            return fail_at(reader->err, value->key_at,
                           "%s lies outside the %d bytes of %s; correct the DBC file", signal->name,
                           message->len, message->name);
        }
    }
    return true;
}

/* A board that skips this step need not have the message. */
static bool read_message(const struct step_reader *reader, const struct json *values,
                         struct packsim_can_frame *frame)
{
    const struct json *name = reader->verb;
    if (values != NULL && !json_check_type(values, JSON_OBJECT, reader->err)) {
        return false;
    }
    if (reader->scope->lenient) {
        return true;
    }
    const struct dbc_message *message =
        can_message_find(scope_dbc(reader->scope), name->string, name->at, reader->err);
    if (message == NULL) {
        return false;
    }
    if (message->len > CAN_MAX_LEN) {
        return fail_at(
            reader->err, name->at,
            "%s has %d bytes, and the bench carries classic frames of up to %d; send another",
            message->name, message->len, CAN_MAX_LEN);
    }
    *frame = can_start_frame(message);
    return values == NULL || write_signals(reader, message, values, frame);
}

bool step_read_send(const struct step_reader *reader)
{
    const struct json *what = reader->verb;
    const struct json *values = json_get(reader->object, "with");
    if (!json_check_type(what, JSON_STRING, reader->err)) {
        return false;
    }
    if (strcmp(what->string, "off") == 0) {
        return reader->object->count == 1 ||
               fail_at(reader->err, what->at,
                       "\"off\" ends every repeated frame and takes no other key; remove them");
    }
    struct packsim_can_frame *frame = arena_alloc(reader->scope->arena, sizeof *frame);
    reader->step->frame = frame;
    if (!step_read_duration(reader, "every", SHORTEST_PERIOD_S, &reader->step->period_ns)) {
        return false;
    }
    if (name_is_can(what->string)) {
        return read_message(reader, values, frame);
    }
    if (!candump_parse(what->string, frame, what->at, reader->err)) {
        error_append(reader->err, "; or name a message of the DBC, as in \"can.keep_alive\"");
        return false;
    }
    return values == NULL ||
           fail_at(reader->err, values->key_at,
                   "\"with\" needs a message of the DBC, as in \"send\": \"can.keep_alive\"");
}
