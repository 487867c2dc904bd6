/* With x the shunt voltage and d the drive: x' = (d - x) / rise, d' = (settled - x) / decay.
 * Leapfrog steps, straight lines between them, and 32-bit arithmetic for a Cortex-M0+. */
#include "hil/dongle/core/loop.h"

#include "models/afe/integer.h"

#define ONE              32768
#define STEPS_PER_TAU    8
#define FOLLOW_GAIN      3850 /* 1 - exp(-1 / 8) */
#define LEAST_TAU_NS     1000U
#define SLOW_DECAY       32U /* times the rise */
#define LOOK_AHEAD_STEPS 64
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

static uint32_t step_ns_from(const struct loop *loop, const struct loop_point *point)
{
    return point->phase == LOOP_FOLLOWING ? loop->decay_ns / STEPS_PER_TAU : loop->rise_step_ns;
}

__attribute__((flatten)) static void take_step(const struct loop *loop, struct loop_point *point)
{
    int32_t shunt_uv = point->shunt_uv;
    int32_t drive_uv = point->drive_uv;
    if (point->phase == LOOP_FOLLOWING) {
        shunt_uv = drive_uv += scale(loop->settled_uv - drive_uv, FOLLOW_GAIN);
    } else if (loop->decay_ns == 0) {
        shunt_uv += scale(drive_uv - shunt_uv, loop->rise_gain);
    } else {
        drive_uv += scale(loop->settled_uv - shunt_uv, loop->half_decay_gain);
        shunt_uv = limited(shunt_uv + scale(drive_uv - shunt_uv, loop->rise_gain));
        drive_uv = limited(drive_uv + scale(loop->settled_uv - shunt_uv, loop->half_decay_gain));
    }
    point->at_ns += step_ns_from(loop, point);
    point->shunt_uv = shunt_uv;
    point->drive_uv = drive_uv;
    point->phase = phase_of(loop, point);
}

/* Takes the steps that end by now_ns, and fills in the point on the line to the next. */
static void find_point(struct loop *loop, int64_t now_ns, struct loop_point *point)
{
    struct loop_point *last = &loop->point;
    if (loop->ahead.at_ns > last->at_ns && loop->ahead.at_ns <= now_ns) {
        *last = loop->ahead;
    }
    while (last->phase != LOOP_SETTLED && last->at_ns + step_ns_from(loop, last) <= now_ns) {
        take_step(loop, last);
    }
    *point = *last;
    if (last->phase == LOOP_SETTLED) {
        point->shunt_uv = point->drive_uv = loop->settled_uv;
    } else if (now_ns != last->at_ns) {
        const int32_t share = ratio((uint32_t)(now_ns - last->at_ns), step_ns_from(loop, last));
        take_step(loop, point);
        point->shunt_uv = last->shunt_uv + scale(point->shunt_uv - last->shunt_uv, share);
        point->drive_uv = last->drive_uv + scale(point->drive_uv - last->drive_uv, share);
    }
    point->at_ns = now_ns;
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
    struct loop_point point;
    find_point(loop, now_ns, &point);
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
    loop->ahead.at_ns = now_ns;
}

int32_t loop_shunt_nv(struct loop *loop, int64_t now_ns)
{
    if (loop_is_settled(loop)) {
        return loop->settled_nv;
    }
    struct loop_point point;
    find_point(loop, now_ns, &point);
    const int32_t limit_uv = INT32_MAX / NV_PER_UV;
    return loop_is_settled(loop) ? loop->settled_nv
                                 : afe_clamp(point.shunt_uv, -limit_uv, limit_uv) * NV_PER_UV;
}

/* How far into a step the line between its ends reaches a level. */
static uint32_t crossing_ns(int32_t from_uv, int32_t to_uv, int32_t level_uv, uint32_t step_ns)
{
    const int32_t part_uv = afe_abs(level_uv - from_uv);
    const int32_t whole_uv = afe_abs(to_uv - from_uv);
    const int32_t share =
        part_uv < whole_uv ? ratio((uint32_t)part_uv, (uint32_t)whole_uv) + 4 : ONE;
    return share < ONE ? (uint32_t)scale((int32_t)step_ns, share) + 1 : step_ns;
}

int64_t loop_due_ns(struct loop *loop, int32_t low_nv, int32_t high_nv, int64_t now_ns)
{
    if (loop_is_settled(loop)) {
        return AFE_NEVER;
    }
    const int32_t low_uv = low_nv > -INT32_MAX ? low_nv / NV_PER_UV - OVERSHOOT_UV : INT32_MIN;
    const int32_t high_uv = high_nv < INT32_MAX ? high_nv / NV_PER_UV + OVERSHOOT_UV : INT32_MAX;
    struct loop_point *ahead = &loop->ahead;
    *ahead = loop->point;
    for (int step = 0; step == 0 || (step < LOOK_AHEAD_STEPS && ahead->phase == LOOP_RISING);
         step++) {
        const struct loop_point from = {ahead->at_ns, ahead->shunt_uv, ahead->drive_uv,
                                        ahead->phase};
        take_step(loop, ahead);
        if (ahead->shunt_uv < low_uv || ahead->shunt_uv > high_uv) {
            const int64_t end_ns = ahead->at_ns;
            const int64_t at_ns =
                from.at_ns + crossing_ns(from.shunt_uv, ahead->shunt_uv,
                                         ahead->shunt_uv < low_uv ? low_uv : high_uv,
                                         step_ns_from(loop, &from));
            *ahead = from;
            return at_ns > now_ns ? at_ns : end_ns;
        }
    }
    return ahead->at_ns;
}
