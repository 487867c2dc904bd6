/* Chooses an inverter protocol with a maker's own command, which has numbers of its own. */
#ifndef SIM_HOSTPORT_SELECTOR_H
#define SIM_HOSTPORT_SELECTOR_H

#include "sim/hostport/channel.h"

/* Whether the parameter goes this way. The extension is preferred, as it knows every protocol. */
bool selector_serves(const struct host_port *port, const char *name);

/* The rest is for a parameter that does. This is NULL, with the reason, if the maker lacks value.
 */
const struct selection *selector_find(const struct host_port *port, const char *name, double value,
                                      struct location at, struct error *err);
bool selector_get(struct host_channel *channel, const char *name, double *value, struct error *err);
bool selector_set(struct host_channel *channel, const char *name, double value, struct error *err);

#endif
