/* A live session, as a front end sees it. The bench and the firmware run in a child process, so
 * whatever they do, the history and the recording are safe here and no call waits for them. */
#ifndef SIM_LIVE_LIVE_H
#define SIM_LIVE_LIVE_H

#include <sys/types.h>

#include "sim/hostport/parameters.h"
#include "sim/live/child/messages.h"
#include "sim/live/history/history.h"
#include "sim/live/log.h"
#include "sim/live/setup.h"

#define LIVE_HISTORY_BYTES ((size_t)64 << 20) /* for each pack, up to LIVE_HISTORY_PACKS */
#define LIVE_HISTORY_PACKS 4
#define LIVE_MAX_WAITING   32 /* actions */

enum live_phase {
    LIVE_PLAYING, /* the scenario's own steps */
    LIVE_OPEN,    /* to the engineer's */
    LIVE_ENDED,   /* see failure */
};

struct track {
    struct history history;
    bool forced;
    /* Of a notable channel. */
    bool level;
    int64_t edge_ns;
};

struct row_state {
    enum { ROW_AHEAD, ROW_PLAYING, ROW_DONE, ROW_FAILED } state;
    int64_t began_ns, ended_ns;
};

struct active_fault {
    const struct fault_kind *kind;
    int place;
    int pack;         /* as in struct signal, but never INDEX_ALL */
    const char *text; /* its step's */
};

struct live {
    struct live_case which;
    struct arena arena;
    struct channels channels;
    struct track *tracks;   /* one for each channel */
    struct row_state *rows; /* one for each row of the outline */
    /* For each pack: the board's, with the parameters that have been written. */
    struct figures figures[BANK_MAX_PACKS];

    enum live_phase phase;
    struct bench_state state;
    struct pace pace;
    bool has_passed;      /* the scenario */
    enum verdict verdict; /* once it has ended */
    struct error failure; /* empty if it was closed */
    bool holds_board;     /* it may for some seconds after it has ended */
    struct error changed; /* as NEWS_CHANGED has it */
    struct error refusal; /* of an action, for the front end to show and clear */
    struct active_fault *faults;
    size_t n_faults;
    struct parameter_list parameters;
    int parameters_pack; /* the index of the one that they are from */
    bool reads_parameters;
    size_t n_waiting; /* actions that have not ended */

    struct recording recording;
    struct log events, bus, port;

    /* Private. */
    pid_t child;
    bool is_closing;
    uint64_t n_orders;
    int64_t action_ns;
    const struct step *action;
    struct wire wire;
};

/* It starts paused at time 0, and follows the first pack. NULL on failure. A dongle is opened at
 * the first ORDER_RUN. From then on nothing pauses it, and only a virtual one heeds the speed. */
struct live *live_start(const struct live_setup *setup, const struct library *library,
                        struct pace pace, struct error *err);
/* With a dongle, it waits until the board has been put back. */
void live_free(struct live *live);
/* Begins to put a real board back. It is done when holds_board is false. */
void live_close(struct live *live);

/* Takes in what the child has said so far. Returns whether there was anything. */
bool live_update(struct live *live);
/* While this is false, live_update() will find nothing. */
bool live_is_busy(const struct live *live);
/* Updates, or if there was nothing, waits until there is. Only while it is busy. */
void live_await_news(struct live *live);
/* Updates for as long as it is busy, which with a dongle is until it has ended or been closed. */
void live_settle(struct live *live);

void live_set_pace(struct live *live, struct pace pace);
/* ORDER_RUN, ORDER_PAUSE, ORDER_STEP or ORDER_PARAMETERS. */
void live_order(struct live *live, enum message_kind order);
/* Has one step carried out and recorded, after any that are waiting. */
bool live_act(struct live *live, const char *json, struct error *err);

/* NaN for NO_CHANNEL. */
double live_value(const struct live *live, int channel);

static inline const struct target_traits *live_traits(const struct live *live)
{
    return live_case_traits(&live->which);
}

/* The dongle has been let go with parameters that could not be put back. */
static inline bool live_has_left_changes(const struct live *live)
{
    return !live->holds_board && live->changed.text[0] != '\0';
}

/* 0 for a pack alone. */
static inline int live_n_packs(const struct live *live)
{
    return live->which.scenario->scope.n_packs;
}

/* The rest are about the pace's pack, and take names without a prefix. */
double live_named(const struct live *live, const char *name);
int live_channel(const struct live *live, const char *name);
struct channel_range live_channels(const struct live *live);
/* Its number as in struct signal. */
int live_pack(const struct live *live);

/* For the files of this folder. */
void live_hear(struct live *live, const struct message *message);
void live_end(struct live *live, int64_t time_ns, enum verdict verdict, const char *cause);

#endif
