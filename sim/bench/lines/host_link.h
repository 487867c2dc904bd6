/* The bench's end of the host UART: the wire between the firmware and a host_view. */
#ifndef SIM_BENCH_LINES_HOST_LINK_H
#define SIM_BENCH_LINES_HOST_LINK_H

#include "sim/bench/bank.h"
#include "sim/hostport/view.h"

/* Hears the bytes on the host port as the bench's client sends and receives them. */
struct port_listener {
    void (*hear)(void *context, int64_t now_ns, bool from_board, const uint8_t *bytes, size_t len);
    void *context;
};

/* A set of pages has PAGE_BITs, and in a bank a PORT_BIT for each pack to ask for them. */
#define PORT_BIT(index) (1U << (HOST_PAGES + (index)))

/* The PAGE_BITs that a set has for one pack. */
static inline unsigned pages_on_port(unsigned pages, int index)
{
    const bool concerns = pages < PORT_BIT(0) ? index == 0 : (pages & PORT_BIT(index)) != 0;
    return concerns ? pages & (PORT_BIT(0) - 1) : 0;
}

/* host_view_has_asked() for every pack in the set. */
bool host_link_has_asked(const struct bank *bank, unsigned pages, int64_t from_ns);
/* The first of them for which host_view_has_failed(), or NULL. */
const struct bench *host_link_find_failed(const struct bank *bank, unsigned pages);

/* Sets the view up for the board's port, and lends it to the bench for the bms.* signals. */
void host_link_open(struct host_view *view, struct bench *bench);

/* In a bank a pack answers at host.address plus its own address. */
uint8_t host_link_address(const struct board *board, bool is_automatic, int index,
                          uint8_t switches);
/* Call when that may have changed. */
void host_link_readdress(struct host_view *view, const struct bench *bench);
/* Call when a parameter has been written to the board, since one may change its address. */
void host_link_note_parameter(struct bench *bench, const char *name, double value);

/* While this is false the line is free, and the other two need not be called. */
bool host_link_is_active(const struct host_view *view);
void host_link_run(struct host_view *view, struct bench *bench, struct port_listener listener);
int64_t host_link_due_ns(const struct host_view *view, struct bench *bench);

#endif
