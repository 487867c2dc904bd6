#include "sim/can/probe.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "sim/input/suggest.h"

#define PREFIX_LEN (sizeof CAN_PREFIX - 1)

static const struct {
    const char *name;
    enum probe_kind kind;
    enum measure measure;
} properties[] = {{"age", PROBE_AGE, MEASURE_TIME},
                  {"count", PROBE_COUNT, MEASURE_COUNT},
                  {"length", PROBE_LENGTH, MEASURE_COUNT}};

bool name_is_can(const char *name)
{
    return strncmp(name, CAN_PREFIX, PREFIX_LEN) == 0;
}

static const char *skip_separators(const char *text)
{
    while (*text != '\0' && !isalnum((unsigned char)*text)) {
        text++;
    }
    return text;
}

/* The next character of the name that *text stands for. */
static char next_of_name(const char **text)
{
    if (isalnum((unsigned char)**text)) {
        return *(*text)++;
    }
    *text = skip_separators(*text);
    return **text != '\0' ? '_' : '\0';
}

const char *can_label_name(struct arena *arena, const char *text)
{
    char *name = arena_alloc(arena, strlen(text) + 1);
    text = skip_separators(text);
    for (size_t i = 0; *text != '\0'; i++) {
        name[i] = next_of_name(&text);
    }
    return name;
}

static bool is_same_name(const char *a, const char *b)
{
    a = skip_separators(a);
    b = skip_separators(b);
    for (char c = '_'; c != '\0';) {
        c = next_of_name(&a);
        if (c != next_of_name(&b)) {
            return false;
        }
    }
    return true;
}

static const struct dbc_label *first_named(const struct dbc_signal *signal, const char *name)
{
    for (size_t i = 0; i < signal->n_labels; i++) {
        if (is_same_name(signal->labels[i].text, name)) {
            return &signal->labels[i];
        }
    }
    return NULL;
}

/* "< 5 V" and "> 5 V" have one name, and a condition on it would hold for either. */
static bool check_unambiguous(const struct dbc_signal *signal, const struct dbc_label *first,
                              struct location at, struct error *err)
{
    for (const struct dbc_label *other = first; other < signal->labels + signal->n_labels;
         other++) {
        if (is_same_name(other->text, first->text) && strcmp(other->text, first->text) != 0) {
            return fail_at(err, at,
                           "two values of %s differ only in their punctuation; use its number",
                           signal->name);
        }
    }
    return true;
}

bool can_label_find(const struct dbc_signal *signal, const char *text,
                    const struct dbc_label **label, struct location at, struct error *err)
{
    for (size_t i = 0; i < signal->n_labels; i++) {
        *label = &signal->labels[i];
        if (strcmp((*label)->text, text) == 0) {
            return true;
        }
    }
    /* Texts in another script all have the empty name. */
    *label = *skip_separators(text) != '\0' ? first_named(signal, text) : NULL;
    return *label == NULL || check_unambiguous(signal, *label, at, err);
}

static bool find_label(struct arena *arena, const char *name, struct can_probe *probe,
                       struct location at, struct error *err)
{
    const struct dbc_signal *signal = probe->signal;
    const struct dbc_label *label = first_named(signal, name);
    probe->kind = PROBE_LABEL;
    probe->label = name;
    probe->unit = (struct can_unit){MEASURE_SWITCH, 1};
    if (label != NULL) {
        return check_unambiguous(signal, label, at, err);
    }
    if (signal->n_labels == 0) {
        return fail_at(err, at,
                       "%s has no value table; end the name there, and compare it with a value",
                       signal->name);
    }
    struct suggestion suggestion = {.wrong = name};
    for (size_t i = 0; i < signal->n_labels; i++) {
        suggest_consider(&suggestion, can_label_name(arena, signal->labels[i].text));
    }
    suggest_report(&suggestion, "named value", at, err);
    return false;
}

bool can_fail_without_dbc(const char *what, struct location at, struct error *err)
{
    return fail_at(err, at,
                   "%s needs a DBC file; name one as can.dbc in the board file or as \"dbc\" in "
                   "the scenario, or add \"can.dbc\" to \"requires\" to skip such boards",
                   what);
}

