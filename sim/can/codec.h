/* Takes a DBC's signals out of frames, and puts them in. */
#ifndef SIM_CAN_CODEC_H
#define SIM_CAN_CODEC_H

#include "packsim.h"
#include "sim/can/dbc/dbc.h"
#include "sim/input/units.h"

#define CAN_MAX_LEN 8

enum can_presence {
    CAN_PRESENT,
    CAN_CUT_OFF,    /* the frame ends before the signal does */
    CAN_UNSELECTED, /* the frame does not show a multiplexor's value that selects it */
};

bool can_is_message(const struct dbc_message *message, const struct packsim_can_frame *frame);
/* The bytes that a frame needs to hold the signal. */
int can_bytes_needed(const struct dbc_signal *signal);

/* A signed signal's raw value is extended to 64 bits. */
enum can_presence can_read_raw(const struct dbc_message *message, const struct dbc_signal *signal,
                               const struct packsim_can_frame *frame, uint64_t *raw);
/* Whether two raw values have the same bits in the signal. */
bool can_raw_equal(const struct dbc_signal *signal, uint64_t a, uint64_t b);
/* From the value table; NULL if it is not there. */
const char *can_label_of(const struct dbc_signal *signal, uint64_t raw);
/* In the signal's own unit. NaN for a float that is not finite. */
double can_value_of(const struct dbc_signal *signal, uint64_t raw);
/* The nearest raw value. False if the signal cannot hold it. */
bool can_raw_of(const struct dbc_signal *signal, double value, uint64_t *raw);

/* The signal must lie within CAN_MAX_LEN bytes. */
void can_write_raw(const struct dbc_signal *signal, uint64_t raw, struct packsim_can_frame *frame);
/* A frame in which each signal has its start value. The message must fit one. */
struct packsim_can_frame can_start_frame(const struct dbc_message *message);

struct can_unit {
    enum measure measure;
    double size; /* of the signal's unit, in that measure */
};

/* A bit without a unit is on or off. A unit that scenarios lack gives a plain number. */
struct can_unit can_unit_of(const struct dbc_signal *signal);

#endif
