/* A kind of target: a way of putting a BMS on the bench. Commands and sessions ask it what it can
 * do, and never which kind it is. Every operation but open() may be NULL: it then succeeds, or does
 * nothing. */
#ifndef SIM_RUN_TARGET_KIND_H
#define SIM_RUN_TARGET_KIND_H

#include <stdio.h>

#include "sim/bench/target.h"
#include "sim/scenario/plan.h"

struct play_options;
struct session;

struct target_traits {
    bool runs_firmware; /* from play_options.firmware_path, inside the case's process */
    bool is_real_time;  /* its time cannot be paused, slowed or hurried */
    bool keeps_state;   /* it is one real board: it takes a case at a time, and must be put back */
    bool drives_adc;    /* the MCU's own analog inputs follow the model */
    int64_t action_gap_ns; /* the least time between actions that are not known ahead */
};

struct target_report {
    struct lateness lateness;
    bool is_silent; /* the board has yet to show any sign of life */
    bool sets_pace; /* its own clock keeps the case to real time */
};

struct target_kind {
    const char *name;
    struct target_traits traits;

    /* Both are false for bad input. The options are checked once, and the board for each case. */
    bool (*check_options)(const struct play_options *options, struct error *err);
    bool (*check_board)(const struct board *board, struct error *err);
    /* Before a run: gives the cases that it cannot play their skip_reason, and may tell the user
     * what to expect. False for bad input. */
    bool (*plan)(const struct play_options *options, struct plan *plan, FILE *out,
                 struct error *err);
    /* False, with the reason, if the case must be skipped. It is then not opened. */
    bool (*can_play)(const struct play_options *options, const struct scenario *scenario,
                     struct error *why);
    /* What else bars a scenario's only step from being added to a case that is playing. */
    bool (*can_add)(const struct play_options *options, const struct scenario *alone,
                    struct error *why);
    bool (*can_see)(const struct play_options *options, const struct board *board,
                    struct signal signal);

    /* Either NULL with the error, or a target that must be closed. It may give the session its
     * verdict, and so may its close(). */
    struct target *(*open)(struct session *session, const struct play_options *options,
                           struct error *err);
    /* Before each step that has no body; is_extra if it is not the scenario's. It may let time
     * pass. False if the step must not be played. */
    bool (*before_step)(struct target *target, const struct step *step, bool is_extra,
                        struct error *err);
    /* At each instant at which the judge looks, just before it. It may end the case. */
    void (*observe)(struct target *target);
    /* Ends the case as an error if what it has seen so far cannot be trusted. */
    void (*review)(struct target *target);
    struct target_report (*report)(const struct target *target);
    /* Ends a process in which a case was played, for a target that has more to do than _exit(). */
    void (*exit)(const struct play_options *options, int status);
};

/* These call the operations of options->target, or stand in for those that it lacks. */
bool target_check_options(const struct play_options *options, struct error *err);
bool target_check_board(const struct play_options *options, const struct board *board,
                        struct error *err);
bool target_plan(const struct play_options *options, struct plan *plan, FILE *out,
                 struct error *err);
bool target_can_play(const struct play_options *options, const struct scenario *scenario,
                     struct error *why);
bool target_can_add(const struct play_options *options, const struct scenario *alone,
                    struct error *why);
bool target_can_see(const struct play_options *options, const struct board *board,
                    struct signal signal);
__attribute__((noreturn)) void target_exit(const struct play_options *options, int status);

/* The same for a session's target, which may have failed to open. */
bool target_before_step(struct session *session, const struct step *step, bool is_extra,
                        struct error *err);
void target_review(struct session *session);
struct target_report target_report(const struct session *session);

#endif