const struct dbc_message *can_message_find(const struct dbc *dbc, const char *name,
                                           struct location at, struct error *err)
{
    if (dbc == NULL) {
        can_fail_without_dbc(name, at, err);
        return NULL;
    }
    const struct dbc_message *message = dbc_find_message(dbc, name + PREFIX_LEN, at, err);
    if (message == NULL) {
        error_append(err, " (in %s)", dbc->path);
    }
    return message;
}

const struct dbc_signal *can_signal_find(const struct dbc_message *message, const char *name,
                                         struct location at, struct error *err)
{
    const struct dbc_signal *signal = dbc_find_signal(message, name, at, err);
    if (signal != NULL && can_bytes_needed(signal) > CAN_MAX_LEN) {
        error_set(err, at,
                  "%s (%s:%d) reaches byte %d, and the bench carries classic frames of up to %d; "
                  "check its start bit and byte order",
                  name, signal->at.file, signal->at.line, can_bytes_needed(signal), CAN_MAX_LEN);
        return NULL;
    }
    return signal;
}

struct can_probe can_probe_of(const struct dbc_message *message, const struct dbc_signal *signal)
{
    return (struct can_probe){PROBE_VALUE, message, signal, NULL, can_unit_of(signal)};
}

/* A signal of the same name comes first, and the property is then written _age. */
static bool find_property(const char *name, struct can_probe *probe)
{
    for (size_t i = 0; i < LENGTH_OF(properties) && !dbc_has_signal(probe->message, name); i++) {
        if (strcmp(name + (*name == '_'), properties[i].name) == 0) {
            probe->kind = properties[i].kind;
            probe->unit.measure = properties[i].measure;
            return true;
        }
    }
    return false;
}

/* Ends the text at its next dot, and returns what follows that; NULL if there is none. */
static char *split(char *text)
{
    char *dot = strchr(text, '.');
    if (dot != NULL) {
        *dot++ = '\0';
    }
    return dot;
}

bool can_probe_find(struct arena *arena, const struct dbc *dbc, const char *name,
                    struct can_probe *probe, struct location at, struct error *err)
{
    *probe = (struct can_probe){.kind = PROBE_FRAMES, .unit = {MEASURE_COUNT, 1}};
    if (strcmp(name, CAN_PREFIX "frames") == 0) {
        return true;
    }
    char *message_name = arena_format(arena, "%s", name);
    char *signal_name = split(message_name + PREFIX_LEN);
    probe->message = can_message_find(dbc, message_name, at, err);
    if (probe->message == NULL) {
        return false;
    }
    if (signal_name == NULL) {
        return fail_at(err, at,
                       "%s is a message; add one of its signals, or .age, .count or .length", name);
    }
    if (find_property(signal_name, probe)) {
        return true;
    }
    const char *label = split(signal_name);
    const struct dbc_signal *signal = can_signal_find(probe->message, signal_name, at, err);
    if (signal == NULL) {
        return false;
    }
    *probe = can_probe_of(probe->message, signal);
    return label == NULL || find_label(arena, label, probe, at, err);
}

static bool has_label(const struct dbc_signal *signal, uint64_t raw, const char *name)
{
    for (size_t i = 0; i < signal->n_labels; i++) {
        if (can_raw_equal(signal, raw, signal->labels[i].raw) &&
            is_same_name(signal->labels[i].text, name)) {
            return true;
        }
    }
    return false;
}

bool can_probe_read(const struct can_probe *probe, const struct packsim_can_frame *frame,
                    double *value)
{
    uint64_t raw = 0;
    const enum can_presence presence =
        can_is_message(probe->message, frame)
            ? can_read_raw(probe->message, probe->signal, frame, &raw)
            : CAN_UNSELECTED;
    if (presence == CAN_UNSELECTED) {
        return false;
    }
    *value = presence == CAN_CUT_OFF      ? NAN
             : probe->kind == PROBE_LABEL ? has_label(probe->signal, raw, probe->label)
                                          : can_value_of(probe->signal, raw) * probe->unit.size;
    return true;
}
