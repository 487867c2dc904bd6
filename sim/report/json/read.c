/* Reads a run's JSON report back, for merging. */
#include <limits.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/report/json/fields.h"
#include "sim/report/reports.h"

#define MAX_SECONDS 9e9 /* what 64 bits of nanoseconds hold */
#define MAX_COUNT   1e15

static bool read_time(const struct json *object, const char *key, int64_t *time_ns,
                      struct error *err)
{
    const struct json *value = json_require(object, key, JSON_NUMBER, err);
    if (value != NULL && fabs(value->number) > MAX_SECONDS) {
        return fail_at(err, value->at, "this time is over %g s", MAX_SECONDS);
    }
    *time_ns = value != NULL ? to_ns(value->number) : 0;
    return value != NULL;
}

static bool read_int(const struct json *object, const char *key, int *value, struct error *err)
{
    uint64_t whole = 0;
    const bool ok = report_count(object, key, 0, INT_MAX, &whole, err);
    *value = (int)whole;
    return ok;
}

static bool read_uint32(const struct json *object, const char *key, uint32_t *value,
                        struct error *err)
{
    uint64_t whole = 0;
    const bool ok = report_count(object, key, 0, UINT32_MAX, &whole, err);
    *value = (uint32_t)whole;
    return ok;
}

static bool read_expectation(struct expectation_result *expectation, const struct json *object,
                             struct arena *arena, struct error *err)
{
    struct timing *timing = &expectation->timing;
    if (!json_check_type(object, JSON_OBJECT, err) ||
        !read_int(object, "line", &expectation->line, err) ||
        !report_text(object, "condition", &expectation->condition, arena, err) ||
        !report_count(object, "times_met", 0, MAX_COUNT, &timing->n_met, err)) {
        return false;
    }
    expectation->window = json_get(object, "for_s") != NULL      ? WINDOW_FOR
                          : json_get(object, "within_s") != NULL ? WINDOW_WITHIN
                                                                 : WINDOW_NOW;
    if (expectation->window != WINDOW_WITHIN) {
        return expectation->window == WINDOW_NOW ||
               read_time(object, "for_s", &expectation->duration_ns, err);
    }
    return read_time(object, "after_s", &expectation->after_ns, err) &&
           read_time(object, "within_s", &expectation->duration_ns, err) &&
           (timing->n_met == 0 ||
            (read_time(object, "response_s", &timing->longest_ns, err) &&
             read_time(object, "fastest_response_s", &timing->shortest_ns, err)));
}

static bool read_expectations(struct result *result, const struct json *list, struct arena *arena,
                              struct error *err)
{
    JSON_FOR_EACH (item, list) {
        if (!read_expectation(ARENA_APPEND(arena, result->expectations, result->n_expectations),
                              item, arena, err)) {
            return false;
        }
    }
    return true;
}

static bool read_event(struct event_result *event, const struct json *object, struct arena *arena,
                       struct error *err)
{
    event->text = "";
    return json_check_type(object, JSON_OBJECT, err) &&
           read_time(object, "time_s", &event->time_ns, err) &&
           report_optional_text(object, "text", &event->text, arena, err);
}

/* Older reports have none. */
static bool read_notes(struct result *result, const struct json *list, struct arena *arena,
                       struct error *err)
{
    if (list == NULL || !json_check_type(list, JSON_ARRAY, err)) {
        return list == NULL;
    }
    JSON_FOR_EACH (item, list) {
        struct note_result *note = ARENA_APPEND(arena, result->notes, result->n_notes);
        if (!read_event(&note->first, item, arena, err) ||
            !report_count(item, "count", 0, MAX_COUNT, &note->count, err) ||
            !read_time(item, "last_s", &note->last_ns, err)) {
            return false;
        }
    }
    return true;
}

static bool read_failure(struct result *result, const struct json *object, struct arena *arena,
                         struct error *err)
{
    if (!read_int(object, "line", &result->line, err) ||
        !read_int(object, "column", &result->column, err) ||
        !report_text(object, "step", &result->step, arena, err) ||
        !report_optional_text(object, "expected", &result->expected, arena, err) ||
        !report_optional_text(object, "seen", &result->seen, arena, err) ||
        json_require(object, "events", JSON_ARRAY, err) == NULL) {
        return false;
    }
    JSON_FOR_EACH (item, json_get(object, "events")) {
        if (!read_event(ARENA_APPEND(arena, result->events, result->n_events), item, arena, err)) {
            return false;
        }
    }
    return report_optional_reasons(object, "fets_off", &result->fets_off, arena, err) &&
           read_notes(result, json_get(object, "notes"), arena, err);
}

