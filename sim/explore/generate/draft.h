/* A sequence while it is being drawn, and the dice that draw it. */
#ifndef SIM_EXPLORE_GENERATE_DRAFT_H
#define SIM_EXPLORE_GENERATE_DRAFT_H

#include "models/random.h"
#include "sim/explore/sequence.h"

struct draft {
    struct sequence *sequence;
    const struct limits *limits;
    struct arena *arena;
    struct rng rng;
    const struct limit *focus; /* the protection that most events circle; may be NULL */
    int cell;                  /* whose voltage and temperature they move, from 1; 0 for all */
    bool is_shorted;
    bool switch_is_open;
};

/* Never draw twice in one expression: compilers differ in the order of its parts. */
bool draft_chance(struct draft *draft, double share);
int draft_index(struct draft *draft, size_t count);
/* Rounded to three digits. */
double draft_between(struct draft *draft, double low, double high);
/* A protection for which wanted is true; NULL if there is none. */
const struct limit *draft_limit(struct draft *draft, bool (*wanted)(const struct limit *limit));

/* Adds an event, for which there must be room. A NULL format gives it no step. */
__attribute__((format(printf, 3, 4))) struct sequence_event *
draft_add(struct draft *draft, unsigned effects, const char *format, ...);

/* Each adds one event, or none where the board lacks the part. */
void draw_current(struct draft *draft, enum paths path);
void draw_level(struct draft *draft, const struct limit *limit);
void draw_short(struct draft *draft);
void draw_restart(struct draft *draft);
void draw_button(struct draft *draft);
void draw_switch(struct draft *draft);
/* The first call injects the sequence's single fault, and later ones mend it. */
void draw_fault(struct draft *draft);

#endif
