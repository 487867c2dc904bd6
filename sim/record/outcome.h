/* What playing one case came to. It lives in memory that the case's process shares with its parent,
 * so that it survives whatever the firmware does. Its pointers lead into the scenario. */
#ifndef SIM_RECORD_OUTCOME_H
#define SIM_RECORD_OUTCOME_H

#include <signal.h>

#include "sim/bench/open_gates.h"
#include "sim/bench/target.h"
#include "sim/scenario/scenario.h"

enum verdict {
    VERDICT_UNDECIDED, /* so that all zero is never a pass */
    VERDICT_PASSED,
    VERDICT_SKIPPED,
    VERDICT_FAILED,    /* an expectation, or the firmware itself */
    VERDICT_BAD_INPUT, /* a value that could only be checked while running */
    VERDICT_BROKEN,    /* the bench */
    VERDICT_COUNT,
};

/* How long an expectation took to come true, over all the times that it was met. */
struct timing {
    uint64_t n_met;
    int64_t shortest_ns;
    int64_t longest_ns;
};

struct outcome {
    enum verdict verdict;
    bool finished;
    volatile sig_atomic_t in_firmware;
    struct error crash; /* the firmware's, in case the process does not outlive it */
    int64_t time_ns;
    const struct step *step; /* the one being played */
    int64_t step_began_ns;
    const struct formula *always; /* the one that broke, if any */
    bool parameter_failed;        /* the board refused or ignored one, and its firmware ran on */
    char cause[1024];
    char seen[1024];
    struct lateness lateness;
    bool stops_run;         /* the bench is in no state for another case */
    char left_changed[512]; /* what a real board's parameters were, until they are put back */
    uint32_t afe_warnings[AFE_WARNINGS];
    struct timeline timeline;
    struct open_gates open_gates; /* when an expectation failed */
    bool has_plots;
    char plots[1 << 20];     /* as HTML; pages that are not touched take no memory */
    struct timing timings[]; /* one for each expectation */
};

static inline size_t outcome_size(const struct scenario *scenario)
{
    return sizeof(struct outcome) + scenario->n_expectations * sizeof(struct timing);
}

#endif
