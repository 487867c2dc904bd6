/* Reads the steps that judge: expect and mark. */
#include <string.h>

#include "sim/scenario/steps/steps.h"

/* A window of no length would check nothing. */
#define MIN_WINDOW_S 1e-9
#define MAX_MARKS    1000

static size_t find_mark(const struct scenario *scenario, const char *name)
{
    for (size_t i = scenario->n_marks; i-- > 0;) {
        if (strcmp(scenario->marks[i].name, name) == 0) {
            return i;
        }
    }
    return NO_MARK;
}

bool step_read_mark(const struct step_reader *reader)
{
    struct scenario *scenario = reader->scenario;
    if (!json_check_type(reader->verb, JSON_STRING, reader->err)) {
        return false;
    }
    reader->step->mark = find_mark(scenario, reader->verb->string);
    if (reader->step->mark == NO_MARK && scenario->n_marks == MAX_MARKS) {
        return fail_at(reader->err, reader->verb->at,
                       "a scenario may have at most %d marks; use a name again", MAX_MARKS);
    }
    if (reader->step->mark == NO_MARK) {
        reader->step->mark = scenario->n_marks;
        *ARENA_APPEND(reader->scope->arena, scenario->marks, scenario->n_marks) =
            (struct mark){.name = reader->verb->string};
    }
    return true;
}

static bool read_since(const struct step_reader *reader)
{
    const struct scenario *scenario = reader->scenario;
    const struct json *since = json_get(reader->object, "since");
    reader->step->mark = NO_MARK;
    if (since == NULL) {
        return true;
    }
    if (!json_check_type(since, JSON_STRING, reader->err)) {
        return false;
    }
    reader->step->mark = find_mark(scenario, since->string);
    if (reader->step->mark != NO_MARK) {
        return true;
    }
    struct suggestion suggestion = {.wrong = since->string};
    for (size_t i = 0; i < scenario->n_marks; i++) {
        suggest_consider(&suggestion, scenario->marks[i].name);
    }
    suggest_report(&suggestion, "mark", since->at, reader->err);
    error_append(reader->err, " (a \"mark\" step must come earlier)");
    return false;
}

static bool read_window(const struct step_reader *reader)
{
    struct step *step = reader->step;
    const struct json *lasting = json_get(reader->object, "for");
    const struct json *after = json_get(reader->object, "after");
    const struct json *within = json_get(reader->object, "within");
    if (lasting != NULL && (after != NULL || within != NULL)) {
        return fail_at(reader->err, lasting->key_at,
                       "\"for\" does not go with \"after\" or \"within\"; make two steps of it");
    }
    if (after != NULL && within == NULL) {
        return fail_at(reader->err, after->key_at,
                       "\"after\" needs \"within\", the end of the window");
    }
    step->window = lasting != NULL ? WINDOW_FOR : within != NULL ? WINDOW_WITHIN : WINDOW_NOW;
    if (!step_read_duration(reader, lasting != NULL ? "for" : "within", MIN_WINDOW_S,
                            &step->duration_ns) ||
        !step_read_duration(reader, "after", 0, &step->after_ns)) {
        return false;
    }
    if (after != NULL && step->after_ns >= step->duration_ns && !reader->scope->lenient) {
        return fail_at(
            reader->err, after->at,
            "\"after\" (%s) must be less than \"within\" (%s); both count from the same moment",
            duration_format(step->after_ns).text, duration_format(step->duration_ns).text);
    }
    return true;
}

static bool counts_changes(const struct formula *formula)
{
    bool counts = formula->is_unchecked;
    for (size_t i = 0; i < formula->n_mentions; i++) {
        counts = counts || formula->mentions[i]->op == OP_CHANGES;
    }
    return counts;
}

/* It would read as "has held ever since", and be judged at one instant. */
static bool check_since_counts(const struct step_reader *reader)
{
    const struct step *step = reader->step;
    return step->mark == NO_MARK || step->window != WINDOW_NOW || counts_changes(step->condition) ||
           fail_at(reader->err, json_get(reader->object, "since")->key_at,
                   "\"since\" does nothing without \"within\", \"for\" or changes(); for a pin "
                   "that has stayed as it is, add \"and changes(PIN) == 0\"");
}

bool step_read_expect(const struct step_reader *reader)
{
    struct scenario *scenario = reader->scenario;
    struct step *step = reader->step;
    step->condition = formula_condition(reader->scope, reader->verb, reader->err);
    if (step->condition == NULL || !read_window(reader) || !read_since(reader) ||
        !check_since_counts(reader)) {
        return false;
    }
    if (reader->scope->lenient) {
        return true;
    }
    step->expectation = scenario->n_expectations;
    *ARENA_APPEND(reader->scope->arena, scenario->expectations, scenario->n_expectations) = step;
    if (step->mark != NO_MARK && step->window == WINDOW_WITHIN) {
        struct mark *mark = &scenario->marks[step->mark];
        if (scenario->n_followers++ == MAX_WATCHED) {
            return fail_at(
                reader->err, step->at,
                "at most %d steps may have both \"since\" and \"within\"; use \"repeat\"",
                MAX_WATCHED);
        }
        *ARENA_APPEND(reader->scope->arena, mark->followers, mark->n_followers) = step->expectation;
    }
    return true;
}
