/* A CAN database, read from a DBC file. */
#ifndef SIM_CAN_DBC_DBC_H
#define SIM_CAN_DBC_DBC_H

#include <stdint.h>

#include "sim/input/arena.h"
#include "sim/input/error.h"

#define DBC_MAX_BYTES    ((size_t)16 << 20)
#define DBC_MAX_MESSAGES 8192
#define DBC_MAX_SIGNALS  512 /* in one message */
#define DBC_NO_SELECTOR  (-1)

#define CAN_LAST_STANDARD_ID 0x7FFU
#define CAN_LAST_EXTENDED_ID 0x1FFFFFFFU

enum dbc_type { DBC_UNSIGNED, DBC_SIGNED, DBC_FLOAT };

/* A row of a value table. A negative raw value is in two's complement. */
struct dbc_label {
    uint64_t raw;
    const char *text;
};

struct dbc_range {
    uint64_t low, high;
};

struct dbc_signal {
    const char *name;
    const char *long_name; /* NULL unless an editor has cut the name short */
    struct location at;
    int start; /* the least significant bit, or with big_endian the most */
    int length;
    bool big_endian;
    enum dbc_type type;
    double factor, offset;
    const char *unit;
    uint64_t start_raw; /* what is sent when no value is given */

    bool selects;             /* it is a multiplexor */
    int selector;             /* the place of its own multiplexor in the message */
    struct dbc_range *ranges; /* the values of that one which select it */
    size_t n_ranges;

    struct dbc_label *labels;
    size_t n_labels;
};

struct dbc_message {
    const char *name;
    const char *long_name;
    struct location at;
    const char *sender;
    uint32_t id;
    bool extended;
    int len;
    int64_t cycle_ns; /* 0 if the file gives none */
    struct dbc_signal *signals;
    size_t n_signals;
};

struct dbc {
    const char *path;
    struct dbc_message *messages;
    size_t n_messages;
};

/* The database lives in the arena. NULL on failure. */
const struct dbc *dbc_load(struct arena *arena, const char *path, struct error *err);
const struct dbc *dbc_parse(struct arena *arena, const char *path, const char *utf8,
                            struct error *err);

/* NULL, with an error, for a name that is absent or stands twice. `at` is where it was written. */
const struct dbc_message *dbc_find_message(const struct dbc *dbc, const char *name,
                                           struct location at, struct error *err);
const struct dbc_signal *dbc_find_signal(const struct dbc_message *message, const char *name,
                                         struct location at, struct error *err);
/* Whether a signal goes by this name. */
bool dbc_has_signal(const struct dbc_message *message, const char *name);

#endif
