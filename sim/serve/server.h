/* Holds a bench to the wall clock, and joins its serial ports to pseudo-terminals. */
#ifndef SIM_SERVE_SERVER_H
#define SIM_SERVE_SERVER_H

#include <signal.h>

#include "hil/serial/pty.h"
#include "sim/bench/bench.h"

/* Set the first three members and leave the rest zero. */
struct server {
    double speed;        /* simulated seconds in a real one */
    int64_t duration_ns; /* of simulated time */
    const volatile sig_atomic_t *interrupted;

    struct pty ptys[BENCH_UARTS]; /* those with a link are open */
    int64_t wall_origin_ns;
    int64_t bench_origin_ns;
};

bool server_open_pty(struct server *server, enum packsim_uart uart, const char *link,
                     struct error *err);
void server_close(struct server *server);

/* The attend() of a struct audience. */
bool server_attend(void *context, struct bench *bench, bool host_port_is_free, int64_t *next_ns);

#endif
