/* The PC's end of the link: finds a dongle, greets it, and passes messages. */
#ifndef SIM_HARDWARE_LINK_PORT_H
#define SIM_HARDWARE_LINK_PORT_H

#include <limits.h>

#include "hil/link/messages.h"
#include "hil/serial/serial.h"
#include "sim/hardware/options.h"
#include "sim/input/error.h"

#define DONGLE_FLASH_IT "build this packsim's own with \"make dongle\", and flash it"

struct dongle_link {
    struct serial_port serial;
    char path[PATH_MAX];
    struct link_identity identity;
    int64_t patience_ns;
    bool is_lost; /* the port failed, or what came over it made no sense */
    struct link_writer writer;
    struct link_reader reader; /* holds the message last received */
    size_t n_unsent;
    size_t n_read;
    size_t n_parsed;
    uint8_t unsent[8 * LINK_MAX_FRAME];
    uint8_t read[4 * LINK_MAX_FRAME];
};

bool dongle_has_usb_identity(int vendor, int product, const char *product_name);

/* Nothing is left open after a failure. */
bool dongle_link_open(struct dongle_link *link, const struct hardware_options *options,
                      struct error *err);
void dongle_link_close(struct dongle_link *link);

/* Messages are gathered, and leave with the next flush or before the next wait. */
bool dongle_link_send(struct dongle_link *link, enum link_type type, const void *payload,
                      size_t len, struct error *err);
bool dongle_link_flush(struct dongle_link *link, struct error *err);
/* Waits for the next message. HALTED is a failure, with its cause. */
bool dongle_link_receive(struct dongle_link *link, struct error *err);
/* Passes over everything up to a message of this type, HALTED too. */
bool dongle_link_await(struct dongle_link *link, enum link_type type, struct error *err);

static inline const void *dongle_link_message(const struct dongle_link *link)
{
    return link->reader.payload;
}

#endif
