/* Reads the steps that act on the bench. */
#include <string.h>

#include "sim/bench/signals/signal_names.h"
#include "sim/scenario/steps/steps.h"

#define DEFAULT_PRESS_NS (200 * NS_PER_MS)

bool step_read_amount(const struct step_reader *reader, const struct json *source,
                      struct range range, const char *name, struct amount *amount)
{
    if (source == NULL) {
        return false;
    }
    *amount = (struct amount){formula_amount(reader->scope, source, range, name, reader->err), 0,
                              range, name};
    return amount->formula != NULL;
}

bool step_split_verb(const struct step_reader *reader, struct json *rest, struct pack_name *name)
{
    const struct json *verb = reader->verb;
    if (!json_check_type(verb, JSON_STRING, reader->err) ||
        !pack_name_split(reader->scope, verb->string, USE_SET, verb->at, name, reader->err)) {
        return false;
    }
    *rest = *verb;
    rest->string = name->rest;
    reader->step->pack = name->pack;
    return true;
}

static bool read_off(const struct step_reader *reader)
{
    const struct json *verb = reader->verb;
    return (verb->type == JSON_STRING && strcmp(verb->string, "off") == 0) ||
           fail_at(reader->err, verb->at,
                   "\"%s\" takes \"off\" or an object such as {%s\"current\": \"20 A\"}", verb->key,
                   reader->step->kind == STEP_CHARGER ? "\"voltage\": \"56 V\", " : "");
}

bool step_read_wait(const struct step_reader *reader)
{
    return step_read_duration(reader, "wait", 0, &reader->step->duration_ns);
}

const char *const charger_keys[] = {"voltage", "current", NULL};

bool step_read_charger(const struct step_reader *reader)
{
    const struct json *settings = reader->verb;
    struct amount *amounts = reader->step->amounts;
    if (settings->type != JSON_OBJECT) {
        return read_off(reader);
    }
    return json_check_keys(settings, charger_keys, reader->err) &&
           step_read_amount(reader, step_require(reader, settings, "voltage"),
                            (struct range){MEASURE_VOLTAGE, 0, 1e4}, "the charger's voltage",
                            &amounts[0]) &&
           step_read_amount(reader, step_require(reader, settings, "current"),
                            (struct range){MEASURE_CURRENT, 0, 1e5}, "the charger's current",
                            &amounts[1]);
}

/* Each file is read once, however many steps play it. */
static const struct profile *find_profile(struct scenario *scenario, const char *path,
                                          struct error *err)
{
    struct arena *arena = scenario->scope.arena;
    for (size_t i = 0; i < scenario->n_profiles; i++) {
        if (strcmp(scenario->profiles[i].path, path) == 0) {
            return scenario->profiles[i].profile;
        }
    }
    struct profile *profile = arena_alloc(arena, sizeof *profile);
    if (!profile_load(profile, arena, path, err)) {
        return NULL;
    }
    *ARENA_APPEND(arena, scenario->profiles, scenario->n_profiles) =
        (struct loaded_profile){path, profile};
    return profile;
}

static bool read_profile(const struct step_reader *reader, const struct json *name)
{
    const struct json *loop = json_get(reader->verb, "loop");
    if (!json_check_type(name, JSON_STRING, reader->err) ||
        (loop != NULL && !json_check_type(loop, JSON_BOOL, reader->err))) {
        return false;
    }
    struct error inner;
    reader->step->loops = loop != NULL && loop->boolean;
    reader->step->profile = find_profile(
        reader->scenario, path_beside(reader->scope->arena, name->at.file, name->string), &inner);
    return reader->step->profile != NULL ||
           fail_at(reader->err, name->at, "in this profile: %s", inner.text);
}

const char *const load_keys[] = {"current",     "power", "resistance", "profile",
                                 "capacitance", "loop",  NULL};

bool step_read_load(const struct step_reader *reader)
{
    static const struct {
        enum load_kind kind;
        struct range range;
        const char *name;
    } kinds[] = {
        {LOAD_CURRENT, {MEASURE_CURRENT, 0, 1e5}, "the load's current, a magnitude,"},
        {LOAD_POWER, {MEASURE_POWER, 0, 1e8}, "the load's power, a magnitude,"},
        {LOAD_RESISTANCE, {MEASURE_RESISTANCE, 1e-6, 1e9}, "the load's resistance"},
        {LOAD_NONE, {0}, NULL},
    };
    const struct json *settings = reader->verb;
    struct step *step = reader->step;
    if (settings->type != JSON_OBJECT || settings->count == 0) {
        return read_off(reader);
    }
    if (!json_check_keys(settings, load_keys, reader->err)) {
        return false;
    }
    const struct json *chosen = NULL;
    for (size_t i = 0; i < LENGTH_OF(kinds); i++) {
        const struct json *value = json_get(settings, load_keys[i]);
        if (value == NULL) {
            continue;
        }
        if (chosen != NULL) {
            return fail_at(reader->err, value->key_at, "a load has \"%s\" or \"%s\", not both",
                           chosen->key, value->key);
        }
        chosen = value;
        step->load_kind = kinds[i].kind;
        if (!(kinds[i].name == NULL ? read_profile(reader, value)
                                    : step_read_amount(reader, value, kinds[i].range, kinds[i].name,
                                                       &step->amounts[0]))) {
            return false;
        }
    }
    const struct json *loop = json_get(settings, "loop");
    if (loop != NULL && step->profile == NULL) {
        return fail_at(reader->err, loop->key_at, "\"loop\" needs a \"profile\"");
    }
    const struct json *capacitance = json_get(settings, "capacitance");
    return capacitance == NULL ||
           step_read_amount(reader, capacitance, (struct range){MEASURE_CAPACITANCE, 0, 1e4},
                            "the load's capacitance", &step->amounts[1]);
}

