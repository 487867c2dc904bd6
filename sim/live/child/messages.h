/* What a live session and its child process say to each other, over a stream socket. */
#ifndef SIM_LIVE_CHILD_MESSAGES_H
#define SIM_LIVE_CHILD_MESSAGES_H

#include "sim/bench/bank.h"
#include "sim/run/session.h"

#define MESSAGE_MAX_BYTES (64 << 10)
#define WIRE_MAX_HELD     ((size_t)64 << 20)
#define FLAT_OUT          0.0
#define NO_ROW            (-1)

#define LEFT_CHANGED "The board's parameters may still be changed, so put back: "

enum message_kind {
    /* To the child. */
    ORDER_PACE,       /* struct pace */
    ORDER_RUN,        /* nothing */
    ORDER_PAUSE,      /* nothing */
    ORDER_STEP,       /* nothing */
    ORDER_ACT,        /* a step's JSON */
    ORDER_PARAMETERS, /* nothing: read them from the board */
    ORDER_CLOSE,      /* nothing: put a real board back as it was, and let go of it */

    /* From it. */
    NEWS_CORNER,     /* struct corner_news */
    NEWS_STATE,      /* struct bench_state, then a float for each channel */
    NEWS_STEP,       /* struct step_news, then an action's JSON as it begins, or why it failed */
    NEWS_NOTE,       /* struct line_news, then text */
    NEWS_BUS,        /* likewise */
    NEWS_PORT,       /* likewise */
    NEWS_PARAMETER,  /* struct host_parameter */
    NEWS_PARAMETERS, /* the list is whole; with a text, why it could not be read */
    NEWS_VERDICT,    /* struct verdict_news, then its cause */
    NEWS_CHANGED,    /* the old values of a real board's parameters that are not put back yet */
    MESSAGE_KINDS,
};

struct pace {
    double speed; /* simulated seconds in a real one, or FLAT_OUT */
    bool stops_at_trip;
    bool polls; /* the host port, all the time */
    int pack;   /* of a bank, the index of the one whose ports, bus and circuit are followed */
};

/* How far ORDER_STEP goes: a tenth of a second's worth. */
static inline int64_t pace_step_ns(const struct pace *pace)
{
    return pace->speed != FLAT_OUT ? to_ns(pace->speed / 10) : 600 * NS_PER_S;
}

struct corner_news {
    int64_t time_ns;
    uint32_t channel;
    float value;
};

struct fet_healths {
    enum fet_health charge, discharge;
};

struct bench_state {
    int64_t now_ns;
    uint64_t n_orders; /* that the child has taken */
    bool running;
    struct circuit_inputs circuit; /* of the pace's pack, with what is on a bank's bus */
    struct strip strip;
    struct fet_healths fets[BANK_MAX_PACKS];
    struct target_report target;
};

#define MAX_CHANNELS ((MESSAGE_MAX_BYTES - sizeof(struct bench_state)) / sizeof(float))

enum step_phase { STEP_BEGAN, STEP_ENDED, STEP_REFUSED };

struct step_news {
    int64_t time_ns;
    int32_t row; /* of the outline; NO_ROW for the engineer's action */
    enum step_phase phase;
};

enum line_tone { LINE_PLAIN, LINE_REQUEST, LINE_REPLY, LINE_TROUBLE };

struct line_news {
    int64_t time_ns;
    enum line_tone tone;
};

/* Unless the scenario has passed, the bench has stopped. Without a cause, that was ordered. */
struct verdict_news {
    int64_t time_ns;
    enum verdict verdict;
};

struct message {
    enum message_kind kind;
    const char *bytes; /* aligned for any of the structs; a NUL follows them */
    size_t len;
};

/* One end. Set fd and leave the rest zero. */
struct wire {
    int fd;
    /* While this is set, what the other end has no room for waits here, up to WIRE_MAX_HELD. */
    bool holds_back;
    char *held;
    size_t first_held, end_held;
    bool closed; /* by the other end, or for talking nonsense */
    size_t n_out;
    size_t first_in, end_in;
    char out[2 * MESSAGE_MAX_BYTES];
    _Alignas(int64_t) char in[2 * MESSAGE_MAX_BYTES];
};

/* The two parts are sent as one. It leaves at the next wire_flush(), or sooner. */
void wire_put(struct wire *wire, enum message_kind kind, const void *head, size_t head_len,
              const void *tail, size_t tail_len);
void wire_flush(struct wire *wire);
/* Never blocks. The message lasts until the next call. */
bool wire_get(struct wire *wire, struct message *message);
/* Until there may be a message, or for this long, which may be NEVER. */
void wire_wait(const struct wire *wire, int64_t longest_ns);

#endif
