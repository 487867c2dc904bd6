/* The extension's parameters by name. */
#ifndef SIM_HOSTPORT_EXTENSION_NAMED_H
#define SIM_HOSTPORT_EXTENSION_NAMED_H

#include "sim/hostport/parameters.h"

bool extension_get(struct host_channel *channel, const char *name, double *value,
                   struct error *err);
bool extension_list(struct host_channel *channel, struct arena *arena, struct parameter_list *list,
                    struct error *err);
enum write_result extension_set(struct host_channel *channel, struct parameter_list list,
                                struct error *err);

#endif
