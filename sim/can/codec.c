#include "sim/can/codec.h"

#include <math.h>
#include <string.h>
#include <strings.h>

bool can_is_message(const struct dbc_message *message, const struct packsim_can_frame *frame)
{
    return message->id == frame->id && message->extended == frame->extended;
}

/* A DBC numbers bits upwards within each byte. This is their number in the order of the wire. */
static int wire_bit(int bit)
{
    return bit / 8 * 8 + 7 - bit % 8;
}

int can_bytes_needed(const struct dbc_signal *signal)
{
    return ((signal->big_endian ? wire_bit(signal->start) : signal->start) + signal->length + 7) /
           8;
}

/* The DBC's number for the signal's bit of this weight. */
static int place_of(const struct dbc_signal *signal, int weight)
{
    return signal->big_endian ? wire_bit(wire_bit(signal->start) + signal->length - 1 - weight)
                              : signal->start + weight;
}

static uint64_t mask_of(const struct dbc_signal *signal)
{
    return signal->length >= 64 ? UINT64_MAX : (UINT64_C(1) << signal->length) - 1;
}

static bool is_selected(const struct dbc_message *message, const struct dbc_signal *signal,
                        const struct packsim_can_frame *frame)
{
    uint64_t value = 0;
    if (signal->selector == DBC_NO_SELECTOR) {
        return true;
    }
    if (can_read_raw(message, &message->signals[signal->selector], frame, &value) != CAN_PRESENT) {
        return false;
    }
    for (size_t i = 0; i < signal->n_ranges; i++) {
        if (value >= signal->ranges[i].low && value <= signal->ranges[i].high) {
            return true;
        }
    }
    return false;
}

enum can_presence can_read_raw(const struct dbc_message *message, const struct dbc_signal *signal,
                               const struct packsim_can_frame *frame, uint64_t *raw)
{
    if (!is_selected(message, signal, frame)) {
        return CAN_UNSELECTED;
    }
    if (can_bytes_needed(signal) > frame->len) {
        return CAN_CUT_OFF;
    }
    *raw = 0;
    for (int weight = 0; weight < signal->length; weight++) {
        const int place = place_of(signal, weight);
        *raw |= (uint64_t)(frame->data[place / 8] >> (place % 8) & 1) << weight;
    }
    if (signal->type == DBC_SIGNED && *raw > mask_of(signal) / 2) {
        *raw |= ~mask_of(signal);
    }
    return CAN_PRESENT;
}

bool can_raw_equal(const struct dbc_signal *signal, uint64_t a, uint64_t b)
{
    return ((a ^ b) & mask_of(signal)) == 0;
}

const char *can_label_of(const struct dbc_signal *signal, uint64_t raw)
{
    for (size_t i = 0; i < signal->n_labels; i++) {
        if (can_raw_equal(signal, raw, signal->labels[i].raw)) {
            return signal->labels[i].text;
        }
    }
    return NULL;
}

union single {
    uint32_t bits;
    float value;
};

union twice {
    uint64_t bits;
    double value;
};

static double number_of(const struct dbc_signal *signal, uint64_t raw)
{
    if (signal->type == DBC_FLOAT) {
        return signal->length == 32 ? (union single){(uint32_t)raw}.value
                                    : (union twice){raw}.value;
    }
    return signal->type == DBC_SIGNED ? (double)(int64_t)raw : (double)raw;
}

/* An offset of whole steps is added in steps, or 32768 * 0.1 - 3276.8 would not be 0. */
double can_value_of(const struct dbc_signal *signal, uint64_t raw)
{
    const double number = number_of(signal, raw);
    const double steps = signal->offset / signal->factor;
    const double value = fabs(steps - round(steps)) <= 1e-14 * fabs(steps)
                             ? (number + round(steps)) * signal->factor
                             : number * signal->factor + signal->offset;
    return isfinite(value) ? value : NAN;
}

bool can_raw_of(const struct dbc_signal *signal, double value, uint64_t *raw)
{
    const double number = (value - signal->offset) / signal->factor;
    if (signal->type == DBC_FLOAT) {
        const bool fits = fabs(number) < (signal->length == 32 ? 0x1p127 : INFINITY);
        *raw = !fits                  ? 0
               : signal->length == 32 ? (union single){.value = (float)number}.bits
                                      : (union twice){.value = number}.bits;
        return fits;
    }
    const double whole = round(number);
    const double beyond = ldexp(1, signal->length - (signal->type == DBC_SIGNED));
    if (!(whole < beyond && whole >= (signal->type == DBC_SIGNED ? -beyond : 0))) {
        return false;
    }
    *raw = whole < 0 ? (uint64_t)(int64_t)whole : (uint64_t)whole;
    return true;
}

void can_write_raw(const struct dbc_signal *signal, uint64_t raw, struct packsim_can_frame *frame)
{
    for (int weight = 0; weight < signal->length; weight++) {
        const int place = place_of(signal, weight);
        uint8_t *byte = &frame->data[place / 8];
        *byte = (uint8_t)((*byte & ~(1U << (place % 8))) | (raw >> weight & 1) << (place % 8));
    }
}

/* A multiplexed signal shares its bits with others, so it is sent only when it is given a value. */
struct packsim_can_frame can_start_frame(const struct dbc_message *message)
{
    struct packsim_can_frame frame = {
        .id = message->id, .extended = message->extended, .len = (uint8_t)message->len};
    for (size_t i = 0; i < message->n_signals; i++) {
        const struct dbc_signal *signal = &message->signals[i];
        uint64_t raw = signal->start_raw;
        if (signal->type == DBC_FLOAT) {
            can_raw_of(signal, (double)(int64_t)raw * signal->factor + signal->offset, &raw);
        }
        if (signal->selector == DBC_NO_SELECTOR && can_bytes_needed(signal) <= message->len) {
            can_write_raw(signal, raw, &frame);
        }
    }
    return frame;
}

/* As other authors write them. */
static const char *plain_unit(const char *unit)
{
    static const char *const spellings[][2] = {
        {"v", "V"},     {"volt", "V"},    {"volts", "V"},   {"vdc", "V"},
        {"a", "A"},     {"amp", "A"},     {"amps", "A"},    {"adc", "A"},
        {"ah", "Ah"},   {"ahr", "Ah"},    {"degc", "C"},    {"deg c", "C"},
        {"deg_c", "C"}, {"celsius", "C"}, {"percent", "%"}, {"sec", "s"}};
    for (size_t i = 0; i < LENGTH_OF(spellings); i++) {
        if (strcasecmp(unit, spellings[i][0]) == 0) {
            return spellings[i][1];
        }
    }
    return unit;
}

struct can_unit can_unit_of(const struct dbc_signal *signal)
{
    const char *symbol = plain_unit(signal->unit);
    struct quantity unit;
    if (unit_find(symbol, strlen(symbol), &unit)) {
        for (enum measure measure = MEASURE_PERCENT; measure <= MEASURE_TIME; measure++) {
            if (dimension_equal(unit.dimension, dimension_of(measure))) {
                return (struct can_unit){measure, unit.value};
            }
        }
    }
    const bool is_flag = signal->length == 1 && signal->type == DBC_UNSIGNED &&
                         signal->factor == 1 && signal->offset == 0;
    return (struct can_unit){is_flag ? MEASURE_SWITCH : MEASURE_COUNT, 1};
}
