/* The scenarios that measure one rule. Each is one boot of the board. */
#ifndef SIM_VERIFY_PROBE_H
#define SIM_VERIFY_PROBE_H

#include "sim/verify/rivals.h"
#include "sim/verify/search.h"
#include "sim/verify/sheet.h"
#include "sim/verify/trial/trial.h"

struct probe {
    struct rig *rig;
    struct arena *arena;
    struct stimulus stimulus;
    struct clearance clearance;
    double stair;        /* in the rule's unit */
    struct reasons *why; /* the sheet's */

    /* Set when a function below returns false: what the rule's open figures come to, and why. */
    enum row_verdict verdict;
    const char *trouble;
};

/* A step past the trip point, and the way back. */
struct cycle {
    int stair;
    double wait_s;
    double release_dwell_s;
    double retry_wait_s; /* 0 for a rule without a retry */
    double stays_open_s; /* how long the trip must hold with its cause still there */

    /* NaN if it did not come. */
    double delay_s;
    double retry_s;

    double way_back_s; /* the most that had passed on the release's staircase when it let go */
};

double probe_trip_level(const struct probe *probe, double stair);
double probe_release_level(const struct probe *probe, double stair);

/* Goes on to the next staircase of the release search, if that has one. */
bool probe_cycle(struct probe *probe, struct cycle *cycle, struct search *release);
/* Trips the rule and waits on the stair "holds" for way_back_s. If it has held, the board must
 * come back into service on the stair "releases". */
bool probe_hold(struct probe *probe, const struct cycle *cycle, int holds, int releases,
                bool *has_held);
/* Plays the trip search to its end. */
bool probe_trip(struct probe *probe, struct search *trip, double dwell_s);

#endif
