/* The bench's end of the host UART: the wire between the firmware and a host_view. */
#ifndef SIM_BENCH_HOST_LINK_H
#define SIM_BENCH_HOST_LINK_H

#include "sim/bench/bench.h"
#include "sim/hostport/view.h"

/* Hears the bytes on the host port as the bench's client sends and receives them. */
struct port_listener {
    void (*hear)(void *context, int64_t now_ns, bool from_board, const uint8_t *bytes, size_t len);
    void *context;
};

/* Sets the view up for the board's port, and lends it to the bench for the bms.* signals. */
void host_link_open(struct host_view *view, struct bench *bench);

/* While this is false the line is free, and the other two need not be called. */
bool host_link_is_active(const struct host_view *view);
void host_link_run(struct host_view *view, struct bench *bench, struct port_listener listener);
int64_t host_link_due_ns(const struct host_view *view, struct bench *bench);

#endif
