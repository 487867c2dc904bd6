/* A session's ends of the host ports: one for each pack. */
#ifndef SIM_RUN_HOST_PORTS_H
#define SIM_RUN_HOST_PORTS_H

#include "sim/bench/bank.h"
#include "sim/bench/lines/host_link.h"

struct session;

struct session_port {
    struct session *session;
    struct bench *bench;
    struct host_view *view;
    bool is_in_use; /* during the target's present run */
};

void host_ports_open(struct session *session);

/* Before a run of the target: sets what each port polls, and returns when one needs attention. */
int64_t host_ports_prepare(struct session *session, unsigned pages);
/* After it. True if any port was in use. */
bool host_ports_run(struct session *session);

#endif
