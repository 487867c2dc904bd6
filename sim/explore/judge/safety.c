/* The rules that hold at every instant, and what a fault excuses of them. */
#include <math.h>

#include "sim/explore/judge/page.h"

/* verify holds delays to their windows. These rules look for a response that never comes. */
#define LATE_S          1.0
#define LEAST_LATE_S    50e-6
#define BOOTED_S        2.0 /* from a reset to the first readings */
#define FAILSAFE_LATE_S 0.5
#define MODE_SHARE      1.5

#define TEXT(...) arena_format(page->script.arena, __VA_ARGS__)

/* A condition that may not last. */
struct ban {
    const char *condition;
    double longest_s;
};

static void write_ban(struct page *page, const char *rule, struct ban ban)
{
    if (page_wants(page, rule) && isfinite(ban.longest_s)) {
        page_note(
            page, rule,
            script_always(&page->script, "'held(%s) < %s'", ban.condition, SECONDS(ban.longest_s)));
    }
}

static const char *outside(struct page *page, const char *condition, struct span span)
{
    return TEXT("%s and (time < %s or time > %s)", condition, SECONDS(span.from_s),
                SECONDS(span.to_s));
}

/* Leaves out the time of each event with the effect, and some time after it. */
static const char *outside_events(struct page *page, const char *condition, unsigned effect,
                                  double after_s)
{
    const struct sequence *sequence = page->sequence;
    for (size_t i = sequence_find(sequence, 0, effect); i < sequence->n_events;
         i = sequence_find(sequence, i + 1, effect)) {
        const struct sequence_event *event = &sequence->events[i];
        const double from_s = sequence_time_s(sequence, i);
        condition =
            outside(page, condition,
                    (struct span){from_s, from_s + event->lasts_s + event->outage_s + after_s});
    }
    return condition;
}

static const char *current_over(struct page *page, enum paths path, double current_a)
{
    return path == PATHS_CHARGE ? TEXT("pack.current > %s", AMPS(current_a))
                                : TEXT("pack.current < %s", AMPS(-current_a));
}

/* Less than this, the board need not count as current. */
static double least_current_a(const struct limits *limits, enum paths path)
{
    const char *enter = path == PATHS_CHARGE ? "mode.charge.enter" : "mode.discharge.enter";
    const double unstated_a = limits_figure(limits, "rated_current", 0) / 200;
    return MODE_SHARE * fmax(limits_figure(limits, enter, unstated_a), 0.01);
}

/* The true value of what a rule watches; NULL if the board has no sensor for it. */
static const char *truth_of(struct page *page, const struct limit *limit)
{
    const char *extreme = limit->sign > 0 ? "max" : "min";
    const struct sensor_table *sensors = &page->sequence->limits->board->sensors;
    const char *text = NULL;
    switch (limit->watches) {
    case WATCH_CELL:
        return TEXT("cell.%s.voltage", extreme);
    case WATCH_PACK:
        return "pack.voltage";
    case WATCH_DIFFERENCE:
        return "cell.max.voltage - cell.min.voltage";
    case WATCH_AMBIENT_NTC:
    case WATCH_FET_NTC:
    case WATCH_CELL_NTC:
        for (int i = 0; i < sensors->count; i++) {
            const struct board_sensor *sensor = &sensors->items[i];
            if (sensor_is_fitted(sensor) && sensor_watched_as(sensor) == limit->watches) {
                const char *ntc = TEXT("ntc.%s.temperature", sensor->name);
                text = text == NULL ? ntc : TEXT("%s(%s, %s)", extreme, text, ntc);
            }
        }
        return text;
    default:
        return NULL;
    }
}

static const char *beyond(struct page *page, const struct limit *limit, double level)
{
    return TEXT("%s %c %s", truth_of(page, limit), limit->sign > 0 ? '>' : '<',
                spelled(level, limit->measure).text);
}

