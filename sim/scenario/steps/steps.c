#include "sim/scenario/steps/steps.h"

#include <limits.h>
#include <string.h>

#define MAX_REPEATS 1e6

static bool read_repeat(const struct step_reader *reader);
static bool read_if(const struct step_reader *reader);

/* The first key is the step's verb. A fault's keys depend on its kind, so it checks them itself. */
static const struct syntax {
    const char *keys[6];
    bool (*read)(const struct step_reader *reader);
    unsigned flags;
} syntaxes[STEP_KINDS] = {
    [STEP_WAIT] = {{"wait"}, step_read_wait, 0},
    [STEP_CHARGER] = {{"charger"}, step_read_charger, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_LOAD] = {{"load"}, step_read_load, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_FORCE] = {{"force", "to", "over"}, step_read_write, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_RELEASE] = {{"release"}, step_read_write, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_SET] = {{"set", "to", "over"}, step_read_write, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_FAULT] = {{"fault"}, step_read_fault, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_CLEAR] = {{"clear"}, step_read_fault, STEP_ACTS | STEP_CHANGES_MODEL},
    [STEP_PRESS] = {{"press", "for"}, step_read_press, STEP_ACTS},
    [STEP_PARAMETER] = {{"parameter", "to", "refused", "is"}, step_read_parameter, STEP_ACTS},
    [STEP_SEND] = {{"send", "with", "every"}, step_read_send, STEP_ACTS},
    [STEP_INVERTER] = {{"inverter"}, step_read_inverter, STEP_ACTS},
    [STEP_EXPECT] = {{"expect", "for", "after", "within", "since"}, step_read_expect, 0},
    [STEP_MARK] = {{"mark"}, step_read_mark, 0},
    [STEP_REPEAT] = {{"repeat", "steps"}, read_repeat, STEP_HAS_BODY},
    [STEP_IF] = {{"if", "steps"}, read_if, STEP_HAS_BODY},
};

const char *const *step_keys(enum step_kind kind)
{
    return syntaxes[kind].keys;
}

bool step_read_duration(const struct step_reader *reader, const char *key, double min_s,
                        int64_t *duration_ns)
{
    const struct json *source = json_get(reader->object, key);
    const struct range range = {MEASURE_TIME, min_s, SCENARIO_MAX_SECONDS};
    double seconds = 0;
    if (source == NULL) {
        return true;
    }
    if (!formula_constant(reader->scope, source, range,
                          arena_format(reader->scope->arena, "\"%s\"", key), &seconds,
                          reader->err)) {
        return false;
    }
    *duration_ns = to_ns(seconds);
    return true;
}

const struct json *step_require(const struct step_reader *reader, const struct json *object,
                                const char *key)
{
    const struct json *value = json_get(object, key);
    if (value == NULL) {
        error_set(reader->err, object->at, "this \"%s\" step needs \"%s\"", reader->verb->key, key);
    }
    return value;
}

/* The step in a line, its verb first: "expect fet.charge == off, within 2 s". */
static const char *describe(struct arena *arena, const struct json *object,
                            const struct json *first)
{
    const struct json *member = first;
    const char *text = "";
    for (const struct json *next = object->first; member != NULL;
         member = next, next = next != NULL ? next->next : NULL) {
        if ((member == first && *text != '\0') || member->type == JSON_ARRAY) {
            continue;
        }
        const char *value = member->type == JSON_OBJECT ? describe(arena, member, member->first)
                            : member->string != NULL    ? member->string
                            : member->boolean           ? "on"
                                                        : "off";
        text =
            arena_format(arena, "%s%s%s %s", text, *text != '\0' ? ", " : "", member->key, value);
    }
    return text;
}

