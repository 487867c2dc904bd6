/* The host protocols, each described by tables: what to ask, and where the values are in the reply.
 */
#ifndef SIM_HOSTPORT_PROTOCOL_H
#define SIM_HOSTPORT_PROTOCOL_H

#include "sim/hostport/status.h"
#include "sim/hostport/wire/coding.h"
#include "sim/input/error.h"

struct board;
struct host_channel;

/* count fields in a row take neighbouring words, or rising bits of one byte. 0 ends a list. */
struct slot {
    int field;
    int count;
    size_t offset;
    struct coding coding;
};

/* Slots whose offsets count from this one. NULL slots end a list. */
struct layout {
    const struct slot *slots;
    size_t offset;
};

/* One request for status. */
struct host_page {
    struct host_message request;
    const struct layout *layout;
    /* Brings a reply into the shape that the layout describes. May be NULL. */
    bool (*reshape)(struct host_message *reply);
};

/* Names and units are those of the factory page. A NULL name ends a list. */
struct parameter_slot {
    const char *name;
    size_t offset;
    struct coding coding;
};

struct parameter_block {
    struct host_message read;
    size_t size;
    /* The request that stores bytes first to end of a changed copy of the block. */
    struct host_message (*write)(const struct host_message *block, size_t first, size_t end);
    const struct parameter_slot *slots;
};

/* A maker's number for an inverter protocol. A NULL parameter ends a list. */
struct selection {
    const char *parameter;
    const char *choice;
    uint8_t number;
};

struct selector {
    struct host_message ask;
    int (*read)(const struct host_message *reply); /* negative if it names no number */
    struct host_message (*write)(uint8_t number);
    const struct selection *selections;
};

enum host_action {
    ACTION_HOLD_CHARGE,
    ACTION_FREE_CHARGE,
    ACTION_HOLD_DISCHARGE,
    ACTION_FREE_DISCHARGE,
    ACTION_SHUT_DOWN,
    ACTION_RESTART,
    ACTION_RESTORE_DEFAULTS,
    ACTION_ERASE_HISTORY,
    HOST_ACTIONS,
};

struct host_record {
    int64_t clock_s; /* since 1970 in the board's own time zone; negative if it is no date */
    struct host_status status;
};

/* Start a walk through the history with all zero. */
struct history_cursor {
    uint32_t next;
    bool was_last;
    bool ended; /* the call that set this gave no record */
};

/* NULL is what a protocol cannot do. */
struct host_services {
    bool (*read_clock)(struct host_channel *channel, int64_t *clock_s, struct error *err);
    bool (*set_clock)(struct host_channel *channel, int64_t clock_s, struct error *err);
    bool (*next_record)(struct host_channel *channel, struct history_cursor *cursor,
                        struct host_record *record, struct error *err);
    bool (*act)(struct host_channel *channel, enum host_action action, struct error *err);
};

#define HOST_MAKER_PAGES    3
#define HOST_EXTENSION_PAGE HOST_MAKER_PAGES
#define HOST_PAGES          (HOST_MAKER_PAGES + 1)
#define HOST_BLOCKS         2

struct host_protocol {
    const char *name;
    const char *summary;
    const struct framing *framing;
    int64_t timeout_ns;
    int attempts;   /* enough for 1.5 s, which outlasts a board's start */
    int64_t gap_ns; /* between a reply and the next request */
    const struct host_page *pages[HOST_MAKER_PAGES];   /* NULL past the last */
    const struct parameter_block *blocks[HOST_BLOCKS]; /* likewise */
    const struct selector *selector;                   /* NULL if none is known */
    struct host_services services;
};

/* NULL ends the list. */
extern const struct host_protocol *const host_protocols[];

struct host_port {
    const struct host_protocol *protocol; /* NULL on a board without a host port */
    uint32_t baud;
    uint8_t address;
    bool extended; /* it also speaks the reference firmware's extension */
    int n_cells;
    int n_ntcs; /* on the cells */
    int64_t timeout_ns;
};

struct host_port host_port_of(const struct board *board);
/* The same, but false, with an error, for a board without a port that we can speak to. */
bool host_port_require(const struct board *board, struct host_port *port, struct location at,
                       struct error *err);

#endif
