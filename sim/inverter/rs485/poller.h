/* Asks a protocol's queries in turn, for ever. */
#ifndef SIM_INVERTER_RS485_POLLER_H
#define SIM_INVERTER_RS485_POLLER_H

#include "sim/bench/lines/inverter_bus.h"
#include "sim/inverter/rs485/protocol.h"

#define POLL_PATIENCE_NS (200 * NS_PER_MS) /* of silence where a reply should be */
#define POLL_GAP_NS      (120 * NS_PER_MS) /* before the next request */

struct poller {
    const struct rs485_protocol *protocol;
    const struct rs485_query *query;
    uint8_t address;
    uint32_t baud;
    bool is_waiting;
    int64_t due_ns;
    int64_t heard_ns; /* when the last of these bytes arrives */
    uint8_t heard[HOST_MAX_FRAME];
    size_t n_heard;
    uint64_t n_clashes; /* the bus's count when it asked; one more spoils the reply */
    uint64_t n_replies;
    uint64_t n_failures;
};

void poller_start(struct poller *poller, const struct rs485_protocol *protocol, uint8_t address,
                  uint32_t baud, int64_t now_ns);
/* Takes bytes that a board has begun to send. */
void poller_hear(struct poller *poller, struct byte_run run, int64_t end_ns);
/* Call at due_ns. True if a reply has filled the readings. */
bool poller_run(struct poller *poller, struct inverter_bus *bus, int64_t now_ns,
                struct readings *readings);

#endif
