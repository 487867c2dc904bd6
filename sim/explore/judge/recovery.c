/* The end of a sequence: every cause is taken away, and the pack must come back into service. */
#include <math.h>

#include "sim/explore/generate/generate.h"
#include "sim/explore/judge/page.h"

/* A board may hold on to a finding of its own, such as a failed FET, for about a minute. */
#define LEAST_PATIENCE_S 60.0
#define RESTARTED_S      15.0
#define REMEDY_S         5.0

static bool may_have_hot_fets(const struct sequence *sequence)
{
    bool may = sequence_has(sequence, EFFECT_OVERLOAD | EFFECT_FAULT) ||
               sequence->temperature_c > sequence->limits->rest_c;
    for (size_t i = 0; i < sequence->n_events; i++) {
        const struct limit *aim = sequence->events[i].aim;
        may = may ||
              (aim != NULL && (aim->watches == WATCH_FET_NTC || aim->watches == WATCH_AMBIENT_NTC));
    }
    return may;
}

static void write_mending(struct page *page)
{
    const struct sequence *sequence = page->sequence;
    const struct limits *limits = sequence->limits;
    struct script *script = &page->script;
    script_step(script, "{'charger': 'off'}, {'load': 'off'}, {'clear': 'short'}");
    if (sequence_has(sequence, EFFECT_FAULT)) {
        script_step(script, "{'clear': '%s'}", sequence->fault.kind);
    }
    if (sequence_has(sequence, EFFECT_SWITCH)) {
        script_step(script, "{'set': 'pin.switch', 'to': 'on'}");
    }
    script_step(script, "{'force': 'cell.*.voltage', 'to': '%s'}", VOLTS(limits->rest_v));
    script_step(
        script,
        "{'set': 'cell.*.temperature', 'to': '%s'}, {'set': 'ambient.temperature', 'to': '%s'}",
        CELSIUS(limits->rest_c), CELSIUS(limits->rest_c));
    if (board_sensor_at(&limits->board->sensors, SENSOR_ON_CELL) != NULL) {
        script_step(script, "{'release': 'ntc.*.temperature'}");
    }
    if (board_sensor_at(&limits->board->sensors, SENSOR_ON_FETS) != NULL &&
        may_have_hot_fets(sequence)) {
        script_step(script, "{'force': 'ntc.fet.temperature', 'to': '%s'}",
                    CELSIUS(limits->rest_c));
    }
}

static bool may_be_low(const struct sequence *sequence)
{
    return sequence_has(sequence, EFFECT_LOW) || sequence->soc < PLAIN_SOC ||
           sequence->temperature_c < sequence->limits->rest_c;
}

static bool may_be_high(const struct sequence *sequence)
{
    return sequence_has(sequence, EFFECT_HIGH) || sequence->soc > PLAIN_SOC;
}

/* Each event after the first overload, and each retry, may have brought one more trip. A rule
 * without a retry is locked by its first. */
static bool may_have_locked(const struct sequence *sequence, const struct limit *limit)
{
    const size_t first = sequence_find(sequence, 0, EFFECT_OVERLOAD);
    const double span_s =
        sequence_time_s(sequence, sequence->n_events) - sequence_time_s(sequence, first);
    if (limit->kind != LIMIT_PROTECTION || limit->watches != WATCH_CURRENT ||
        first == sequence->n_events) {
        return false;
    }
    return isnan(limit->retry_s) ||
           (limit->lock_after > 0 &&
            (double)(sequence->n_events - first) + span_s / limit->retry_s >= limit->lock_after);
}

/* Whether the board file lets the board wait for somebody: switched off, shut down or locked. */
static bool may_need_help(const struct sequence *sequence)
{
    const struct limits *limits = sequence->limits;
    const double length_s = sequence_time_s(sequence, sequence->n_events) + RESTARTED_S;
    const bool refuses_loads = limits_figure(limits, "precharge.short", 0) > 0 ||
                               limits_figure(limits, "precharge.abnormal", 0) > 0;
    bool may = sequence_has(sequence, EFFECT_BUTTON | EFFECT_LOCK) ||
               (refuses_loads && sequence_has(sequence, EFFECT_LOAD)) ||
               length_s >= limits_figure(limits, "sleep.idle", INFINITY) ||
               (may_be_low(sequence) &&
                length_s >= fmin(limits_figure(limits, "shutdown.delay", INFINITY),
                                 limits_figure(limits, "shutdown.deep_delay", INFINITY)));
    for (size_t i = 0; i < limits->count; i++) {
        may = may || may_have_locked(sequence, &limits->items[i]);
    }
    return may;
}

static double patience_s(const struct limits *limits, enum paths path)
{
    double longest_s = LEAST_PATIENCE_S;
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        if (limit->kind == LIMIT_PROTECTION && (limit->paths & path) != 0) {
            longest_s = fmax(longest_s, fmax(limit->delay_s, limit->retry_s));
        }
    }
    return longest_s + limits->boot_delay_s + RESTARTED_S;
}

/* A gauge that has seen the pack empty or full may keep a path closed until real charge has moved.
 * Returns the condition for that, "" if it cannot be, or NULL if there is no telling. */
static const char *gauge_excuse(struct page *page, enum paths path)
{
    const struct sequence *sequence = page->sequence;
    const struct limit *low = limits_find(sequence->limits, "protection.low_soc");
    const double full = limits_figure(sequence->limits, "overvoltage.release_soc", 0);
    if (path == PATHS_CHARGE ? full == 0 || !may_be_high(sequence)
                             : low == NULL || !may_be_low(sequence)) {
        return "";
    }
    if (!limits_can_read(sequence->limits, "bms.soc")) {
        return NULL;
    }
    return path == PATHS_CHARGE
               ? arena_format(page->script.arena, " or bms.soc >= %s", PERCENT(full))
               : arena_format(page->script.arena, " or bms.soc <= %s",
                              PERCENT(fmax(low->trip, low->release)));
}

static void write_demand(struct page *page, enum paths path)
{
    const struct sequence *sequence = page->sequence;
    const char *gauge = gauge_excuse(page, path);
    const bool may_trip = sequence_has(sequence, EFFECT_EXTREME) || sequence->soc != PLAIN_SOC;
    const char *second_level = !figures_have(&sequence->limits->board->figures, "trip") ? ""
                               : may_trip ? "pin.trip or breaker.open or "
                                          : "not breaker.open and ";
    if (gauge != NULL) {
        page_note(page, RULE_DEAD,
                  script_step(&page->script, "{'expect': '%s%s%s', 'within': '%s'}", second_level,
                              paths_in_service(page->script.arena, sequence->limits, path), gauge,
                              SECONDS(patience_s(sequence->limits, path))));
    }
}

static void write_remedy(struct page *page, enum paths path)
{
    const struct limits *limits = page->sequence->limits;
    script_step(&page->script, "%s, {'wait': '%s'}, %s",
                step_of_current(page->script.arena, limits, path, limits->modest_a),
                SECONDS(limits->boot_delay_s + REMEDY_S),
                step_of_current(page->script.arena, limits, path, 0));
}

void page_write_recovery(struct page *page)
{
    const bool helps = may_need_help(page->sequence);
    write_mending(page);
    /* A charger wakes a board and unlocks its discharge; a load unlocks its charge. */
    if (helps) {
        write_remedy(page, PATHS_CHARGE);
    }
    write_demand(page, PATHS_DISCHARGE);
    if (helps) {
        write_remedy(page, PATHS_DISCHARGE);
    }
    write_demand(page, PATHS_CHARGE);
}
