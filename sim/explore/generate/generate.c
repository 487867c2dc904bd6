#include "sim/explore/generate/generate.h"

#include <math.h>

#include "sim/explore/generate/draft.h"

#define LEAST_DRAWS 2
#define MORE_DRAWS  7
#define SETTLED_S   3.0 /* after a delay, by when any rule has been judged */
#define RECLOSED_S  8.0 /* after a retry, by when any precharge is over */
/* A wait is drawn less often the more it is longer than this, to keep sequences cheap. */
#define AFFORDABLE_S   25.0
#define LONGEST_WAIT_S 3600.0

static bool is_workable(const struct limit *limit)
{
    return limit->watches != WATCH_SOC;
}

static bool is_level(const struct limit *limit)
{
    return limit_watches_voltage(limit) || limit_watches_temperature(limit);
}

static bool is_lockable(const struct limit *limit)
{
    return limit->watches == WATCH_CURRENT && limit->lock_after > 0 && !isnan(limit->retry_s);
}

static bool can_afford(struct draft *draft, double duration_s)
{
    return duration_s <= LONGEST_WAIT_S && draft_chance(draft, AFFORDABLE_S / duration_s);
}

/* A time after which the board is due to do something; NaN if the one drawn does not apply. */
static double pick_deadline(struct draft *draft, const struct sequence_event *event)
{
    static const char *const timers[] = {
        "precharge.time",     "precharge.time",  "limiter.delay", "limiter.time",
        "trip.delay",         "switch.delay",    "sleep.idle",    "failsafe.afe",
        "failsafe.open_wire", "activation.time",
    };
    const struct limit *aim = event->aim != NULL ? event->aim : draft->focus;
    if (aim == NULL || draft_chance(draft, 0.3)) {
        return limits_figure(draft->limits, timers[draft_index(draft, LENGTH_OF(timers))], NAN);
    }
    if (draft_chance(draft, 0.6)) {
        return aim->delay_s;
    }
    return aim->delay_s + (limit_watches_voltage(aim) && aim->paths != PATHS_CHARGE
                               ? limits_figure(draft->limits, "shutdown.delay", NAN)
                               : aim->retry_s);
}

static double settled_s(const struct limit *aim)
{
    return SETTLED_S + (aim != NULL ? aim->delay_s : 0);
}

static double pick_wait(struct draft *draft, const struct sequence_event *event)
{
    const double deadline_s = pick_deadline(draft, event);
    if (draft_chance(draft, 0.15)) {
        return draft_chance(draft, 0.5) ? 0 : draft_between(draft, 0.001, 0.2);
    }
    if (draft_chance(draft, 0.4) || !(deadline_s > 0) || !can_afford(draft, deadline_s)) {
        return draft_between(draft, settled_s(event->aim), settled_s(event->aim) + 1);
    }
    const double near_s = fmin(deadline_s / 3, 0.5);
    switch (draft_index(draft, 3)) {
    case 0:
        return draft_between(draft, 0, fmin(deadline_s, AFFORDABLE_S));
    case 1:
        return draft_between(draft, deadline_s - near_s, deadline_s + near_s);
    default:
        return draft_between(draft, deadline_s, deadline_s + SETTLED_S);
    }
}

static enum paths pick_path(struct draft *draft, enum paths among)
{
    return among != PATHS_BOTH ? among : draft_chance(draft, 0.5) ? PATHS_CHARGE : PATHS_DISCHARGE;
}

static void draw_any_current(struct draft *draft)
{
    draw_current(draft, pick_path(draft, PATHS_BOTH));
}

static void draw_level_of(struct draft *draft, const struct limit *limit)
{
    if (limit != NULL &&
        (limit->watches != WATCH_FET_NTC || limit_sensor(draft->limits, limit) != NULL)) {
        draw_level(draft, limit);
    }
}

static void draw_any_level(struct draft *draft)
{
    draw_level_of(draft, draft_limit(draft, is_level));
}

static void draw_guarded_current(struct draft *draft)
{
    draw_current(draft, pick_path(draft, draft->focus != NULL ? draft->focus->paths : PATHS_BOTH));
}

static void draw_focus(struct draft *draft)
{
    if (draft->focus != NULL && is_level(draft->focus)) {
        draw_level_of(draft, draft->focus);
    } else {
        draw_guarded_current(draft);
    }
}

static void (*const drawers[])(struct draft *draft) = {
    draw_focus,       draw_focus,       draw_focus,           draw_focus,     draw_any_current,
    draw_any_current, draw_any_current, draw_guarded_current, draw_any_level, draw_fault,
    draw_fault,       draw_restart,     draw_button,          draw_switch,    draw_short,
};

static void draw_with_wait(struct draft *draft, void (*draw)(struct draft *draft))
{
    struct sequence *sequence = draft->sequence;
    const size_t n_before = sequence->n_events;
    draw(draft);
    if (sequence->n_events > n_before) {
        sequence->events[n_before].wait_s = pick_wait(draft, &sequence->events[n_before]);
    }
}

/* Whether a pulse that is meant for one rule might be counted by another, or be limited. */
static bool is_taken_by_another(const struct limits *limits, const struct limit *aim,
                                double level_a, double pulse_s)
{
    for (const struct limit *other = limits->items; other < limits->items + limits->count;
         other++) {
        if (other != aim && other->kind != LIMIT_ALARM && other->watches == WATCH_CURRENT &&
            other->paths == aim->paths &&
            (other->kind == LIMIT_LIMITER ||
             (limit_past(other, -1) <= level_a && other->delay_s <= 2 * pulse_s))) {
            return true;
        }
    }
    return false;
}

