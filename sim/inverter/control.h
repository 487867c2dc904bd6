/* The inverter's power stage: what it wants, held to the limits that have taken effect. */
#ifndef SIM_INVERTER_CONTROL_H
#define SIM_INVERTER_CONTROL_H

#include <stdbool.h>
#include <stddef.h>

#include "sim/input/clock.h"

#define CONTROL_PERIOD_NS (100 * NS_PER_MS)
#define CONTROL_BACKLOG   64

struct bank;

struct demand {
    bool is_given; /* else that side of the terminals is left to the charger and load steps */
    bool is_power;
    double value; /* A or W */
};

struct wishes {
    struct demand charge;
    struct demand discharge;
    double charge_v; /* infinite leaves it to the battery */
};

struct limits {
    double charge_a;
    double discharge_a;
    double charge_v; /* infinite if the battery gives none */
    double discharge_v;
};

/* All zero wants nothing and may do nothing. */
struct control {
    struct wishes wishes;
    struct limits limits;
    struct pending_limits {
        struct limits limits;
        int64_t due_ns;
    } pending[CONTROL_BACKLOG];
    size_t n_pending;
    bool is_cut_off; /* by the discharge voltage limit */
    int64_t tick_ns;
};

void control_wish(struct control *control, struct wishes wishes, int64_t now_ns);
/* Turns off what it drives. Follow with bank_apply(). */
void control_let_go(struct control *control, struct bank *bank);

/* These limits take effect at due_ns, unless they are no news. */
void control_tell(struct control *control, struct limits limits, int64_t due_ns);
/* Both currents go to 0 at once. */
void control_stop(struct control *control, int64_t now_ns);

/* True if it has changed the charger or the load. */
bool control_run(struct control *control, struct bank *bank);
int64_t control_due_ns(const struct control *control);

#endif
