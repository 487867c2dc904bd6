/* What a DBC file says about its messages and signals after it has listed them. Editors leave such
 * lines behind when their subject is deleted, so one without a subject is passed over. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "sim/can/dbc/statements.h"
#include "sim/input/clock.h"

#define CYCLE_TIME       "GenMsgCycleTime"
#define LONGEST_CYCLE_MS 1e9
#define MAX_TABLES       8192

struct subject {
    struct dbc_message *message; /* either may be NULL */
    struct dbc_signal *signal;
};

static struct dbc_signal *signal_of(const struct dbc_message *message, const char *name)
{
    for (size_t i = 0; message != NULL && i < message->n_signals; i++) {
        if (strcmp(message->signals[i].name, name) == 0) {
            return &message->signals[i];
        }
    }
    return NULL;
}

static bool read_subject(struct dbc_reader *reader, bool is_signal, struct subject *subject)
{
    uint64_t written_id = 0;
    const char *name = "";
    if (!scan_integer(&reader->scanner, &written_id) ||
        (is_signal && !scan_name(&reader->scanner, &name))) {
        return false;
    }
    subject->message = dbc_message_of(reader, written_id);
    subject->signal = signal_of(subject->message, name);
    return true;
}

static bool is_at_end(struct dbc_scanner *scanner)
{
    return scan_is_at_statement(scanner) || scan_accept(scanner, ';');
}

static bool read_rows(struct dbc_scanner *scanner, struct value_table *table)
{
    while (!is_at_end(scanner)) {
        struct dbc_label *label = ARENA_APPEND(scanner->arena, table->labels, table->n_labels);
        if (!scan_integer(scanner, &label->raw) || !scan_string(scanner, &label->text)) {
            return false;
        }
    }
    return true;
}

bool dbc_read_value_table(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    if (reader->n_tables == MAX_TABLES) {
        return fail_at(scanner->err, reader->at,
                       "a DBC file may have at most %d VAL_TABLE_ lines; remove the unused ones",
                       MAX_TABLES);
    }
    struct value_table *table = ARENA_APPEND(scanner->arena, reader->tables, reader->n_tables);
    return scan_name(scanner, &table->name) && read_rows(scanner, table);
}

static bool read_table_name(struct dbc_reader *reader, struct value_table *table)
{
    if (!scan_name(&reader->scanner, &table->name)) {
        return false;
    }
    for (size_t i = 0; i < reader->n_tables; i++) {
        if (strcmp(reader->tables[i].name, table->name) == 0) {
            *table = reader->tables[i];
            return true;
        }
    }
    return fail_at(reader->scanner.err, reader->at,
                   "there is no value table %s; put its VAL_TABLE_ line above this one",
                   table->name);
}

bool dbc_read_labels(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    struct subject subject;
    struct value_table table = {0};
    const bool is_environment_variable = !isdigit((unsigned char)scan_peek(scanner));
    if (is_environment_variable) {
        return scan_skip_statement(scanner);
    }
    if (!read_subject(reader, true, &subject)) {
        return false;
    }
    const bool is_named =
        !scan_is_at_statement(scanner) && isalpha((unsigned char)scan_peek(scanner));
    if (!(is_named ? read_table_name(reader, &table) : read_rows(scanner, &table))) {
        return false;
    }
    if (subject.signal != NULL) {
        subject.signal->labels = table.labels;
        subject.signal->n_labels = table.n_labels;
    }
    return true;
}

/* Some editors quote every attribute's value. */
static bool read_number(struct dbc_scanner *scanner, double *value)
{
    const bool quoted = scan_accept(scanner, '"');
    *value = 0;
    return (quoted && scan_accept(scanner, '"')) ||
           (scan_real(scanner, value) && (!quoted || scan_symbol(scanner, '"')));
}

static bool read_cycle(struct dbc_reader *reader, int64_t *cycle_ns)
{
    double ms = 0;
    if (!read_number(&reader->scanner, &ms)) {
        return false;
    }
    if (ms < 0 || ms > LONGEST_CYCLE_MS) {
        return fail_at(reader->scanner.err, reader->at,
                       CYCLE_TIME " is %g; use 0 to %g milliseconds", ms, LONGEST_CYCLE_MS);
    }
    *cycle_ns = to_ns(ms / 1000);
    return true;
}