static bool is_modifier(const char *key)
{
    for (const struct syntax *syntax = syntaxes; syntax < syntaxes + STEP_KINDS; syntax++) {
        for (const char *const *known = syntax->keys + 1; *known != NULL; known++) {
            if (strcmp(*known, key) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Keys come in any order, so the one meant as the verb is the one nearest to a verb. */
static const struct json *likeliest_verb(const struct json *object, const char *const *verbs)
{
    const struct json *likeliest = object->first;
    int nearest = INT_MAX;
    JSON_FOR_EACH (member, object) {
        struct suggestion suggestion = {.wrong = member->key};
        for (const char *const *verb = verbs; *verb != NULL; verb++) {
            suggest_consider(&suggestion, *verb);
        }
        if (suggestion.distance < nearest && !is_modifier(member->key)) {
            nearest = suggestion.distance;
            likeliest = member;
        }
    }
    return likeliest;
}

static bool find_verb(struct step_reader *reader)
{
    const char *verbs[STEP_KINDS + 1] = {0};
    for (enum step_kind kind = 0; kind < STEP_KINDS; kind++) {
        const struct json *verb = json_get(reader->object, syntaxes[kind].keys[0]);
        verbs[kind] = syntaxes[kind].keys[0];
        if (verb != NULL && reader->verb != NULL) {
            return fail_at(reader->err, verb->key_at,
                           "one step cannot have both \"%s\" and \"%s\"; make two steps of it",
                           reader->verb->key, verb->key);
        }
        if (verb != NULL) {
            reader->verb = verb;
            reader->step->kind = kind;
        }
    }
    if (reader->verb != NULL) {
        return true;
    }
    if (reader->object->first == NULL) {
        return fail_at(reader->err, reader->object->at, "this step is empty; remove it");
    }
    const struct json *wrong = likeliest_verb(reader->object, verbs);
    choose(wrong->key, "step", verbs, wrong->key_at, reader->err);
    return false;
}

static bool read_block(struct scenario *scenario, const struct json *list, struct block *block,
                       struct error *err)
{
    block->steps = arena_alloc(scenario->scope.arena, list->count * sizeof *block->steps);
    JSON_FOR_EACH (object, list) {
        struct step *step = &block->steps[block->count++];
        struct step_reader reader = {scenario, &scenario->scope, object, NULL, step, err};
        if (!json_check_type(object, JSON_OBJECT, err) || !find_verb(&reader)) {
            return false;
        }
        const struct syntax *syntax = &syntaxes[step->kind];
        step->flags = syntax->flags;
        step->at = object->at;
        if ((syntax->read != step_read_fault && !json_check_keys(object, syntax->keys, err)) ||
            !syntax->read(&reader)) {
            return false;
        }
        step->text = describe(scenario->scope.arena, object, reader.verb);
    }
    return true;
}

static bool read_body(const struct step_reader *reader)
{
    const struct json *list = json_require(reader->object, "steps", JSON_ARRAY, reader->err);
    if (list != NULL && list->count == 0) {
        return fail_at(reader->err, list->at, "this \"%s\" has no steps; add some or remove it",
                       reader->verb->key);
    }
    return list != NULL && read_block(reader->scenario, list, &reader->step->body, reader->err);
}

static bool read_repeat(const struct step_reader *reader)
{
    double count = 0;
    if (!formula_constant(reader->scope, reader->verb,
                          (struct range){MEASURE_COUNT, 1, MAX_REPEATS}, "\"repeat\"", &count,
                          reader->err)) {
        return false;
    }
    reader->step->repeats = llround(count);
    return read_body(reader);
}

/* Steps that the board leaves out are still checked, and add no marks or expectations. */
static bool read_if(const struct step_reader *reader)
{
    struct scenario *scenario = reader->scenario;
    double holds = 0;
    if (!formula_constant(reader->scope, reader->verb, (struct range){MEASURE_SWITCH, 0, 1},
                          "\"if\"", &holds, reader->err)) {
        return false;
    }
    const bool was_lenient = scenario->scope.lenient;
    const size_t n_marks = scenario->n_marks;
    reader->step->repeats = holds == 1;
    scenario->scope.lenient = was_lenient || holds != 1;
    const bool ok = read_body(reader);
    scenario->scope.lenient = was_lenient;
    scenario->n_marks = holds == 1 || was_lenient ? scenario->n_marks : n_marks;
    return ok;
}

struct extent {
    double n_steps;
    double seconds;
};

static bool measure_block(const struct block *block, struct extent *extent, struct error *err)
{
    for (const struct step *step = block->steps; step < block->steps + block->count; step++) {
        struct extent body = {0};
        if (step->repeats > 0 && !measure_block(&step->body, &body, err)) {
            return false;
        }
        const bool ramps = step->kind == STEP_FORCE || step->kind == STEP_SET;
        extent->n_steps += 1 + (double)step->repeats * body.n_steps;
        extent->seconds +=
            (ramps ? 0 : to_seconds(step->duration_ns)) + (double)step->repeats * body.seconds;
        if (extent->n_steps > SCENARIO_MAX_STEPS || extent->seconds > SCENARIO_MAX_SECONDS) {
            return fail_at(err, step->at,
                           "with this step the scenario passes the limit of %.0f steps or %.0f "
                           "days; shorten it",
                           SCENARIO_MAX_STEPS, SCENARIO_MAX_SECONDS / SECONDS_PER_DAY);
        }
    }
    return true;
}

bool steps_read(struct scenario *scenario, const struct json *list, struct error *err)
{
    struct extent extent = {0};
    if (list->count == 0) {
        return fail_at(err, list->at,
                       "this scenario has no steps, so it asserts nothing; add some");
    }
    const bool ok = read_block(scenario, list, &scenario->body, err) &&
                    (measure_block(&scenario->body, &extent, err) || scenario->skip_reason != NULL);
    scenario->longest_s = extent.seconds;
    return ok;
}