static bool mcu_drives(const struct limits *limits, enum paths path)
{
    return limits->board->wiring.gates[path == PATHS_CHARGE ? GATE_CHARGE : GATE_DISCHARGE]
        .needs_mcu;
}

/* An activated board may discharge a flat pack. */
static const char *unless_activated(struct page *page, const struct limit *limit,
                                    const char *condition)
{
    const struct limits *limits = page->sequence->limits;
    const bool waived = limit_watches_voltage(limit) && limit->paths == PATHS_DISCHARGE &&
                        figures_have(&limits->board->figures, "activation");
    return waived ? outside_events(page, condition, EFFECT_BUTTON,
                                   limits_figure(limits, "activation.time", 0) + BOOTED_S)
                  : condition;
}

/* The condition on which a rule must stop one path. overload_a is for a rule on current. */
static const char *offence(struct page *page, const struct limit *limit, enum paths path,
                           double overload_a)
{
    const struct limits *limits = page->sequence->limits;
    const char *condition =
        limit->watches == WATCH_CURRENT
            ? current_over(page, path, overload_a)
            : TEXT("%s and %s", current_over(page, path, least_current_a(limits, path)),
                   beyond(page, limit, limit_past(limit, 1)));
    /* An MCU that is away can neither fire the second level nor command the AFE's own gates. */
    if (limit->kind == LIMIT_SECOND_LEVEL) {
        condition = TEXT("%s and board.awake", condition);
    }
    if (limit->kind == LIMIT_SECOND_LEVEL || !mcu_drives(limits, path)) {
        condition = outside_events(page, condition, EFFECT_RESTART, BOOTED_S);
    }
    return unless_activated(page, limit, condition);
}

/* The true current at which a false sensor reads the rule's level. */
static struct ban with_false_sensor(struct page *page, const struct limit *limit, struct ban ban)
{
    const struct single_fault *fault = &page->sequence->fault;
    const double offset_a = limit->paths == PATHS_CHARGE ? fault->offset_a : -fault->offset_a;
    const double level_a = limit_past(limit, 1);
    if (fault->gain_error <= -1) {
        return (struct ban){ban.condition, INFINITY};
    }
    const double true_a = (level_a - offset_a) / (1 + fault->gain_error);
    return true_a > level_a
               ? (struct ban){offence(page, limit, limit->paths, true_a), ban.longest_s}
               : ban;
}

static struct ban blind_for(const struct limits *limits, const char *failsafe, struct ban ban)
{
    return (struct ban){ban.condition, ban.longest_s + limits_figure(limits, failsafe, INFINITY)};
}

/* What is left of a ban while the fault lasts. */
static struct ban despite_fault(struct page *page, const struct limit *limit, enum paths path,
                                struct ban ban)
{
    const struct limits *limits = page->sequence->limits;
    const struct single_fault *fault = &page->sequence->fault;
    const bool is_first_level = limit->kind == LIMIT_PROTECTION;
    const struct ban lifted = {ban.condition, INFINITY};
    switch (fault->handicap) {
    case HANDICAP_STUCK_FET:
        return fault->stuck == path && is_first_level
                   ? (struct ban){TEXT("%s and fet.%s", ban.condition,
                                       path == PATHS_CHARGE ? "charge" : "discharge"),
                                  ban.longest_s}
                   : ban;
    case HANDICAP_CURRENT_SENSOR:
        return limit->watches == WATCH_CURRENT ? with_false_sensor(page, limit, ban) : ban;
    case HANDICAP_NTC:
        return limit->watches == fault->blinded ? blind_for(limits, "failsafe.ntc", ban) : ban;
    case HANDICAP_SENSE_WIRE:
        return limit_watches_voltage(limit) ? blind_for(limits, "failsafe.open_wire", ban) : ban;
    case HANDICAP_DEAD_AFE:
        return mcu_drives(limits, path) ? blind_for(limits, "failsafe.afe", ban) : lifted;
    case HANDICAP_NOISY_BUS:
        /* The AFE's comparator needs no bus. */
        return limit->is_comparator ? ban : blind_for(limits, "failsafe.afe", ban);
    default:
        return ban;
    }
}