bool step_read_write(const struct step_reader *reader)
{
    struct step *step = reader->step;
    const struct json *name = reader->verb;
    struct json rest;
    struct pack_name split;
    if (!step_split_verb(reader, &rest, &split) ||
        !signal_find(rest.string, step->kind == STEP_SET ? USE_SET : USE_FORCE,
                     scope_board(reader->scope), &step->signal, name->at, reader->err) ||
        !pack_name_bind(reader->scope, &split, &step->signal, reader->err)) {
        return false;
    }
    if (step->kind == STEP_RELEASE) {
        return true;
    }
    const struct range range = step->signal.kind->range;
    const struct json *over = json_get(reader->object, "over");
    if (over != NULL && (range.measure == MEASURE_SWITCH || range.measure == MEASURE_COUNT)) {
        return fail_at(reader->err, over->key_at, "%s is %s and cannot ramp; remove \"over\"",
                       name->string,
                       range.measure == MEASURE_SWITCH ? "on or off" : "a whole number");
    }
    return step_read_amount(reader, step_require(reader, reader->object, "to"), range, name->string,
                            &step->amounts[0]) &&
           step_read_duration(reader, "over", 0, &step->duration_ns);
}

bool step_read_press(const struct step_reader *reader)
{
    static const char *const buttons[] = {"button", NULL};
    reader->step->duration_ns = DEFAULT_PRESS_NS;
    struct json rest;
    struct pack_name split;
    return step_split_verb(reader, &rest, &split) &&
           json_choice(&rest, "button", buttons, reader->err) >= 0 &&
           pack_name_check(reader->scope, &split, ON_PACK, reader->err) &&
           step_read_duration(reader, "for", 1e-6, &reader->step->duration_ns);
}

static const struct fault_kind *find_fault(const struct step_reader *reader)
{
    const char *names[SUGGEST_MAX_CHOICES + 1] = {0};
    for (size_t i = 0; i < SUGGEST_MAX_CHOICES && fault_kinds[i].name != NULL; i++) {
        names[i] = fault_kinds[i].name;
    }
    struct json rest;
    struct pack_name split;
    const int index = step_split_verb(reader, &rest, &split)
                          ? json_choice(&rest, "fault", names, reader->err)
                          : -1;
    return index >= 0 &&
                   pack_name_check(reader->scope, &split, fault_kinds[index].reach, reader->err)
               ? &fault_kinds[index]
               : NULL;
}

static bool read_fault_place(const struct step_reader *reader, const struct fault_place *place)
{
    struct step *step = reader->step;
    if (place->key == NULL) {
        return true;
    }
    if (json_get(reader->object, place->key) == NULL &&
        (place->optional || step->kind == STEP_CLEAR)) {
        step->place = step->kind == STEP_CLEAR ? INDEX_ALL : 0;
        return true;
    }
    const struct json *value = step_require(reader, reader->object, place->key);
    if (value == NULL) {
        return false;
    }
    if (place->choices != NULL) {
        step->place = json_choice(value, place->key, place->choices, reader->err);
        return step->place >= 0;
    }
    return (value->type == JSON_NUMBER || json_check_type(value, JSON_STRING, reader->err)) &&
           place_find(value->string, place->kind, USE_SET, scope_board(reader->scope), &step->place,
                      value->at, reader->err);
}

/* A fault that did nothing would let its scenario pass untested. */
static bool check_fault_suits(const struct step_reader *reader)
{
    const struct fault_kind *fault = reader->step->fault;
    const struct board *board = scope_board(reader->scope);
    const int place = reader->step->place;
    if (fault->suits == NULL || board == NULL || place == INDEX_ALL ||
        fault->suits(board->afe, place)) {
        return true;
    }
    error_set(reader->err, json_get(reader->object, fault->place.key)->at,
              "the emulated %s cannot fail at \"%s\"; choose another chip, or one of:",
              board->afe->name, fault->place.choices[place]);
    for (int other = 0; fault->place.choices[other] != NULL; other++) {
        if (fault->suits(board->afe, other)) {
            error_append(reader->err, " %s", fault->place.choices[other]);
        }
    }
    return false;
}

bool step_read_fault(const struct step_reader *reader)
{
    struct step *step = reader->step;
    const struct fault_kind *fault = step->fault = find_fault(reader);
    if (fault == NULL) {
        return false;
    }
    if (step->kind == STEP_CLEAR && fault->momentary) {
        return fail_at(reader->err, reader->verb->at, "%s passes by itself; remove this step",
                       fault->name);
    }
    const char *keys[FAULT_MAX_AMOUNTS + 3] = {reader->verb->key, fault->place.key};
    size_t n_amounts = 0;
    for (; step->kind == STEP_FAULT && n_amounts < FAULT_MAX_AMOUNTS &&
           fault->amounts[n_amounts].key != NULL;
         n_amounts++) {
        keys[(fault->place.key != NULL ? 2 : 1) + n_amounts] = fault->amounts[n_amounts].key;
    }
    if (!json_check_keys(reader->object, keys, reader->err) ||
        !read_fault_place(reader, &fault->place) || !check_fault_suits(reader)) {
        return false;
    }
    for (size_t i = 0; i < n_amounts; i++) {
        const struct fault_amount *wanted = &fault->amounts[i];
        step->amounts[i].fallback = wanted->fallback;
        const bool given = json_get(reader->object, wanted->key) != NULL;
        if ((given || isnan(wanted->fallback)) &&
            !step_read_amount(reader, step_require(reader, reader->object, wanted->key),
                              wanted->range, wanted->key, &step->amounts[i])) {
            return false;
        }
    }
    return true;
}
