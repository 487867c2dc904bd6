/* Reads the step that connects an inverter. */
#include <string.h>

#include "sim/inverter/inverter.h"
#include "sim/scenario/steps/steps.h"

#define USUAL_DELAY_S   1.0
#define USUAL_TIMEOUT_S 5.0
#define USUAL_BAUD      9600

const char *const inverter_keys[] = {"protocol", "charge", "discharge", "voltage", "delay",
                                     "timeout",  "baud",   "address",   "reads",   NULL};

const char *const *inverter_protocol_names(struct arena *arena)
{
    struct path_list names = {0};
    *ARENA_APPEND(arena, names.paths, names.count) = "can";
    for (const struct rs485_protocol *const *protocol = rs485_protocols; *protocol != NULL;
         protocol++) {
        *ARENA_APPEND(arena, names.paths, names.count) = (*protocol)->name;
    }
    *ARENA_APPEND(arena, names.paths, names.count) = NULL;
    return names.paths;
}

/* Leaves *value alone if the key is absent. */
static bool read_constant(const struct step_reader *reader, const char *key, struct range range,
                          double *value)
{
    const struct json *source = json_get(reader->verb, key);
    return source == NULL ||
           formula_constant(reader->scope, source, range,
                            arena_format(reader->scope->arena, "the inverter's \"%s\"", key), value,
                            reader->err);
}

static bool read_demand(const struct step_reader *reader, const char *key, struct demand *demand)
{
    const struct json *source = json_get(reader->verb, key);
    if (source == NULL) {
        return true;
    }
    const struct formula *formula = formula_parse(reader->scope, source, reader->err);
    demand->is_given = true;
    demand->is_power =
        formula != NULL && dimension_equal(formula->root->dimension, dimension_of(MEASURE_POWER));
    return formula != NULL &&
           read_constant(reader, key,
                         demand->is_power ? (struct range){MEASURE_POWER, 0, 1e8}
                                          : (struct range){MEASURE_CURRENT, 0, 1e5},
                         &demand->value);
}

static bool refuse_key(const struct step_reader *reader, const char *key, const char *link)
{
    const struct json *value = json_get(reader->verb, key);
    return value == NULL ||
           fail_at(reader->err, value->key_at, "\"%s\" is for %s; remove it", key, link);
}

static bool read_rs485(const struct step_reader *reader, struct inverter_settings *settings)
{
    double baud = USUAL_BAUD;
    double address = settings->rs485->address;
    const bool ok =
        refuse_key(reader, "reads", "CAN") &&
        read_constant(reader, "baud", (struct range){MEASURE_COUNT, 300, 1e6}, &baud) &&
        read_constant(reader, "address", (struct range){MEASURE_COUNT, 0, UINT8_MAX}, &address);
    settings->baud = ok ? (uint32_t)baud : 0;
    settings->address = (uint8_t)(ok ? address : 0);
    return ok;
}

/* The first signal of the reading's name and unit that the inverter does not send itself. */
static void find_by_name(const struct dbc *dbc, const struct reading_kind *kind,
                         struct can_probe *probe)
{
    struct error unused;
    for (const struct dbc_message *message = dbc->messages;
         message < dbc->messages + dbc->n_messages; message++) {
        const struct dbc_signal *signal =
            dbc_has_signal(message, kind->name)
                ? can_signal_find(message, kind->name, message->at, &unused)
                : NULL;
        if (signal != NULL && strcmp(message->sender, INVERTER_NODE) != 0 &&
            can_unit_of(signal).measure == kind->measure) {
            *probe = can_probe_of(message, signal);
            return;
        }
    }
}

static bool read_source(const struct step_reader *reader, const struct json *source,
                        struct inverter_settings *settings)
{
    const char *names[NAMED_READINGS + 1] = {0};
    for (int i = 0; i < NAMED_READINGS; i++) {
        names[i] = reading_kinds[i].name;
    }
    const int reading = choose(source->key, "reading", names, source->key_at, reader->err);
    if (reading < 0 || !json_check_type(source, JSON_STRING, reader->err)) {
        return false;
    }
    struct can_probe *probe = &settings->probes[reading];
    if (name_is_can(source->string) &&
        !can_probe_find(reader->scope->arena, settings->dbc, source->string, probe, source->at,
                        reader->err)) {
        return false;
    }
    if (!name_is_can(source->string) || probe->signal == NULL) {
        return fail_at(reader->err, source->at,
                       "name a signal of the DBC here, as in \"can.MESSAGE.SIGNAL\"");
    }
    return range_check_dimension((struct range){.measure = reading_kinds[reading].measure},
                                 dimension_of(probe->unit.measure), source->key, source->at,
                                 reader->err);
}

