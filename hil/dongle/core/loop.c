/* With x the shunt voltage and d the drive: x' = (d - x) / rise, d' = (settled - x) / decay.
 * Leapfrog steps, straight lines between them, and 32-bit arithmetic for a Cortex-M0+. */
#include "hil/dongle/core/loop.h"

#include "models/afe/integer.h"

#define ONE              32768
#define STEPS_PER_TAU    8
#define FOLLOW_GAIN      3850 /* 1 - exp(-1 / 8) */
#define LEAST_TAU_NS     1000U
#define SLOW_DECAY       32U /* times the rise */
#define LOOK_AHEAD_STEPS 16
#define LIMIT_UV         (1 << 27) /* so that no sum overflows */
#define NV_PER_UV        1000
#define OVERSHOOT_UV     2 /* aims past a level by more than the rounding */

static int32_t scale(int32_t value, int32_t gain)
{
    return (value >> 15) * gain + (((value & (ONE - 1)) * gain + ONE / 2) >> 15);
}

/* part <= whole, and whole > 0. */
static int32_t ratio(uint32_t part, uint32_t whole)
{
    for (; part >= 4U * ONE; part >>= 1) {
        whole >>= 1;
    }
    return (int32_t)(part * ONE / whole);
}

static int32_t limited(int32_t value_uv)
{
    return afe_max(afe_min(value_uv, LIMIT_UV), -LIMIT_UV);
}

static bool is_near(int32_t value_uv, int32_t target_uv)
{
    return afe_abs(value_uv - target_uv) <= 2 * STEPS_PER_TAU + (afe_abs(target_uv) >> 9);
}

static enum loop_phase phase_of(const struct loop *loop, const struct loop_point *point)
{
    const bool caught_up =
        point->phase == LOOP_FOLLOWING || is_near(point->shunt_uv, point->drive_uv);
    if (caught_up && is_near(point->drive_uv, loop->settled_uv)) {
        return LOOP_SETTLED;
    }
    return caught_up && loop->decay_is_slow ? LOOP_FOLLOWING : point->phase;
}

static struct loop_point next_point(const struct loop *loop, const struct loop_point *from)
{
    struct loop_point to = *from;
    if (from->phase == LOOP_FOLLOWING) {
        to.at_ns += loop->decay_ns / STEPS_PER_TAU;
        to.drive_uv += scale(loop->settled_uv - to.drive_uv, FOLLOW_GAIN);
        to.shunt_uv = to.drive_uv;
    } else {
        to.at_ns += loop->rise_step_ns;
        to.drive_uv += scale(loop->settled_uv - to.shunt_uv, loop->half_decay_gain);
        to.shunt_uv += scale(to.drive_uv - to.shunt_uv, loop->rise_gain);
        to.drive_uv += scale(loop->settled_uv - to.shunt_uv, loop->half_decay_gain);
    }
    to.shunt_uv = limited(to.shunt_uv);
    to.drive_uv = limited(to.drive_uv);
    to.phase = phase_of(loop, &to);
    return to;
}

/* Moves the last step to now_ns itself, in the copy that it returns. */
static struct loop_point point_at(struct loop *loop, int64_t now_ns)
{
    while (!loop_is_settled(loop)) {
        const struct loop_point next = next_point(loop, &loop->point);
        if (next.at_ns > now_ns) {
            struct loop_point point = loop->point;
            const int32_t share =
                ratio((uint32_t)(now_ns - point.at_ns), (uint32_t)(next.at_ns - point.at_ns));
            point.shunt_uv += scale(next.shunt_uv - point.shunt_uv, share);
            point.drive_uv += scale(next.drive_uv - point.drive_uv, share);
            point.at_ns = now_ns;
            return point;
        }
        loop->point = next;
    }
    return (struct loop_point){now_ns, loop->settled_uv, loop->settled_uv, LOOP_SETTLED};
}