static bool read_lateness(struct result *result, const struct json *object, struct arena *arena,
                          struct error *err)
{
    (void)arena;
    struct lateness *lateness = &result->lateness;
    lateness->measured = true;
    return read_time(object, "values_s", &lateness->values_ns, err) &&
           read_time(object, "allowed_s", &lateness->allowed_ns, err) &&
           read_time(object, "steps_s", &lateness->steps_ns, err) &&
           read_time(object, "pins_s", &lateness->pins_ns, err) &&
           read_uint32(object, "unlogged", &lateness->n_unlogged, err);
}

static bool read_warnings(struct result *result, const struct json *object, struct arena *arena,
                          struct error *err)
{
    (void)arena;
    for (int i = 0; i < AFE_WARNINGS; i++) {
        const char *name = afe_warning_texts[i].name;
        if (json_get(object, name) != NULL &&
            !read_uint32(object, name, &result->afe_warnings[i], err)) {
            return false;
        }
    }
    return true;
}

static bool read_assumed(struct result *result, const struct json *object, struct arena *arena,
                         struct error *err)
{
    JSON_FOR_EACH (item, object) {
        if (!json_check_type(item, JSON_STRING, err)) {
            return false;
        }
        struct assumed_figure *figure = ARENA_APPEND(arena, result->assumed, result->n_assumed);
        figure->name = text_printable(arena, item->key);
        snprintf(figure->value.text, sizeof figure->value.text, "%s",
                 text_printable(arena, item->string));
    }
    return true;
}

static const struct {
    const char *key;
    enum json_type type;
    bool (*read)(struct result *, const struct json *, struct arena *, struct error *);
} parts[] = {
    {"lateness", JSON_OBJECT, read_lateness},        {"failure", JSON_OBJECT, read_failure},
    {"expectations", JSON_ARRAY, read_expectations}, {"afe_warnings", JSON_OBJECT, read_warnings},
    {"assumed", JSON_OBJECT, read_assumed},
};

static bool read_verdict(struct result *result, const struct json *object, struct error *err)
{
    static const char *const words[] = {"passed", "skipped", "failed", "error", NULL};
    static const enum verdict verdicts[] = {VERDICT_PASSED, VERDICT_SKIPPED, VERDICT_FAILED,
                                            VERDICT_BROKEN};
    const struct json *word = json_require(object, "verdict", JSON_STRING, err);
    const int index = word != NULL ? json_choice(word, "verdict", words, err) : -1;
    result->verdict = index >= 0 ? verdicts[index] : VERDICT_UNDECIDED;
    return index >= 0;
}

static bool read_case(struct result *result, const struct json *object, struct arena *arena,
                      struct error *err)
{
    uint64_t number = 0;
    result->cause = "";
    bool ok = json_check_type(object, JSON_OBJECT, err) &&
              report_count(object, "number", 1, PLAN_MAX_CASES, &number, err) &&
              report_text(object, "name", &result->name, arena, err) &&
              report_text(object, "file", &result->file, arena, err) &&
              report_text(object, "board", &result->board, arena, err) &&
              read_verdict(result, object, err) &&
              read_time(object, "simulated_s", &result->time_ns, err) &&
              report_optional_text(object, "cause", &result->cause, arena, err) &&
              report_optional_text(object, "trace", &result->trace, arena, err) &&
              report_optional_text(object, "bus_log", &result->bus_log, arena, err) &&
              report_optional_text(object, "can_log", &result->can_log, arena, err);
    result->number = number;
    for (size_t i = 0; ok && i < LENGTH_OF(parts); i++) {
        const struct json *part = json_get(object, parts[i].key);
        ok = part == NULL ||
             (json_check_type(part, parts[i].type, err) && parts[i].read(result, part, arena, err));
    }
    return ok;
}

bool report_read_json(struct run_results *results, const char *path, struct arena *arena,
                      struct error *err)
{
    const struct json *root = report_load(arena, path, REPORT_FORMAT, "cases", "run", err);
    *results = (struct run_results){0};
    struct plan_share *share = &results->share;
    if (root == NULL || !report_seed(root, &results->seed, err) ||
        !report_count(root, "shards", 1, PLAN_MAX_CASES, &share->n_shards, err) ||
        !report_count(root, "shard", 1, (double)share->n_shards, &share->shard, err) ||
        !report_count(root, "planned", 0, PLAN_MAX_CASES, &share->n_planned, err) ||
        !report_count(root, "plan", 0, UINT32_MAX, &share->fingerprint, err)) {
        return false;
    }
    JSON_FOR_EACH (item, json_get(root, "cases")) {
        if (!read_case(ARENA_APPEND(arena, results->cases, results->count), item, arena, err)) {
            return false;
        }
    }
    return true;
}
