/* The host UART: one request at a time, answered once whatever it changed is in flash. */
#ifndef FIRMWARE_HOST_PORT_H
#define FIRMWARE_HOST_PORT_H

#include "firmware/host/framing/framing.h"
#include "firmware/storage/parameters/ranges.h"

struct bms;

struct protocol {
    const char *name; /* on the factory page */
    const struct framing *framing;
    const struct ranges *ranges;
    /* Fills in the reply's data and length, and returns its error. */
    uint8_t (*serve)(struct bms *bms, const struct message *request, struct message *reply);
};

extern const struct protocol seplos_v2_protocol;
extern const struct protocol seplos_v3_protocol;
extern const struct protocol pace_protocol;

enum sequel { SEQUEL_NONE, SEQUEL_SHUTDOWN, SEQUEL_RESTART };

struct host_port {
    const struct protocol *protocol; /* NULL if the board has none */
    struct line line;
    uint32_t heard_ms;
    bool deaf; /* what is in the UART came too early or during a sleep */

    uint8_t frame[FRAME_SIZE];
    size_t frame_len;
    size_t n_sent;
    uint8_t command;        /* that the frame answers */
    uint8_t operation;      /* the same, within the extension */
    bool awaits_parameters; /* it becomes an error if a save that it awaits fails */
    bool awaits_counters;

    /* Set by the maps. */
    bool silent;        /* this request gets no reply */
    enum sequel sequel; /* follows once the reply has left */
    uint32_t replied_ms;
    uint32_t history_next; /* for the makers' "next record" */
    bool switched_off;     /* the Off state of Seplos V2 */
};

void host_port_start(struct bms *bms);
/* One HAL call while the line is idle. */
void host_port_tick(struct bms *bms);

#endif
