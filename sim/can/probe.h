/* What a can.* name stands for in a DBC. */
#ifndef SIM_CAN_PROBE_H
#define SIM_CAN_PROBE_H

#include "sim/can/codec.h"

#define CAN_PREFIX "can."

enum probe_kind {
    PROBE_VALUE,  /* can.MESSAGE.SIGNAL */
    PROBE_LABEL,  /* can.MESSAGE.SIGNAL.LABEL */
    PROBE_AGE,    /* can.MESSAGE.age */
    PROBE_COUNT,  /* can.MESSAGE.count */
    PROBE_LENGTH, /* can.MESSAGE.length */
    PROBE_FRAMES, /* can.frames, which needs no DBC */
};

struct can_probe {
    enum probe_kind kind;
    const struct dbc_message *message;
    const struct dbc_signal *signal;
    const char *label;
    struct can_unit unit;
};

bool name_is_can(const char *name);
bool can_fail_without_dbc(const char *what, struct location at, struct error *err);

/* dbc may be NULL. The probe borrows from it and from the arena. */
bool can_probe_find(struct arena *arena, const struct dbc *dbc, const char *name,
                    struct can_probe *probe, struct location at, struct error *err);
/* The message that "can.MESSAGE" names. NULL on failure. */
const struct dbc_message *can_message_find(const struct dbc *dbc, const char *name,
                                           struct location at, struct error *err);
/* NULL, with an error, unless the message has this signal and a frame can hold it. */
const struct dbc_signal *can_signal_find(const struct dbc_message *message, const char *name,
                                         struct location at, struct error *err);
struct can_probe can_probe_of(const struct dbc_message *message, const struct dbc_signal *signal);

/* A label's text as a name: one _ for each run of other characters than letters and digits. */
const char *can_label_name(struct arena *arena, const char *text);
/* The row of the signal's value table with this text, or else this name, or else NULL. False if
 * several texts have the name. */
bool can_label_find(const struct dbc_signal *signal, const char *text,
                    const struct dbc_label **label, struct location at, struct error *err);

/* Leaves *value alone and is false if the frame says nothing about the probe, which is of a value
 * or a label. A frame that is too short for it makes it NaN. */
bool can_probe_read(const struct can_probe *probe, const struct packsim_can_frame *frame,
                    double *value);

#endif
