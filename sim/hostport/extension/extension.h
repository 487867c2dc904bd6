/* The reference firmware's extension, which docs/host-port.md defines, on top of any framing. */
#ifndef SIM_HOSTPORT_EXTENSION_EXTENSION_H
#define SIM_HOSTPORT_EXTENSION_EXTENSION_H

#include "sim/hostport/channel.h"

#define EXTENSION_MAX_BYTES 240

enum extension_operation {
    EXTENSION_INFO = 0x01,
    EXTENSION_STATUS = 0x02,
    EXTENSION_HISTORY = 0x03,
    EXTENSION_CLOCK = 0x04,
    EXTENSION_CONTROL = 0x05,
    EXTENSION_LIST = 0x10,
    EXTENSION_GET = 0x11,
    EXTENSION_SET = 0x12,
    EXTENSION_BEGIN = 0x20,
    EXTENSION_DATA = 0x21,
    EXTENSION_FINISH = 0x22,
};

enum extension_status {
    EXTENSION_NO_ANSWER = -1,
    EXTENSION_DONE = 0x00,
    EXTENSION_NO_SUCH = 0x03,
    EXTENSION_REFUSED = 0x04,
    EXTENSION_OUT_OF_SEQUENCE = 0x05,
    EXTENSION_BUSY = 0x07,
};

extern const struct host_page extension_page;
extern const struct host_services extension_services;

/* A call's code is its operation, and its data the arguments. */
struct host_message extension_wrap(const struct host_port *port, const struct host_message *call);

/* Any status but EXTENSION_DONE comes with an error, and so do fewer than min_len bytes. */
enum extension_status extension_call(struct host_channel *channel, const struct host_message *call,
                                     size_t min_len, struct host_message *results,
                                     struct error *err);

#endif
