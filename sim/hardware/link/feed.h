/* Keeps a dongle supplied with the bench's values, and checks that they arrive in time. Times here
 * are the bench's. */
#ifndef SIM_HARDWARE_LINK_FEED_H
#define SIM_HARDWARE_LINK_FEED_H

#include "sim/hardware/link/port.h"
#include "sim/hardware/link/remote_afe.h"
#include "sim/hardware/link/sets.h"
#include "sim/hardware/link/stride.h"
#include "sim/hardware/options.h"

/* How much may be sent ahead at once: from the first set to the last, and their number. */
#define FEED_AHEAD_NS   (100 * NS_PER_MS)
#define FEED_AHEAD_SETS 24
#define FEED_STAMPS     1024
/* Before each case: half for the board to stop, and half to hear that it has. */
#define FEED_HOLD_NS (2 * LINK_HUSH_NS)

struct feed {
    struct dongle_link link;
    struct remote_afe *remote; /* in the bank's arena, being part of its state */
    const struct bench *bench;
    const struct hardware_options *options;
    bool lock_step;
    struct stride stride; /* used in lock-step alone */
    int64_t origin_ns;    /* the bench's time 0 on the dongle's clock */
    int64_t clock_ns;     /* as last reported */
    int64_t granted_ns;   /* the furthest that it has been let run in lock-step */

    uint32_t n_sets;
    int64_t stamps_ns[FEED_STAMPS]; /* of the latest sets */
    int64_t ahead_until_ns;         /* the last set that was sent ahead; -1 before any */
    int64_t promised_ns;            /* the first, until it is known to have come in time */
    uint32_t n_queries;
    uint32_t n_answers;
    uint32_t receipt; /* the answer that says so */
    int64_t query_due_ns;
};

/* The link is open. Configures the dongle, holds the board in reset, and lets it go at time 0. */
bool feed_start(struct feed *feed, struct bench *bench, const struct pin_map *map,
                const struct hardware_options *options, uint32_t link_options, struct error *err);

/* Call for each clock message as it comes. False if the values have not kept up with it. */
bool feed_check(struct feed *feed, const struct link_clock *clock, struct error *err);
/* Call when the bench has caught up with a clock message. In lock-step it lets the clock go. */
bool feed_answer(struct feed *feed, struct error *err);

/* The earliest time for which a set can still be sent ahead. */
int64_t feed_ready_ns(const struct feed *feed);
/* Sends the bench's state for its own time, which has yet to come. */
bool feed_send_ahead(struct feed *feed, struct error *err);
/* Call after the last of them. */
bool feed_promise(struct feed *feed, int64_t first_ns, struct error *err);

#endif
