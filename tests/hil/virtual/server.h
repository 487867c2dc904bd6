/* A virtual dongle and its board behind two pseudo-terminals. */
#ifndef TESTS_HIL_VIRTUAL_SERVER_H
#define TESTS_HIL_VIRTUAL_SERVER_H

#include <stdint.h>

#include "sim/input/error.h"

enum mishap {
    MISHAP_NONE,
    MISHAP_UNPLUGGED,
    MISHAP_UNDERRUN,
    MISHAP_STALL,       /* the dongle's clock runs on while nothing crosses USB */
    MISHAP_STRAY_FRAME, /* the SLCAN adapter passes on a frame that the board did not send */
    MISHAP_TORN_FRAME,  /* the SLCAN adapter sends a part of a line */
};

struct virtual_setup {
    const char *dongle_link;
    const char *host_link;
    const char *can; /* an interface; these three may be NULL */
    const char *slcan_link;
    const char *inverter_link;
    const char *board;
    const char *firmware;
    /* It passes for a real dongle, whose clock runs by itself. So that a busy machine changes
     * nothing, that clock waits for the PC's answer to each of its messages. */
    bool free_running;
    bool keeps_flash;
    enum mishap mishap;
    int mishap_case;   /* from 1 */
    int64_t mishap_ns; /* on the dongle's clock */
    int64_t stall_ns;
};

/* Returns only on failure, or when it is unplugged. The dongle's link appears last. */
bool virtual_dongle_serve(const struct virtual_setup *setup, struct error *err);

#endif