/* Trips a rule as often as locks it, and then waits out one more retry. */
static bool open_with_lock(struct draft *draft)
{
    const struct limit *aim = draft_limit(draft, is_lockable);
    if (aim == NULL) {
        return false;
    }
    const double level_a = limit_past(aim, 2);
    const double pulse_s = aim->delay_s + fmin(fmax(aim->delay_s, 1e-4), 1);
    const double boot_s = draft->limits->boot_delay_s + RECLOSED_S +
                          limits_figure(draft->limits, "precharge.time", 0);
    const double lasts_s = aim->lock_after * (boot_s + pulse_s + aim->retry_s);
    if (is_taken_by_another(draft->limits, aim, level_a, pulse_s) ||
        !can_afford(draft, lasts_s / 10)) {
        return false;
    }
    struct sequence_event *event = draft_add(
        draft, EFFECT_LOCK | EFFECT_OVERLOAD,
        "{'repeat': %d, 'steps': [{'wait': '%s'}, {'expect': '%s'}, %s, {'wait': '%s'}, %s, "
        "{'wait': '%s'}]}",
        aim->lock_after, SECONDS(boot_s), paths_in_service(draft->arena, draft->limits, aim->paths),
        step_of_current(draft->arena, draft->limits, aim->paths, level_a), SECONDS(pulse_s),
        step_of_current(draft->arena, draft->limits, aim->paths, 0), SECONDS(aim->retry_s));
    event->lasts_s = lasts_s;
    event->wait_s = draft_between(draft, SETTLED_S, RECLOSED_S);
    event->aim = draft->focus = aim;
    return true;
}

static void open_otherwise(struct draft *draft)
{
    struct sequence *sequence = draft->sequence;
    const double started_s = limits_figure(draft->limits, "precharge.time", 0) + 1;
    if (draft_chance(draft, 0.2)) {
        sequence->soc = draft_chance(draft, 0.5) ? draft_between(draft, 0.005, 0.08)
                                                 : draft_between(draft, 0.97, 1);
    }
    if (draft_chance(draft, 0.15)) {
        sequence->temperature_c = round(draft_between(draft, -30, 65));
    }
    const double wait_s =
        draft_chance(draft, 0.3) ? draft_between(draft, 0, started_s) : started_s + 1;
    draft_add(draft, 0, NULL)->wait_s = draft->limits->boot_delay_s + wait_s;
}

/* Current, a cause for the rule to stop it, and a second level: often one in the hysteresis. */
static void provoke_focus(struct draft *draft)
{
    if (draft_chance(draft, 0.3)) {
        draw_with_wait(draft, draw_fault);
    }
    draw_with_wait(draft, draw_guarded_current);
    draw_with_wait(draft, draw_focus);
    draw_with_wait(draft, draw_focus);
}

/* Splits the wait after one of the events, and has the clocks wrap there. */
static void place_wrap(struct draft *draft)
{
    struct sequence *sequence = draft->sequence;
    const size_t index = (size_t)draft_index(draft, sequence->n_events);
    const struct limit *aim = sequence->events[index].aim;
    const double wait_s = sequence->events[index].wait_s;
    const double most_s = aim != NULL && draft_chance(draft, 0.6) ? aim->delay_s : wait_s;
    const double before_s = fmin(draft_between(draft, 0, most_s), wait_s);
    for (size_t i = sequence->n_events++; i > index + 1; i--) {
        sequence->events[i] = sequence->events[i - 1];
    }
    sequence->events[index].wait_s = before_s;
    sequence->events[index + 1] =
        (struct sequence_event){.wait_s = wait_s - before_s, .effects = EFFECT_WRAP};
}

_Static_assert(1 + 4 + LEAST_DRAWS + MORE_DRAWS + 1 <= SEQUENCE_MAX_EVENTS, "every event has room");

struct sequence sequence_generate(const struct limits *limits, uint64_t seed, uint64_t run,
                                  struct arena *arena)
{
    struct sequence sequence = {
        .limits = limits, .soc = PLAIN_SOC, .temperature_c = limits->rest_c, .recovers = true};
    struct rng seeder = rng_seeded(seed, RNG_TESTS);
    struct draft draft = {&sequence, limits, arena,
                          .rng = rng_seeded(rng_next(&seeder) + run, RNG_TESTS)};
    draft.focus = draft_limit(&draft, is_workable);
    if (draft_chance(&draft, 0.6)) {
        draft.cell = 1 + draft_index(&draft, (size_t)limits->board->pack.n_cells);
    }
    if (!draft_chance(&draft, 0.06) || !open_with_lock(&draft)) {
        open_otherwise(&draft);
    }
    if (draft_chance(&draft, 0.7)) {
        provoke_focus(&draft);
    }
    for (int left = LEAST_DRAWS + draft_index(&draft, MORE_DRAWS); left > 0; left--) {
        draw_with_wait(&draft, drawers[draft_index(&draft, LENGTH_OF(drawers))]);
    }
    struct sequence_event *last = &sequence.events[sequence.n_events - 1];
    last->wait_s = fmax(last->wait_s, settled_s(draft.focus));
    if (draft_chance(&draft, 0.25)) {
        place_wrap(&draft);
    }
    return sequence;
}
