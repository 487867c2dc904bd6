/* Holds a bench to the wall clock, and joins its ports to the world outside. */
#ifndef SIM_SERVE_SERVER_H
#define SIM_SERVE_SERVER_H

#include <signal.h>

#include "sim/serve/can_relay.h"
#include "sim/serve/rs485_relay.h"

/* Set the first three members and leave the rest zero. */
struct server {
    double speed;        /* simulated seconds in a real one */
    int64_t duration_ns; /* of simulated time */
    const volatile sig_atomic_t *interrupted;

    int pack;        /* of a bank, the index of the one whose host port is served */
    struct pty host; /* a terminal with a link is open */
    struct rs485_relay rs485;
    struct can_relay can;
    bool has_checked_ports;
    int64_t wall_origin_ns;
    int64_t bench_origin_ns;
};

/* Any link may be NULL. Close the server whatever this returns. */
bool server_open_links(struct server *server, const char *host, const char *inverter,
                       const char *slcan, struct error *err);
void server_close(struct server *server);

/* The poll() of a struct play_hooks. */
bool server_poll(void *context, struct bank *bank, bool host_port_is_free, int64_t *next_ns);

#endif