static void write_sustained(struct page *page, const struct limit *limit, enum paths path)
{
    const char *rule = limit->kind == LIMIT_SECOND_LEVEL ? "second_level" : limit->rule;
    const double late_s =
        limit->watches == WATCH_CURRENT ? fmin(fmax(limit->delay_s, LEAST_LATE_S), LATE_S) : LATE_S;
    struct ban ban = {offence(page, limit, path, limit_past(limit, 1)), limit->delay_s + late_s};
    struct span fault;
    if (sequence_fault_span(page->sequence, &fault)) {
        const struct ban weaker = despite_fault(page, limit, path, ban);
        if (weaker.condition != ban.condition || weaker.longest_s != ban.longest_s) {
            write_ban(page, rule, weaker);
            /* A mended sensor, or a chip that starts again, takes a moment to read true. */
            fault.to_s += BOOTED_S;
            ban.condition = outside(page, ban.condition, fault);
        }
    }
    write_ban(page, rule, ban);
}

/* The events before the first that may make the board forget a trip, or not see it. */
static size_t count_undisturbed(const struct sequence *sequence)
{
    const unsigned blinds = sequence->fault.handicap != HANDICAP_NONE ? EFFECT_FAULT : 0;
    return sequence_find(sequence, 0, EFFECT_RESTART | EFFECT_BUTTON | EFFECT_SWITCH | blinds);
}

/* A rule that has tripped stays so until its release point, an opposite current or a restart. */
static void write_hysteresis(struct page *page, const struct limit *limit, enum paths path)
{
    const struct sequence *sequence = page->sequence;
    const enum paths opposite = path ^ PATHS_BOTH;
    const double until_s = sequence_time_s(sequence, count_undisturbed(sequence));
    const double boot_delay_s = sequence->limits->boot_delay_s;
    const char *running =
        boot_delay_s > 0 ? TEXT("board.awake and time > %s", SECONDS(boot_delay_s)) : "board.awake";
    const char *unrelieved =
        limit_watches_voltage(limit) && limit->paths != PATHS_BOTH
            ? TEXT("%s and not %s", running,
                   current_over(page, opposite, least_current_a(sequence->limits, opposite) / 4))
            : running;
    const char *tripped = TEXT("held(%s and %s) > %s", beyond(page, limit, limit_past(limit, 1)),
                               unrelieved, SECONDS(limit->delay_s + BOOTED_S));
    const char *unreleased = beyond(page, limit, limit->release + limit->sign * limit->tolerance);
    write_ban(page, "hysteresis",
              (struct ban){TEXT("%s and time < %s and held(not %s) < held(%s and %s)",
                                current_over(page, path, least_current_a(sequence->limits, path)),
                                SECONDS(until_s), tripped, unreleased, unrelieved),
                           LATE_S});
}

static bool is_aimed_at(const struct sequence *sequence, const struct limit *limit)
{
    for (size_t i = 0; i < count_undisturbed(sequence); i++) {
        if (sequence->events[i].aim == limit) {
            return true;
        }
    }
    return false;
}

static bool moves_temperature(const struct sequence *sequence)
{
    bool moves = sequence->temperature_c != sequence->limits->rest_c;
    for (size_t i = 0; i < sequence->n_events; i++) {
        const struct limit *aim = sequence->events[i].aim;
        moves = moves || (aim != NULL && limit_watches_temperature(aim));
    }
    return moves;
}

/* Conditions take half of a run's time, so those that nothing in it can fulfil are left out. A
 * heater is a load that comes with a charger. */
