/* BO_ and SG_: the messages, and where their signals lie. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/can/dbc/statements.h"

#define EXTENDED_FLAG 0x80000000U
#define ORPHANS       "VECTOR__INDEPENDENT_SIG_MSG"
#define LONGEST_FRAME                                                                              \
    1785 /* of J1939's transport protocol; such a message is read, though no frame carries it */

static uint64_t written_id_of(const struct dbc_message *message)
{
    return message->id | (message->extended ? EXTENDED_FLAG : 0);
}

static uint16_t *place_of(struct dbc_reader *reader, uint64_t written_id)
{
    size_t slot =
        (size_t)(written_id * UINT64_C(0x9E3779B97F4A7C15) >> 40) % LENGTH_OF(reader->places);
    while (reader->places[slot] != 0 &&
           written_id_of(&reader->dbc->messages[reader->places[slot] - 1]) != written_id) {
        slot = (slot + 1) % LENGTH_OF(reader->places);
    }
    return &reader->places[slot];
}

struct dbc_message *dbc_message_of(struct dbc_reader *reader, uint64_t written_id)
{
    const uint16_t place = *place_of(reader, written_id);
    return place != 0 ? &reader->dbc->messages[place - 1] : NULL;
}

static bool check_new_id(struct dbc_reader *reader, uint64_t written_id)
{
    struct error *err = reader->scanner.err;
    const struct dbc_message *twin = dbc_message_of(reader, written_id);
    if (written_id > CAN_LAST_STANDARD_ID && written_id <= CAN_LAST_EXTENDED_ID) {
        return fail_at(
            err, reader->at,
            "the id %llu needs more than 11 bits; for a 29-bit id, add 2147483648 and write %llu",
            (unsigned long long)written_id, (unsigned long long)(written_id | EXTENDED_FLAG));
    }
    if ((written_id & ~(uint64_t)EXTENDED_FLAG) > CAN_LAST_EXTENDED_ID) {
        return fail_at(err, reader->at,
                       "%lld is no CAN id; use 0 to 2047, or 2147483648 plus a 29-bit id",
                       (long long)written_id);
    }
    if (twin != NULL) {
        return fail_at(err, reader->at, "%s at line %d already has this id; keep one of them",
                       twin->name, twin->at.line);
    }
    return reader->dbc->n_messages < DBC_MAX_MESSAGES ||
           fail_at(err, reader->at,
                   "a DBC file may have at most %d messages; export only the battery's",
                   DBC_MAX_MESSAGES);
}

bool dbc_read_message(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    struct dbc *dbc = reader->dbc;
    struct dbc_message message = {.at = reader->at, .sender = "", .cycle_ns = DBC_NO_CYCLE};
    uint64_t written_id = 0;
    if (!scan_integer(scanner, &written_id) || !scan_name(scanner, &message.name) ||
        !scan_symbol(scanner, ':') ||
        !scan_bounded(scanner, "the message's length", 0, LONGEST_FRAME, &message.len) ||
        (!scan_is_at_statement(scanner) && !scan_name(scanner, &message.sender))) {
        return false;
    }
    if (strcmp(message.name, ORPHANS) == 0) {
        reader->open = &reader->orphans;
        return true;
    }
    if (!check_new_id(reader, written_id)) {
        return false;
    }
    message.id = (uint32_t)written_id & CAN_LAST_EXTENDED_ID;
    message.extended = (written_id & EXTENDED_FLAG) != 0;
    uint16_t *place = place_of(reader, written_id);
    reader->open = ARENA_APPEND(scanner->arena, dbc->messages, dbc->n_messages);
    *reader->open = message;
    *place = (uint16_t)dbc->n_messages;
    return true;
}

/* M is a multiplexor, m3 is there when that one reads 3, and m3M is both. */
static bool read_multiplexing(struct dbc_scanner *scanner, struct dbc_signal *signal)
{
    const size_t len = scan_word_length(scanner);
    const char *word = scanner->cursor.next;
    const char *rest = word;
    if (word[0] == 'm' && isdigit((unsigned char)word[1])) {
        char *end = NULL;
        const uint64_t value = strtoull(word + 1, &end, 10);
        *ARENA_APPEND(scanner->arena, signal->ranges, signal->n_ranges) =
            (struct dbc_range){value, value};
        rest = end;
    }
    signal->selects = *rest == 'M' || text_is(word, len, "m");
    return len == 0 || (rest + signal->selects == word + len
                            ? scan_name(scanner, &word)
                            : scan_fail(scanner, "':', or M or m0 for multiplexing"));
}

