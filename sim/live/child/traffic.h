/* Notes what goes over the AFE's bus and the ports, and puts the latest of it into words. */
#ifndef SIM_LIVE_CHILD_TRAFFIC_H
#define SIM_LIVE_CHILD_TRAFFIC_H

#include "models/afe/describe/describe.h"
#include "sim/hostport/view.h"
#include "sim/live/child/can_traffic.h"
#include "sim/live/child/messages.h"

/* Between two reports. Words for every frame would cost more than the simulation. */
#define BUS_BACKLOG  256
#define PORT_BACKLOG 32

struct bus_record {
    int64_t time_ns;
    struct afe_transaction transaction;
    uint8_t sent[AFE_MAX_FRAME], received[AFE_MAX_FRAME];
};

struct port_record {
    int64_t time_ns;
    enum client_state state; /* CLIENT_WAITING for a request */
    struct host_message request, reply;
};

/* All zero at first. */
struct traffic {
    struct bus_record bus[BUS_BACKLOG];
    size_t n_bus;
    struct afe_log_context context;
    struct port_record port[PORT_BACKLOG];
    size_t n_port;
    struct can_traffic can;
    enum client_state seen_state;
    int64_t seen_sent_ns;
};

void traffic_note_bus(struct traffic *traffic, int64_t time_ns,
                      const struct afe_transaction *transaction);
/* Call whenever the host port's client may have moved on. */
void traffic_watch_port(struct traffic *traffic, const struct bench *bench);
void traffic_report(struct traffic *traffic, const struct bench *bench, struct wire *wire);

void report_line(struct wire *wire, enum message_kind kind, struct line_news news,
                 const char *text);

#endif
