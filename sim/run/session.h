/* One case's bank, target, host port and judge, and the passing of its time. player.h plays steps
 * on it. Open it in a process of its own: firmware may leave that process in any state. */
#ifndef SIM_RUN_SESSION_H
#define SIM_RUN_SESSION_H

#include "sim/bench/lines/host_link.h"
#include "sim/hostport/channel.h"
#include "sim/run/host_ports.h"
#include "sim/run/judge.h"
#include "sim/run/target_kind.h"

/* Callbacks for whoever follows a case as it plays. Every member may be left zero. */
struct play_hooks {
    /* Called at the start and then at each *next_ns. False stops the case: as passed once its steps
     * are over, as skipped before. With this set, play_case() goes on after the last step. */
    bool (*poll)(void *context, struct bank *bank, bool host_port_is_free, int64_t *next_ns);
    void (*on_last_step)(void *context);
    void *context;
    /* Called wherever the judge looks. True brings the next poll() forward to this instant. */
    bool (*observe)(void *context, const struct bank *bank);
    /* Called before and after each step of the scenario, nested ones too. */
    void (*on_step)(void *context, const struct step *step, bool ended);
    struct timeline_listener events;
    struct afe_listener bus;
    struct port_listener host_port;
    unsigned pages; /* of the host port, to poll all the time; it may change while the case runs */
    int port; /* in a bank, the index of the pack whose bus and host port it follows; likewise */
};

#define DEFAULT_SEED       1
#define DEFAULT_LONGEST_NS (300 * NS_PER_S)

struct play_options {
    const struct target_kind *target;
    const void *target_options; /* of a type that the kind knows; may be NULL */
    const char *firmware_path;  /* for a kind that runs firmware */
    int64_t longest_ns;     /* a kind for which time is dear skips the cases that may take longer */
    const char *trace_path; /* may be NULL, as may the paths of the logs */
    const char *bus_log_path;
    const char *can_log_path;
    uint64_t seed;
    bool draws_plots;
    bool refuses_time_0;            /* a case that judges a response before the firmware has run */
    int64_t step_ns;                /* as in struct bench_start */
    const struct play_hooks *hooks; /* may be NULL */
};

struct session {
    struct arena arena;
    const struct scenario *scenario;
    struct outcome *outcome;
    const struct play_hooks *hooks;
    int64_t poll_due_ns;
    bool steps_are_over; /* the judge has stopped looking */
    struct judge judge;
    struct plots *plots; /* NULL without them */
    struct trace *trace; /* NULL without one, as is each log */
    struct bus_log *bus_log;
    struct can_log *can_log;
    const struct target_kind *kind;
    struct target *target; /* NULL if it could not be opened */
    struct session_port ports[BANK_MAX_PACKS];
    int n_ports;
    struct host_view host; /* of the first pack */
    struct bank *bank;
};

/* outcome has outcome_size() zeroed bytes. It and the arguments are borrowed. A session that cannot
 * start has its verdict in outcome at once, and must still be closed. */
struct session *session_open(const struct scenario *scenario, const struct play_options *options,
                             struct outcome *outcome);
/* A case that nothing has ended has passed by now. */
void session_close(struct session *session);

/* False once the case has a verdict. */
bool session_is_playing(struct session *session);

/* Runs to until_ns, or to an earlier instant at which the judge, the host port or a hook has
 * something to do. pages are polled beside theirs. */
void session_advance(struct session *session, int64_t until_ns, unsigned pages);
void session_run_until(struct session *session, int64_t until_ns);
/* Runs until each of these pages has been asked for anew. */
void session_read_afresh(struct session *session, unsigned pages);

/* Requests over this channel let the case's time pass while they wait for their replies. */
struct host_channel session_channel(struct session *session);
/* The same to the pack of a bank with this index. */
struct host_channel session_channel_to(struct session *session, int index);

#endif