static bool read_bits(struct dbc_scanner *scanner, struct dbc_signal *signal)
{
    int little_endian = 0;
    if (!scan_bounded(scanner, "the start bit", 0, 8 * LONGEST_FRAME, &signal->start) ||
        !scan_symbol(scanner, '|') ||
        !scan_bounded(scanner, "the signal's length", 1, 8 * LONGEST_FRAME, &signal->length) ||
        !scan_symbol(scanner, '@') ||
        !scan_bounded(scanner, "the byte order", 0, 1, &little_endian)) {
        return false;
    }
    signal->big_endian = little_endian == 0;
    signal->type = scan_accept(scanner, '-') ? DBC_SIGNED : DBC_UNSIGNED;
    return signal->type == DBC_SIGNED || scan_accept(scanner, '+') ||
           scan_fail(scanner, "'+' or '-'");
}

/* The stated least and greatest values are not enforced: a board that breaks them must be seen to.
 */
static bool read_scale(struct dbc_scanner *scanner, struct dbc_signal *signal)
{
    double limit = 0;
    if (!scan_symbol(scanner, '(') || !scan_real(scanner, &signal->factor) ||
        !scan_symbol(scanner, ',') || !scan_real(scanner, &signal->offset)) {
        return false;
    }
    if (scan_peek(scanner) == ',') {
        return fail_at(scanner->err, scanner->cursor.at,
                       "(factor,offset) takes two numbers; write decimals with a point");
    }
    if (!isfinite(signal->factor) || !isfinite(signal->offset)) {
        return fail_at(scanner->err, signal->at,
                       "the factor or offset of %s is too large; correct it", signal->name);
    }
    return scan_symbol(scanner, ')') && scan_symbol(scanner, '[') && scan_real(scanner, &limit) &&
           scan_symbol(scanner, '|') && scan_real(scanner, &limit) && scan_symbol(scanner, ']') &&
           scan_string(scanner, &signal->unit);
}

/* They end with their line. */
static bool skip_receivers(struct dbc_scanner *scanner)
{
    const char *receiver = NULL;
    while (scan_peek(scanner) != '\0' && scanner->cursor.at.line == scanner->end_of_last.line) {
        if (scan_is_keyword(scanner->cursor.next, scan_word_length(scanner))) {
            break;
        }
        if (!scan_accept(scanner, ',') && !scan_accept(scanner, ';') &&
            !scan_name(scanner, &receiver)) {
            return false;
        }
    }
    return true;
}

bool dbc_read_signal(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    struct dbc_message *message = reader->open;
    struct dbc_signal signal = {.at = reader->at, .selector = DBC_NO_SELECTOR};
    if (message == NULL) {
        return fail_at(scanner->err, reader->at,
                       "this signal has no message; put it under a BO_ line");
    }
    if (message->n_signals == DBC_MAX_SIGNALS) {
        return fail_at(scanner->err, reader->at,
                       "a message may have at most %d signals; remove those that no scenario reads",
                       DBC_MAX_SIGNALS);
    }
    if (!scan_name(scanner, &signal.name) || !read_multiplexing(scanner, &signal) ||
        !scan_symbol(scanner, ':') || !read_bits(scanner, &signal) ||
        !read_scale(scanner, &signal) || !skip_receivers(scanner)) {
        return false;
    }
    if (message != &reader->orphans) {
        *ARENA_APPEND(scanner->arena, message->signals, message->n_signals) = signal;
    }
    return true;
}

/* DBC_NO_SELECTOR unless the message has exactly one multiplexor that is always there. */
static int sole_selector(const struct dbc_message *message)
{
    int sole = DBC_NO_SELECTOR;
    int count = 0;
    for (size_t i = 0; i < message->n_signals; i++) {
        if (message->signals[i].selects && message->signals[i].n_ranges == 0) {
            sole = (int)i;
            count++;
        }
    }
    return count == 1 ? sole : DBC_NO_SELECTOR;
}

bool dbc_link_selectors(struct dbc_message *message, struct error *err)
{
    const int sole = sole_selector(message);
    for (size_t i = 0; i < message->n_signals; i++) {
        struct dbc_signal *signal = &message->signals[i];
        if (signal->n_ranges == 0 || signal->selector != DBC_NO_SELECTOR) {
            continue;
        }
        signal->selector = sole;
        if (sole == DBC_NO_SELECTOR) {
            return fail_at(err, signal->at,
                           "%s is multiplexed, but by which signal? Mark one signal of %s with M, "
                           "or add an SG_MUL_VAL_ line",
                           signal->name, message->name);
        }
    }
    for (size_t i = 0; i < message->n_signals; i++) {
        size_t depth = 0;
        for (int at = (int)i; at != DBC_NO_SELECTOR; at = message->signals[at].selector) {
            if (++depth > message->n_signals) {
                return fail_at(err, message->signals[at].at,
                               "the multiplexors of %s select each other in a circle; correct its "
                               "SG_MUL_VAL_ lines",
                               message->name);
            }
        }
    }
    return true;
}
