/* The fast loop: follows the shunt voltage along a link_path, between the PC's sets. */
#ifndef HIL_DONGLE_CORE_LOOP_H
#define HIL_DONGLE_CORE_LOOP_H

#include "hil/link/messages.h"

enum loop_phase {
    LOOP_SETTLED,
    LOOP_RISING,    /* the inductance holds the current back */
    LOOP_FOLLOWING, /* only the capacitor still moves */
};

struct loop_point {
    int64_t at_ns;
    int32_t shunt_uv;
    int32_t drive_uv;
    enum loop_phase phase;
};

/* Zeroed, it rests at 0 V. */
struct loop {
    struct loop_point point; /* the last step that lies in the past */
    struct loop_point ahead; /* a later one, if loop_due_ns() has worked one out */
    int32_t settled_nv;
    int32_t settled_uv;
    uint32_t decay_ns;
    bool decay_is_slow;
    uint32_t rise_step_ns;
    int32_t rise_gain; /* both are for one such step, with 15 fraction bits */
    int32_t half_decay_gain;
};

/* The current carries on from where it is. So does the capacitor, with keep_drive. */
void loop_enter(struct loop *loop, const struct link_path *path, bool keep_drive, int64_t now_ns);
int32_t loop_shunt_nv(struct loop *loop, int64_t now_ns);

/* When to look again: as the voltage leaves low_nv..high_nv or settles, and maybe before. */
int64_t loop_due_ns(struct loop *loop, int32_t low_nv, int32_t high_nv, int64_t now_ns);

static inline bool loop_is_settled(const struct loop *loop)
{
    return loop->point.phase == LOOP_SETTLED;
}

#endif
