/* What an engineer did and which responses they picked, and the steps that say the same. */
#ifndef SIM_LIVE_RECORDING_RECORDING_H
#define SIM_LIVE_RECORDING_RECORDING_H

#include "sim/live/channels.h"

struct recorded_action {
    const char *json;
    int64_t began_ns, ended_ns;
};

/* An edge of a switch. */
struct response {
    const struct channel *channel;
    bool on;
    int64_t time_ns;
    int64_t previous_ns; /* of the same signal's edge before it; negative if there is none */
    size_t n_actions;    /* that had begun by then */
};

/* All zero is empty, and starts at time 0. */
struct recording {
    struct arena arena;
    int64_t start_ns;
    struct recorded_action *actions;
    size_t n_actions;
    struct response *expected; /* in the order of time */
    size_t n_expected;
    bool is_of_real_board;
    bool unsaved;
};

void recording_add(struct recording *recording, const char *json, int64_t time_ns);
bool recording_expects(const struct recording *recording, const struct response *response);
/* Adds the expectation, or takes it out if it is there. */
void recording_toggle(struct recording *recording, const struct response *response);

struct recorded_step {
    const char *json;
    const char *comment; /* may be NULL */
    int64_t time_ns;     /* at which it ends */
    bool is_check;
};

struct recorded_steps {
    struct recorded_step *items;
    size_t count;
};

/* A condition that holds from since_ns to at_ns. */
struct closing {
    const char *condition;
    int64_t since_ns, at_ns;
};

/* Unless closing is NULL, the steps end by expecting it. */
struct recorded_steps recording_steps(const struct recording *recording, struct arena *arena,
                                      const struct closing *closing);

#endif
