/* The JSON report. docs/running.md describes its keys. */
#include <cjson/cJSON.h>
#include <inttypes.h>

#include "sim/report/reports.h"

#define REPORT_FORMAT 1

static cJSON *append_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_text(cJSON *object, const char *key, const char *text)
{
    if (text != NULL && *text != '\0') {
        cJSON_AddStringToObject(object, key, text);
    }
}

static void add_seconds(cJSON *object, const char *key, int64_t time_ns)
{
    cJSON_AddNumberToObject(object, key, to_seconds(time_ns));
}

static void add_expectation(cJSON *object, const struct expectation_result *expectation)
{
    cJSON_AddNumberToObject(object, "line", expectation->line);
    add_text(object, "condition", expectation->condition);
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

static void add_failure(cJSON *object, const struct result *result)
{
    cJSON_AddNumberToObject(object, "line", result->line);
    cJSON_AddNumberToObject(object, "column", result->column);
    add_text(object, "step", result->step);
    add_text(object, "expected", result->expected);
    add_text(object, "seen", result->seen);
    cJSON *events = cJSON_AddArrayToObject(object, "events");
    for (size_t i = 0; i < result->n_events; i++) {
        cJSON *event = append_object(events);
        add_seconds(event, "time_s", result->events[i].time_ns);
        add_text(event, "text", result->events[i].text);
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
    add_text(object, "name", result->name);
    add_text(object, "file", result->file);
    add_text(object, "board", result->board);
    add_text(object, "verdict",
             verdicts[result->verdict] != NULL ? verdicts[result->verdict] : "error");
    add_text(object, "cause", result->cause);
    add_seconds(object, "simulated_s", result->time_ns);
    add_text(object, "trace", result->trace);
    add_text(object, "bus_log", result->bus_log);
    add_text(object, "can_log", result->can_log);
    if (result->lateness.measured) {
        add_lateness(cJSON_AddObjectToObject(object, "lateness"), &result->lateness);
    }
    if (result->step != NULL) {
        add_failure(cJSON_AddObjectToObject(object, "failure"), result);
    }
    cJSON *expectations = cJSON_AddArrayToObject(object, "expectations");
    for (size_t i = 0; i < result->n_expectations; i++) {
        add_expectation(append_object(expectations), &result->expectations[i]);
    }
    cJSON *warnings = cJSON_AddObjectToObject(object, "afe_warnings");
    for (int i = 0; i < AFE_WARNINGS; i++) {
        if (result->afe_warnings[i] > 0) {
            cJSON_AddNumberToObject(warnings, afe_warning_texts[i].name, result->afe_warnings[i]);
        }
    }
    cJSON *assumed = cJSON_AddObjectToObject(object, "assumed");
    for (size_t i = 0; i < result->n_assumed; i++) {
        add_text(assumed, result->assumed[i].name, result->assumed[i].value.text);
    }
}

bool report_json(FILE *out, const void *run_results)
{
    const struct run_results *results = run_results;
    char seed[24];
    snprintf(seed, sizeof seed, "%" PRIu64, results->seed);
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", REPORT_FORMAT);
    cJSON_AddRawToObject(root, "seed", seed);
    cJSON *summary = cJSON_AddObjectToObject(root, "summary");
    cJSON_AddNumberToObject(summary, "passed", (double)results_count(results, VERDICT_PASSED));
    cJSON_AddNumberToObject(summary, "failed", (double)results_count(results, VERDICT_FAILED));
    cJSON_AddNumberToObject(summary, "skipped", (double)results_count(results, VERDICT_SKIPPED));
    cJSON_AddNumberToObject(summary, "errors", (double)results_count_errors(results));
    cJSON *cases = cJSON_AddArrayToObject(root, "cases");
    for (size_t i = 0; i < results->count; i++) {
        add_case(append_object(cases), &results->cases[i]);
    }
    char *text = cJSON_Print(root);
    if (text != NULL) {
        fprintf(out, "%s\n", text);
    }
    const bool printed = text != NULL;
    cJSON_free(text);
    cJSON_Delete(root);
    return printed;
}
