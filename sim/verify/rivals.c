#include "sim/verify/rivals.h"

#include <math.h>

#include "sim/hostport/parameters.h"

#define PATIENCE_SHARE  0.6
#define ROOM_TOLERANCES 3
#define ROUNDING        1e-9

static bool competes(const struct limit *limit, const struct limit *other)
{
    if (other == limit || other->kind == LIMIT_ALARM) {
        return false;
    }
    /* An open FET hides no alarm but a current's. The second level may blow a fuse, though, and
     * some protocols report a voltage protection in place of its alarm. */
    if (limit->kind == LIMIT_ALARM && limit->watches != WATCH_CURRENT) {
        return other->kind == LIMIT_SECOND_LEVEL ||
               (limit_watches_voltage(limit) && other->rule == limit->rule);
    }
    return (limit->paths & other->paths) != 0;
}

static bool sets_off(struct stimulus stimulus, double level, const struct limit *other)
{
    /* A limiter takes over from the charge protections, at whatever current they trip. */
    if (other->kind == LIMIT_LIMITER && stimulus.limit->kind == LIMIT_PROTECTION) {
        return stimulus.limit->watches == WATCH_CURRENT;
    }
    const double effect = stimulus_effect(stimulus, level, other);
    return other->sign * (effect - limit_past(other, -1)) > ROUNDING;
}

/* Pulses get past a slower current rule. An alarm's release is measured with steady current. */
static bool is_outrun(struct stimulus stimulus, const struct limit *other, double latest_s)
{
    const struct limit *limit = stimulus.limit;
    return limit->watches == WATCH_CURRENT && PATIENCE_SHARE * other->delay_s >= 2 * latest_s &&
           !(limit->kind == LIMIT_ALARM &&
             sets_off(stimulus, limit->release + limit->tolerance, other));
}

static bool try_move(struct clearance *clearance, const struct limits *limits,
                     const char *parameter, enum measure measure, double to, struct arena *arena)
{
    const struct host_port port = host_port_of(limits->board);
    const double sent = to / measure_scale(measure);
    struct error unused;
    if (port.protocol == NULL ||
        !host_parameter_check(&port, parameter, &sent, (struct location){0}, &unused)) {
        return false;
    }
    *ARENA_APPEND(arena, clearance->moves, clearance->n_moves) =
        (struct move){parameter, spelled(to, measure)};
    return true;
}

/* Switches the other rule off, or failing that moves its trip point, here as on the board. */
static bool move_aside(struct clearance *clearance, struct stimulus stimulus, struct limit *other,
                       struct arena *arena)
{
    if (try_move(clearance, stimulus.limits, arena_format(arena, "%s.enabled", other->name),
                 MEASURE_SWITCH, 0, arena)) {
        other->kind = LIMIT_ALARM;
        return true;
    }
    const double grid = limit_watches_voltage(other) ? 0.01 : 1;
    const double effect =
        stimulus_effect(stimulus, limit_past(stimulus.limit, ROOM_TOLERANCES), other);

    other->trip = other->sign * grid * ceil((other->sign * effect + other->tolerance) / grid);
    return other->kind == LIMIT_PROTECTION &&
           try_move(clearance, stimulus.limits, arena_format(arena, "%s.trip", other->name),
                    other->measure, other->trip, arena);
}

static struct clearance without_rivals(struct stimulus stimulus, double stair)
{
    const double span = fabs(stimulus_extreme(stimulus) - stimulus.limit->trip);
    return (struct clearance){.last_stair = (int)(span / stair + ROUNDING), .patience_s = INFINITY};
}

static void stop_short_of(struct clearance *clearance, struct stimulus stimulus, double stair,
                          const struct limit *other)
{
    const struct limit *limit = stimulus.limit;
    while (competes(limit, other) && clearance->last_stair > 0 &&
           sets_off(stimulus, limit->trip + limit->sign * stair * clearance->last_stair, other)) {
        clearance->last_stair--;
    }
}

struct clearance rivals_clear(struct stimulus stimulus, double stair, double latest_s,
                              struct arena *arena)
{
    const struct limit *limit = stimulus.limit;
    struct clearance clearance = without_rivals(stimulus, stair);
    for (size_t i = 0; i < stimulus.limits->count; i++) {
        struct limit other = stimulus.limits->items[i];
        if (!competes(limit, &stimulus.limits->items[i])) {
            continue;
        }
        if (is_outrun(stimulus, &other, latest_s)) {
            clearance.patience_s = fmin(clearance.patience_s, PATIENCE_SHARE * other.delay_s);
            continue;
        }
        if (sets_off(stimulus, limit_past(limit, 1), &other) &&
            !move_aside(&clearance, stimulus, &other, arena)) {
            return (struct clearance){.masked_by = other.name};
        }
        stop_short_of(&clearance, stimulus, stair, &other);
    }
    return clearance;
}

struct clearance rivals_allow(struct stimulus stimulus, double stair)
{
    struct clearance clearance = without_rivals(stimulus, stair);
    for (size_t i = 0; i < stimulus.limits->count; i++) {
        const struct limit *other = &stimulus.limits->items[i];
        if (other->kind != LIMIT_PROTECTION) {
            stop_short_of(&clearance, stimulus, stair, other);
        }
    }
    return clearance;
}