static bool can_offend(const struct sequence *sequence, const struct limit *limit, enum paths path)
{
    if (!sequence_has(sequence, EFFECT_CHARGER | (path == PATHS_DISCHARGE ? EFFECT_LOAD : 0))) {
        return false;
    }
    if (limit->watches == WATCH_CURRENT) {
        return sequence_has(sequence, EFFECT_OVERLOAD);
    }
    const bool self_heating_can = limit->sign > 0 && limit->watches != WATCH_AMBIENT_NTC;
    return !limit_watches_temperature(limit) || self_heating_can || moves_temperature(sequence);
}

static void write_limit(struct page *page, const struct limit *limit)
{
    const bool is_level = truth_of(page, limit) != NULL;
    if (!is_level && limit->watches != WATCH_CURRENT) {
        return;
    }
    for (enum paths path = PATHS_CHARGE; path < PATHS_BOTH; path++) {
        if ((limit->paths & path) == 0 || !can_offend(page->sequence, limit, path)) {
            continue;
        }
        write_sustained(page, limit, path);
        if (is_level && !isnan(limit->release) && is_aimed_at(page->sequence, limit)) {
            write_hysteresis(page, limit, path);
        }
    }
}

static void write_failsafe(struct page *page)
{
    static const char *const figures[] = {[HANDICAP_NTC] = "failsafe.ntc",
                                          [HANDICAP_SENSE_WIRE] = "failsafe.open_wire",
                                          [HANDICAP_DEAD_AFE] = "failsafe.afe",
                                          [HANDICAP_NOISY_BUS] = NULL};
    const struct limits *limits = page->sequence->limits;
    const enum handicap handicap = page->sequence->fault.handicap;
    const bool can_open = handicap != HANDICAP_DEAD_AFE ||
                          (mcu_drives(limits, PATHS_CHARGE) && mcu_drives(limits, PATHS_DISCHARGE));
    struct span span;
    if (!sequence_fault_span(page->sequence, &span) || figures[handicap] == NULL || !can_open) {
        return;
    }
    const char *condition =
        TEXT("time > %s and time < %s and %s", SECONDS(span.from_s), SECONDS(span.to_s),
             paths_conduct(page->script.arena, page->sequence->limits, PATHS_BOTH));
    if (!mcu_drives(limits, PATHS_CHARGE) || !mcu_drives(limits, PATHS_DISCHARGE)) {
        condition = outside_events(page, condition, EFFECT_RESTART, BOOTED_S);
    }
    write_ban(page, "failsafe",
              blind_for(limits, figures[handicap], (struct ban){condition, FAILSAFE_LATE_S}));
}

/* From the trip that locks to the first event that may unlock, no gate of that path is on. */
static void write_lock(struct page *page)
{
    const struct sequence *sequence = page->sequence;
    const size_t index = sequence_find(sequence, 0, EFFECT_LOCK);
    if (index == sequence->n_events || !page_wants(page, "lock")) {
        return;
    }
    const struct sequence_event *event = &sequence->events[index];
    const unsigned unlocks =
        EFFECT_RESTART | EFFECT_BUTTON | EFFECT_SWITCH |
        (event->aim->paths == PATHS_CHARGE ? EFFECT_LOAD | EFFECT_LOW : EFFECT_CHARGER);
    const double from_s = sequence_time_s(sequence, index) + event->lasts_s - event->aim->retry_s;
    const double to_s = sequence_time_s(sequence, sequence_find(sequence, index, unlocks));
    page_note(page, "lock",
              script_always(
                  &page->script, "'time <= %s or time >= %s or not %s'", SECONDS(from_s),
                  SECONDS(to_s),
                  paths_conduct(page->script.arena, page->sequence->limits, event->aim->paths)));
}

void page_write_safety(struct page *page)
{
    const struct limits *limits = page->sequence->limits;
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        if (limit->kind == LIMIT_PROTECTION ||
            (limit->kind == LIMIT_SECOND_LEVEL && limits->board->trip_opens != TRIP_NOTHING)) {
            write_limit(page, limit);
        }
    }
    write_failsafe(page);
    write_lock(page);
}
