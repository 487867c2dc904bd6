/* Status by the page: which request brings a field, and what its reply says. */
#ifndef SIM_HOSTPORT_PAGES_H
#define SIM_HOSTPORT_PAGES_H

#include "sim/hostport/protocol.h"

#define NO_PAGE (-1)

/* The maker's page wherever one has the field, so that a maker's own board answers too. */
int host_page_of(const struct host_port *port, int field);
/* False for a cell or a cell's NTC past the board's last. */
bool host_port_has_place(const struct host_port *port, int field);
bool host_page_exists(const struct host_port *port, int page);

struct host_message host_page_request(const struct host_port *port, int page);
/* Fills in the page's fields and leaves the others unknown. False if the reply is malformed. */
bool host_page_decode(const struct host_port *port, int page, const struct host_message *reply,
                      struct host_status *status);

/* The same for any layout, such as a history record's. */
bool host_layout_decode(const struct host_port *port, const struct layout *layout,
                        const uint8_t *bytes, size_t len, struct host_status *status);
void host_status_forget(struct host_status *status);

#endif
