/* The JSON report. docs/running.md describes its keys. */
#include "sim/report/json/tree.h"
#include "sim/report/reports.h"

static void add_seconds(cJSON *object, const char *key, int64_t time_ns)
{
    cJSON_AddNumberToObject(object, key, to_seconds(time_ns));
}

static void add_expectation(cJSON *object, const struct expectation_result *expectation)
{
    cJSON_AddNumberToObject(object, "line", expectation->line);
    json_tree_add_text(object, "condition", expectation->condition);
    cJSON_AddNumberToObject(object, "times_met", (double)expectation->timing.n_met);
    if (expectation->window == WINDOW_FOR) {
        add_seconds(object, "for_s", expectation->duration_ns);
    } else if (expectation->window == WINDOW_WITHIN) {
        add_seconds(object, "after_s", expectation->after_ns);
        add_seconds(object, "within_s", expectation->duration_ns);
    }
    if (expectation->window == WINDOW_WITHIN && expectation->timing.n_met > 0) {
        add_seconds(object, "response_s", expectation->timing.longest_ns);
        add_seconds(object, "fastest_response_s", expectation->timing.shortest_ns);
    }
}

static void add_event(cJSON *object, const struct event_result *event)
{
    add_seconds(object, "time_s", event->time_ns);
    json_tree_add_text(object, "text", event->text);
}

static void add_failure(cJSON *object, const struct result *result)
{
    cJSON_AddNumberToObject(object, "line", result->line);
    cJSON_AddNumberToObject(object, "column", result->column);
    json_tree_add_text(object, "step", result->step);
    json_tree_add_text(object, "expected", result->expected);
    json_tree_add_text(object, "seen", result->seen);
    cJSON *events = cJSON_AddArrayToObject(object, "events");
    for (size_t i = 0; i < result->n_events; i++) {
        add_event(json_tree_append(events), &result->events[i]);
    }
    json_tree_add_reasons(object, "fets_off", result->fets_off);
    cJSON *notes = cJSON_AddArrayToObject(object, "notes");
    for (size_t i = 0; i < result->n_notes; i++) {
        cJSON *note = json_tree_append(notes);
        add_event(note, &result->notes[i].first);
        cJSON_AddNumberToObject(note, "count", (double)result->notes[i].count);
        add_seconds(note, "last_s", result->notes[i].last_ns);
    }
}

static void add_lateness(cJSON *object, const struct lateness *lateness)
{
    add_seconds(object, "values_s", lateness->values_ns);
    add_seconds(object, "allowed_s", lateness->allowed_ns);
    add_seconds(object, "steps_s", lateness->steps_ns);
    add_seconds(object, "pins_s", lateness->pins_ns);
    cJSON_AddNumberToObject(object, "unlogged", lateness->n_unlogged);
}

static void add_case(cJSON *object, const struct result *result)
{
    static const char *const verdicts[VERDICT_COUNT] = {
        [VERDICT_PASSED] = "passed", [VERDICT_SKIPPED] = "skipped", [VERDICT_FAILED] = "failed"};
    cJSON_AddNumberToObject(object, "number", (double)result->number);
    json_tree_add_text(object, "name", result->name);
    json_tree_add_text(object, "file", result->file);
    json_tree_add_text(object, "board", result->board);
    json_tree_add_text(object, "verdict",
                       verdicts[result->verdict] != NULL ? verdicts[result->verdict] : "error");
    json_tree_add_text(object, "cause", result->cause);
    add_seconds(object, "simulated_s", result->time_ns);
    json_tree_add_text(object, "trace", result->trace);
    json_tree_add_text(object, "bus_log", result->bus_log);
    json_tree_add_text(object, "can_log", result->can_log);
    if (result->lateness.measured) {
        add_lateness(cJSON_AddObjectToObject(object, "lateness"), &result->lateness);
    }
    if (result->step != NULL) {
        add_failure(cJSON_AddObjectToObject(object, "failure"), result);
    }
    cJSON *expectations = cJSON_AddArrayToObject(object, "expectations");
    for (size_t i = 0; i < result->n_expectations; i++) {
        add_expectation(json_tree_append(expectations), &result->expectations[i]);
    }
    cJSON *warnings = cJSON_AddObjectToObject(object, "afe_warnings");
    for (int i = 0; i < AFE_WARNINGS; i++) {
        if (result->afe_warnings[i] > 0) {
            cJSON_AddNumberToObject(warnings, afe_warning_texts[i].name, result->afe_warnings[i]);
        }
    }
    cJSON *assumed = cJSON_AddObjectToObject(object, "assumed");
    for (size_t i = 0; i < result->n_assumed; i++) {
        json_tree_add_text(assumed, result->assumed[i].name, result->assumed[i].value.text);
    }
}

bool report_json(FILE *out, const void *run_results)
{
    const struct run_results *results = run_results;
    cJSON *root = json_tree_begin(REPORT_FORMAT, results->seed);
    cJSON_AddNumberToObject(root, "shard", (double)results->share.shard);
    cJSON_AddNumberToObject(root, "shards", (double)results->share.n_shards);
    cJSON_AddNumberToObject(root, "planned", (double)results->share.n_planned);
    cJSON_AddNumberToObject(root, "plan", (double)results->share.fingerprint);
    cJSON *summary = cJSON_AddObjectToObject(root, "summary");
    cJSON_AddNumberToObject(summary, "passed", (double)results_count(results, VERDICT_PASSED));
    cJSON_AddNumberToObject(summary, "failed", (double)results_count(results, VERDICT_FAILED));
    cJSON_AddNumberToObject(summary, "skipped", (double)results_count(results, VERDICT_SKIPPED));
    cJSON_AddNumberToObject(summary, "errors", (double)results_count_errors(results));
    cJSON *cases = cJSON_AddArrayToObject(root, "cases");
    for (size_t i = 0; i < results->count; i++) {
        add_case(json_tree_append(cases), &results->cases[i]);
    }
    return json_tree_finish(root, out);
}