/* A circuit that rings needs steps that are short beside its period too. */
static void choose_rise_step(struct loop *loop, uint32_t rise_ns)
{
    uint32_t step_ns = rise_ns / STEPS_PER_TAU;
    for (uint32_t bound_ns = rise_ns; loop->decay_ns != 0 && bound_ns > loop->decay_ns;
         bound_ns /= 4) {
        step_ns /= 2;
    }
    if (loop->decay_ns != 0 && step_ns / 2 > loop->decay_ns) {
        step_ns = 2 * loop->decay_ns;
    }
    loop->rise_step_ns = step_ns;
    loop->rise_gain = ratio(step_ns / 2, rise_ns / 2 + step_ns / 4);
    loop->half_decay_gain = loop->decay_ns != 0 ? ratio(step_ns / 2, loop->decay_ns) : 0;
}

void loop_enter(struct loop *loop, const struct link_path *path, bool keep_drive, int64_t now_ns)
{
    struct loop_point point = point_at(loop, now_ns);
    if (path->settled_nv != loop->settled_nv) {
        loop->settled_nv = path->settled_nv;
        loop->settled_uv = path->settled_nv / NV_PER_UV;
    }
    loop->decay_ns = path->decay_ns >= LEAST_TAU_NS ? path->decay_ns : 0;
    loop->decay_is_slow = loop->decay_ns / SLOW_DECAY >= path->rise_ns && loop->decay_ns != 0;
    if (loop->decay_ns == 0) {
        point.drive_uv = loop->settled_uv;
    } else if (!keep_drive) {
        point.drive_uv = limited(path->drive_uv);
    }
    point.phase = path->rise_ns >= LEAST_TAU_NS ? LOOP_RISING : LOOP_FOLLOWING;
    point.phase = phase_of(loop, &point);
    if (point.phase == LOOP_RISING) {
        choose_rise_step(loop, path->rise_ns);
    } else {
        point.shunt_uv = point.drive_uv;
    }
    loop->point = point;
}

int32_t loop_shunt_nv(struct loop *loop, int64_t now_ns)
{
    if (loop_is_settled(loop)) {
        return loop->settled_nv;
    }
    const struct loop_point point = point_at(loop, now_ns);
    const int32_t limit_uv = INT32_MAX / NV_PER_UV;
    return point.phase == LOOP_SETTLED ? loop->settled_nv
                                       : afe_clamp(point.shunt_uv, -limit_uv, limit_uv) * NV_PER_UV;
}

static int64_t crossing_ns(const struct loop_point *from, const struct loop_point *to,
                           int32_t level_uv)
{
    const int32_t part_uv = afe_abs(level_uv - from->shunt_uv);
    const int32_t whole_uv = afe_abs(to->shunt_uv - from->shunt_uv);
    if (part_uv >= whole_uv) {
        return to->at_ns;
    }
    const int32_t share = afe_min(ratio((uint32_t)part_uv, (uint32_t)whole_uv) + 4, ONE);
    return from->at_ns + scale((int32_t)(to->at_ns - from->at_ns), share) + 1;
}

int64_t loop_due_ns(const struct loop *loop, int32_t low_nv, int32_t high_nv, int64_t now_ns)
{
    if (loop_is_settled(loop)) {
        return AFE_NEVER;
    }
    const int32_t low_uv = low_nv > -INT32_MAX ? low_nv / NV_PER_UV - OVERSHOOT_UV : INT32_MIN;
    const int32_t high_uv = high_nv < INT32_MAX ? high_nv / NV_PER_UV + OVERSHOOT_UV : INT32_MAX;
    const int n_steps = loop->point.phase == LOOP_RISING ? LOOK_AHEAD_STEPS : 1;
    struct loop_point from = loop->point;
    for (int step = 0; step < n_steps && from.phase != LOOP_SETTLED; step++) {
        const struct loop_point to = next_point(loop, &from);
        if (to.shunt_uv < low_uv || to.shunt_uv > high_uv) {
            const int64_t at_ns = crossing_ns(&from, &to, to.shunt_uv < low_uv ? low_uv : high_uv);
            return at_ns > now_ns ? at_ns : to.at_ns;
        }
        from = to;
    }
    return from.at_ns;
}
