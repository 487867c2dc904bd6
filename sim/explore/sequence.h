/* A sequence of events on one board. Every event lasts a fixed time, so each one's instant is known
 * before the sequence is played. */
#ifndef SIM_EXPLORE_SEQUENCE_H
#define SIM_EXPLORE_SEQUENCE_H

#include "sim/verify/trial/script.h"

#define SEQUENCE_MAX_EVENTS 24

/* What the rules must know of an event. */
enum effect {
    EFFECT_CHARGER = 1 << 0,  /* connects one */
    EFFECT_LOAD = 1 << 1,     /* connects one, or a short */
    EFFECT_OVERLOAD = 1 << 2, /* may trip a current rule */
    EFFECT_RESTART = 1 << 3,  /* of the MCU */
    EFFECT_BUTTON = 1 << 4,
    EFFECT_SWITCH = 1 << 5,
    EFFECT_LOW = 1 << 6,     /* may take a cell or the pack to its lower limit */
    EFFECT_HIGH = 1 << 7,    /* or to its upper one */
    EFFECT_EXTREME = 1 << 8, /* may give the second-level trip a cause */
    EFFECT_FAULT = 1 << 9,   /* the sequence's fault begins */
    EFFECT_MEND = 1 << 10,   /* and ends */
    EFFECT_LOCK = 1 << 11,   /* trips its aim until that locks */
    EFFECT_WRAP = 1 << 12,   /* the MCU's clocks wrap */
};

struct sequence_event {
    const char *step; /* NULL for one that only lets time pass */
    double lasts_s;   /* that the step itself takes */
    double outage_s;  /* that a restart keeps the MCU away */
    double wait_s;    /* until the next event */
    unsigned effects;
    const struct limit *aim; /* the rule that it is meant to provoke; may be NULL */
};

/* What a fault takes away from the board. */
enum handicap {
    HANDICAP_NONE,
    HANDICAP_STUCK_FET,
    HANDICAP_CURRENT_SENSOR,
    HANDICAP_NTC,
    HANDICAP_SENSE_WIRE,
    HANDICAP_DEAD_AFE,
    HANDICAP_NOISY_BUS,
};

struct single_fault {
    const char *kind; /* as scenarios name it; NULL if the sequence has none */
    enum handicap handicap;
    enum paths stuck;
    enum watched blinded; /* by a failed NTC */
    double offset_a;
    double gain_error;
};

struct sequence {
    const struct limits *limits;
    double soc;
    double temperature_c;
    struct single_fault fault;
    struct sequence_event events[SEQUENCE_MAX_EVENTS];
    size_t n_events;
    bool recovers; /* it ends by taking every cause away */
};

/* From one instant to another. */
struct span {
    double from_s;
    double to_s;
};

/* When an event begins; with n_events, when the last is over. */
double sequence_time_s(const struct sequence *sequence, size_t index);
/* The first event from `from` on with any of these effects; n_events if there is none. */
size_t sequence_find(const struct sequence *sequence, size_t from, unsigned effects);
bool sequence_has(const struct sequence *sequence, unsigned effects);
/* False if no fault is injected. */
bool sequence_fault_span(const struct sequence *sequence, struct span *span);

#endif