static bool read_start_value(struct dbc_scanner *scanner, struct dbc_signal *signal)
{
    double raw = 0;
    const bool ok = read_number(scanner, &raw);
    signal->start_raw = raw >= 0x1p64 ? UINT64_MAX
                        : raw >= 0    ? (uint64_t)raw
                                      : (uint64_t)(int64_t)fmax(raw, -0x1p63);
    return ok;
}

static bool read_attribute_value(struct dbc_reader *reader, const char *name,
                                 struct subject subject)
{
    if (subject.message != NULL && strcmp(name, CYCLE_TIME) == 0) {
        return read_cycle(reader, &subject.message->cycle_ns);
    }
    if (subject.message != NULL && strcmp(name, "SystemMessageLongSymbol") == 0) {
        return scan_string(&reader->scanner, &subject.message->long_name);
    }
    if (subject.signal != NULL && strcmp(name, "SystemSignalLongSymbol") == 0) {
        return scan_string(&reader->scanner, &subject.signal->long_name);
    }
    return subject.signal == NULL || strcmp(name, "GenSigStartValue") != 0 ||
           read_start_value(&reader->scanner, subject.signal);
}

bool dbc_read_attribute(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    struct subject subject = {0};
    const char *name = NULL;
    const char *kind = "";
    if (!scan_string(scanner, &name) ||
        (isalpha((unsigned char)scan_peek(scanner)) && !scan_name(scanner, &kind))) {
        return false;
    }
    const bool is_signal = strcmp(kind, "SG_") == 0;
    return ((!is_signal && strcmp(kind, "BO_") != 0) ||
            read_subject(reader, is_signal, &subject)) &&
           read_attribute_value(reader, name, subject) && scan_skip_statement(scanner);
}

bool dbc_read_attribute_default(struct dbc_reader *reader)
{
    const char *name = NULL;
    return scan_string(&reader->scanner, &name) &&
           (strcmp(name, CYCLE_TIME) != 0 || read_cycle(reader, &reader->default_cycle_ns)) &&
           scan_skip_statement(&reader->scanner);
}

bool dbc_read_signal_type(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    struct subject subject;
    int type = 0;
    if (!read_subject(reader, true, &subject)) {
        return false;
    }
    scan_accept(scanner, ':');
    if (!scan_bounded(scanner, "the type", 0, 2, &type)) {
        return false;
    }
    if (subject.signal == NULL || type == 0) {
        return true;
    }
    subject.signal->type = DBC_FLOAT;
    return subject.signal->length == 32 * type ||
           fail_at(scanner->err, reader->at,
                   "type %d is a float of %d bits, and %s has %d; correct one of them", type,
                   32 * type, subject.signal->name, subject.signal->length);
}

bool dbc_read_selection(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    struct subject subject;
    const char *name = NULL;
    if (!read_subject(reader, true, &subject) || !scan_name(scanner, &name)) {
        return false;
    }
    struct dbc_signal *signal = subject.signal;
    const struct dbc_signal *selector = signal_of(subject.message, name);
    if (signal == NULL) {
        return scan_skip_statement(scanner);
    }
    if (selector == NULL) {
        return fail_at(scanner->err, reader->at, "%s has no signal %s; name the multiplexor of %s",
                       subject.message->name, name, signal->name);
    }
    /* The first such line replaces the value beside the signal's name, and later ones add to it. */
    if (signal->selector == DBC_NO_SELECTOR) {
        signal->ranges = NULL;
        signal->n_ranges = 0;
    }
    signal->selector = (int)(selector - subject.message->signals);
    do {
        struct dbc_range *range = ARENA_APPEND(scanner->arena, signal->ranges, signal->n_ranges);
        if (!scan_integer(scanner, &range->low) || !scan_symbol(scanner, '-') ||
            !scan_integer(scanner, &range->high)) {
            return false;
        }
    } while (scan_accept(scanner, ','));
    return true;
}
