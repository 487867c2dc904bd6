#include "sim/verify/trial/script.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static int add_line(struct script *script, const char *line)
{
    if (script->n_lines == 0) {
        *ARENA_APPEND(script->arena, script->lines, script->n_lines) = "{\n";
    }
    *ARENA_APPEND(script->arena, script->lines, script->n_lines) = line;
    return (int)script->n_lines;
}

/* Every line is written with a comma, which the last of a list must lose. */
static void close_list(struct script *script, const char *ending)
{
    const char **last = &script->lines[script->n_lines - 1];
    *last = arena_format(script->arena, "%.*s\n", (int)strlen(*last) - 2, *last);
    add_line(script, ending);
}

static int add_item(struct script *script, const char *list, const char *format, va_list args)
{
    if (list != NULL && (script->list == NULL || strcmp(script->list, list) != 0)) {
        if (script->list != NULL) {
            close_list(script, "  ],\n");
        }
        add_line(script, arena_format(script->arena, "  \"%s\": [\n", list));
        script->list = list;
    }
    va_list again;
    va_copy(again, args);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *item = arena_alloc(script->arena, size);
    vsnprintf(item, size, format, args);
    for (char *quote = item; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    return add_line(script,
                    arena_format(script->arena, "%*s%s,\n", list != NULL ? 4 : 2, "", item));
}

#define ITEM_WRITER(name, list)                                                                    \
    int name(struct script *script, const char *format, ...)                                       \
    {                                                                                              \
        va_list args;                                                                              \
        va_start(args, format);                                                                    \
        const int line = add_item(script, list, format, args);                                     \
        va_end(args);                                                                              \
        return line;                                                                               \
    }

ITEM_WRITER(script_key, NULL)
ITEM_WRITER(script_always, "always")
ITEM_WRITER(script_step, "steps")

void script_text_key(struct script *script, const char *key, const char *text)
{
    const size_t longest_escape = sizeof "\\u0000" - 1;
    char *escaped = arena_alloc(script->arena, longest_escape * strlen(text) + 1);
    for (char *end = escaped; *text != '\0'; text++) {
        const unsigned char c = (unsigned char)*text;
        end += sprintf(end, c < ' ' || c == '"' || c == '\\' ? "\\u%04x" : "%c", c);
    }
    add_line(script, arena_format(script->arena, "  \"%s\": \"%s\",\n", key, escaped));
}

const char *script_finish(struct script *script)
{
    close_list(script, "  ]\n}\n");
    size_t size = 1;
    for (size_t i = 0; i < script->n_lines; i++) {
        size += strlen(script->lines[i]);
    }
    char *text = arena_alloc(script->arena, size);
    char *end = text;
    for (size_t i = 0; i < script->n_lines; i++) {
        end = stpcpy(end, script->lines[i]);
    }
    return text;
}

struct quantity_text spelled(double value, enum measure measure)
{
    struct quantity_text out = quantity_format(value, dimension_of(measure));
    /* Minutes and days would round, and times have to add up. */
    if (measure == MEASURE_TIME && value >= 1) {
        snprintf(out.text, sizeof out.text, "%.10g s", value);
    }
    return out;
}

const char *step_of_current(struct arena *arena, const struct limits *limits, enum paths path,
                            double current_a)
{
    if (current_a <= 0) {
        return path == PATHS_CHARGE ? "{'charger': 'off'}" : "{'load': 'off'}";
    }
    return path == PATHS_CHARGE
               ? arena_format(arena, "{'charger': {'voltage': '%s', 'current': '%s'}}",
                              VOLTS(limits->charger_v), AMPS(current_a))
               : arena_format(arena, "{'load': {'current': '%s'}}", AMPS(current_a));
}

static const char *charge_gates(const struct limits *limits)
{
    return limits_find(limits, "limiter") != NULL ? "(fet.charge or fet.limiter)" : "fet.charge";
}

const char *paths_in_service(struct arena *arena, const struct limits *limits, enum paths paths)
{
    return paths == PATHS_BOTH ? arena_format(arena, "(fet.discharge and %s)", charge_gates(limits))
           : paths == PATHS_CHARGE ? charge_gates(limits)
                                   : "fet.discharge";
}

const char *paths_conduct(struct arena *arena, const struct limits *limits, enum paths paths)
{
    const char *discharge_gates = figures_have(&limits->board->figures, "precharge")
                                      ? "(fet.discharge or fet.precharge)"
                                      : "fet.discharge";
    return paths == PATHS_BOTH
               ? arena_format(arena, "(%s or %s)", charge_gates(limits), discharge_gates)
           : paths == PATHS_CHARGE ? charge_gates(limits)
                                   : discharge_gates;
}
