#include "sim/run/result.h"

#include <string.h>

#include "sim/input/text.h"

void result_unplayed(struct result *result, struct arena *arena, const struct plan_case *which,
                     enum verdict verdict, const char *cause)
{
    *result = (struct result){
        .verdict = verdict,
        .number = which->number,
        .name = text_printable(arena, which->name),
        .file = text_printable(arena, which->document->at.file),
        .board = text_printable(arena, which->board->id),
        .cause = text_printable(arena, cause),
    };
}

const char *expectation_describe(struct arena *arena, const struct expectation_result *expectation)
{
    const struct quantity_text duration = duration_format(expectation->duration_ns);
    if (expectation->window == WINDOW_NOW) {
        return expectation->condition;
    }
    if (expectation->after_ns > 0) {
        return arena_format(arena, "%s between %s and %s", expectation->condition,
                            duration_format(expectation->after_ns).text, duration.text);
    }
    return arena_format(arena, "%s %s %s", expectation->condition,
                        expectation->window == WINDOW_FOR ? "for" : "within", duration.text);
}

static void add_expectations(struct result *result, struct arena *arena,
                             const struct scenario *scenario, const struct outcome *outcome)
{
    result->n_expectations = scenario->n_expectations;
    result->expectations =
        arena_alloc(arena, scenario->n_expectations * sizeof *result->expectations);
    for (size_t i = 0; i < scenario->n_expectations; i++) {
        const struct step *step = scenario->expectations[i];
        result->expectations[i] = (struct expectation_result){
            .line = step->at.line,
            .condition = text_printable(arena, step->condition->text),
            .window = step->window,
            .after_ns = step->after_ns,
            .duration_ns = step->duration_ns,
            .timing = outcome->timings[i],
        };
    }
}

static void add_steps(struct result *result, struct arena *arena, const struct block *block,
                      int depth, const struct step *fatal)
{
    for (const struct step *step = block->steps; step < block->steps + block->count; step++) {
        if (step->kind == STEP_IF && step->repeats == 0) {
            continue;
        }
        *ARENA_APPEND(arena, result->steps, result->n_steps) = (struct step_result){
            .line = step->at.line,
            .depth = depth,
            .ended_the_case = step == fatal,
            .text = text_printable(arena, step->text),
            .expectation =
                step->kind == STEP_EXPECT ? &result->expectations[step->expectation] : NULL,
        };
        add_steps(result, arena, &step->body, depth + 1, fatal);
    }
}

static void add_assumed(struct result *result, struct arena *arena, const struct scope *scope)
{
    for (size_t i = 0; i < scope->n_assumed; i++) {
        const struct figure *figure = scope->assumed[i];
        *ARENA_APPEND(arena, result->assumed, result->n_assumed) = (struct assumed_figure){
            arena_format(arena, "spec.%s", figure->name),
            quantity_format(figure->value, dimension_of(figure->measure)),
        };
    }
}

void result_add_reasons(const struct result *result, struct reasons *reasons, struct arena *arena)
{
    for (size_t i = 0; i < result->fets_off.count; i++) {
        reasons_add(reasons, result->fets_off.lines[i], arena);
    }
    for (size_t i = 0; i < result->n_notes; i++) {
        reasons_add(reasons, result->notes[i].first.text, arena);
    }
}

static struct event_result event_result_of(const struct event *event, struct arena *arena)
{
    return (struct event_result){event->time_ns, text_printable(arena, event->text)};
}

static void add_history(struct result *result, struct arena *arena, const struct outcome *outcome)
{
    const struct timeline *timeline = &outcome->timeline;
    for (size_t i = 0; i < timeline_count(timeline); i++) {
        *ARENA_APPEND(arena, result->events, result->n_events) =
            event_result_of(timeline_event(timeline, i), arena);
    }
    for (size_t i = 0; i < timeline->n_notes; i++) {
        const struct note *note = &timeline->notes[i];
        *ARENA_APPEND(arena, result->notes, result->n_notes) =
            (struct note_result){event_result_of(&note->first, arena), note->count, note->last_ns};
    }
    for (size_t i = 0; i < outcome->open_gates.n_lines; i++) {
        reasons_add(&result->fets_off, outcome->open_gates.lines[i], arena);
    }
}

static void add_failure(struct result *result, struct arena *arena, const struct scenario *scenario,
                        const struct outcome *outcome)
{
    const struct step *step = outcome->step != NULL ? outcome->step : &scenario->body.steps[0];
    const struct location at = outcome->always != NULL ? outcome->always->at : step->at;
    result->step = text_printable(arena, step->text);
    result->line = at.line;
    result->column = at.column;
    result->parameter_failed = outcome->parameter_failed;
    result->seen = outcome->seen[0] != '\0' ? text_printable(arena, outcome->seen) : NULL;
    if (outcome->always != NULL) {
        result->expected =
            arena_format(arena, "%s always", text_printable(arena, outcome->always->text));
        result->step = arena_format(arena, "%s (line %d)", result->step, step->at.line);
    } else if (step->kind == STEP_EXPECT) {
        result->expected = expectation_describe(arena, &result->expectations[step->expectation]);
    }
    add_history(result, arena, outcome);
}

void result_played(struct result *result, struct arena *arena, const struct plan_case *which,
                   const struct scenario *scenario, const struct outcome *outcome)
{
    result_unplayed(result, arena, which, outcome->verdict, outcome->cause);
    result->time_ns = outcome->time_ns;
    add_expectations(result, arena, scenario, outcome);
    add_assumed(result, arena, &scenario->scope);
    memcpy(result->afe_warnings, outcome->afe_warnings, sizeof result->afe_warnings);
    result->lateness = outcome->lateness;
    if (outcome->left_changed[0] != '\0') {
        result->cause =
            arena_format(arena, "%s; the board's parameters may still be changed, so put back: %s",
                         result->cause, text_printable(arena, outcome->left_changed));
    }
    if (outcome->verdict != VERDICT_PASSED && outcome->verdict != VERDICT_SKIPPED) {
        add_failure(result, arena, scenario, outcome);
    }
    if (outcome->has_plots && outcome->verdict != VERDICT_SKIPPED) {
        add_steps(result, arena, &scenario->body, 0, result->step != NULL ? outcome->step : NULL);
        /* A process that died may have left a figure half written. */
        result->plots = outcome->finished ? arena_format(arena, "%s", outcome->plots) : NULL;
    }
}

size_t results_count(const struct run_results *results, enum verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < results->count; i++) {
        count += results->cases[i].verdict == verdict;
    }
    return count;
}

size_t results_count_errors(const struct run_results *results)
{
    return results->count - results_count(results, VERDICT_PASSED) -
           results_count(results, VERDICT_SKIPPED) - results_count(results, VERDICT_FAILED);
}