static bool has_source(const struct step_reader *reader, const struct inverter_settings *settings,
                       enum reading reading)
{
    const char *name = reading_kinds[reading].name;
    return settings->probes[reading].signal != NULL ||
           fail_at(reader->err, reader->verb->at,
                   "%s has no signal %s in amperes; say which one that is with \"reads\": {\"%s\": "
                   "\"can.MESSAGE.SIGNAL\"}",
                   settings->dbc->path, name, name);
}

static bool read_can(const struct step_reader *reader, struct inverter_settings *settings)
{
    static const struct json nothing = {.type = JSON_OBJECT};
    const struct json *sources = json_get(reader->verb, "reads");
    sources = sources != NULL ? sources : &nothing;
    if (!refuse_key(reader, "baud", "RS485") || !refuse_key(reader, "address", "RS485") ||
        !json_check_type(sources, JSON_OBJECT, reader->err)) {
        return false;
    }
    settings->dbc = scope_dbc(reader->scope);
    if (reader->scope->lenient) {
        return true;
    }
    if (settings->dbc == NULL) {
        return can_fail_without_dbc("an inverter on CAN", reader->verb->at, reader->err);
    }
    for (int i = 0; i < NAMED_READINGS; i++) {
        find_by_name(settings->dbc, &reading_kinds[i], &settings->probes[i]);
    }
    JSON_FOR_EACH (source, sources) {
        if (!read_source(reader, source, settings)) {
            return false;
        }
    }
    return has_source(reader, settings, READING_CHARGE_CURRENT_LIMIT) &&
           has_source(reader, settings, READING_DISCHARGE_CURRENT_LIMIT);
}

static bool read_link(const struct step_reader *reader, struct inverter_settings *settings)
{
    const struct json *name = json_get(reader->verb, "protocol");
    const int index = name != NULL
                          ? json_choice(name, "protocol",
                                        inverter_protocol_names(reader->scope->arena), reader->err)
                          : 0;
    settings->rs485 = index > 0 ? rs485_protocols[index - 1] : NULL;
    return index >= 0 && (index > 0 ? read_rs485 : read_can)(reader, settings);
}

bool step_read_inverter(const struct step_reader *reader)
{
    if (reader->verb->type != JSON_OBJECT) {
        return (reader->verb->type == JSON_STRING && strcmp(reader->verb->string, "off") == 0) ||
               fail_at(reader->err, reader->verb->at,
                       "\"inverter\" takes \"off\" or an object such as {\"protocol\": \"can\", "
                       "\"discharge\": \"3 kW\"}");
    }
    struct inverter_settings *settings = arena_alloc(reader->scope->arena, sizeof *settings);
    struct wishes *wishes = &settings->wishes;
    double delay_s = USUAL_DELAY_S;
    double timeout_s = USUAL_TIMEOUT_S;
    wishes->charge_v = INFINITY;
    if (!json_check_keys(reader->verb, inverter_keys, reader->err) ||
        !read_link(reader, settings) || !read_demand(reader, "charge", &wishes->charge) ||
        !read_demand(reader, "discharge", &wishes->discharge) ||
        !read_constant(reader, "voltage", (struct range){MEASURE_VOLTAGE, 0, 1e4},
                       &wishes->charge_v) ||
        !read_constant(reader, "delay", (struct range){MEASURE_TIME, 0, SECONDS_PER_HOUR},
                       &delay_s) ||
        !read_constant(reader, "timeout", (struct range){MEASURE_TIME, 1e-3, SCENARIO_MAX_SECONDS},
                       &timeout_s)) {
        return false;
    }
    settings->delay_ns = to_ns(delay_s);
    settings->timeout_ns = to_ns(timeout_s);
    reader->step->inverter = settings;
    return true;
}
