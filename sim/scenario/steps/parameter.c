/* Reads the step that writes or reads a parameter over the host port. */
#include "sim/files/choices.h"
#include "sim/hostport/parameters.h"
#include "sim/hostport/selector.h"
#include "sim/scenario/steps/steps.h"

/* Wider than any board key's range, since a scenario may want a value refused. */
#define MAX_VALUE 1e12

static bool find_key(const struct step_reader *reader, struct board_key *key)
{
    struct json name;
    struct pack_name split;
    if (!step_split_verb(reader, &name, &split)) {
        return false;
    }
    reader->step->parameter = name.string;
    if (!board_key_find(name.string, key)) {
        board_key_report_unknown("", name.string, "parameter", name.at, reader->err);
        return false;
    }
    if (key->is_word) {
        return fail_at(reader->err, name.at,
                       "%s is text, which no parameter is; change it with \"variant\"", key->name);
    }
    return pack_name_check(reader->scope, &split, ON_PACK, reader->err);
}

static bool read_use(const struct step_reader *reader)
{
    const struct json *to = json_get(reader->object, "to");
    const struct json *is = json_get(reader->object, "is");
    const struct json *refused = json_get(reader->object, "refused");
    if (is != NULL && (to != NULL || refused != NULL)) {
        return fail_at(reader->err, is->key_at,
                       "\"is\" does not go with \"to\" or \"refused\"; make two steps of it");
    }
    if (refused != NULL && !json_check_type(refused, JSON_BOOL, reader->err)) {
        return false;
    }
    reader->step->parameter_use = is != NULL                            ? PARAMETER_COMPARE
                                  : refused != NULL && refused->boolean ? PARAMETER_REFUSE
                                                                        : PARAMETER_WRITE;
    return true;
}

static bool check_carried(const struct step_reader *reader)
{
    const struct step *step = reader->step;
    const struct expr *amount = step->amounts[0].formula->root;
    const double value = amount->value / measure_scale(step->amounts[0].range.measure);
    const bool is_sent = amount->op == OP_CONSTANT && step->parameter_use != PARAMETER_COMPARE;
    struct host_port port;
    if (!host_port_require(reader->scope->board, &port, reader->verb->at, reader->err)) {
        return false;
    }
    const bool extended = port.extended;
    port.extended = false;
    if (host_parameter_check(&port, step->parameter, is_sent ? &value : NULL, reader->verb->at,
                             reader->err)) {
        return true;
    }
    if (extended) {
        scope_note_extension(reader->scope, step->parameter);
    } else if (host_parameter_slot(&port, step->parameter) == NULL &&
               !selector_serves(&port, step->parameter)) {
        error_append(reader->err, "; add \"parameter.%s\" to \"requires\" to skip such boards",
                     step->parameter);
    }
    return extended;
}

/* A name such as "victron" stands for its number. NULL on failure. */
static const struct json *value_of(const struct step_reader *reader, const char *key)
{
    const char *parameter = reader->step->parameter;
    const struct json *value = step_require(reader, reader->object, key);
    if (value == NULL || value->type != JSON_STRING || !choice_is_meant(parameter, value->string)) {
        return value;
    }
    struct json *number = arena_alloc(reader->scope->arena, sizeof *number);
    *number = (struct json){
        .type = JSON_NUMBER, .at = value->at, .key = value->key, .key_at = value->key_at};
    if (!choice_parse(parameter, value->string, value->at, &number->number, reader->err)) {
        return NULL;
    }
    number->string = arena_format(reader->scope->arena, "%g", number->number);
    return number;
}

bool step_read_parameter(const struct step_reader *reader)
{
    struct step *step = reader->step;
    struct board_key key;
    if (!find_key(reader, &key) || !read_use(reader)) {
        return false;
    }
    const bool compares = step->parameter_use == PARAMETER_COMPARE;
    if (!step_read_amount(reader, value_of(reader, compares ? "is" : "to"),
                          (struct range){key.range.measure, -MAX_VALUE, MAX_VALUE}, step->parameter,
                          &step->amounts[0])) {
        return false;
    }
    if (reader->scope->lenient) {
        return true;
    }
    reader->scenario->judges_parameter |= step->parameter_use != PARAMETER_WRITE;
    return check_carried(reader);
}
