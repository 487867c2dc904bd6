#include "sim/can/dbc/scanner.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/units.h"

#define BLANKS " \t\n\f\v"

static const char *const keywords[] = {"BO_",
                                       "SG_",
                                       "CM_",
                                       "BA_",
                                       "VAL_",
                                       "VERSION",
                                       "NS_",
                                       "NS_DESC_",
                                       "BS_",
                                       "BU_",
                                       "EV_",
                                       "EV_DATA_",
                                       "ENVVAR_DATA_",
                                       "BA_DEF_",
                                       "BA_DEF_DEF_",
                                       "BA_DEF_REL_",
                                       "BA_DEF_DEF_REL_",
                                       "BA_REL_",
                                       "BA_DEF_SGTYPE_",
                                       "BA_SGTYPE_",
                                       "BO_TX_BU_",
                                       "BU_SG_REL_",
                                       "BU_EV_REL_",
                                       "BU_BO_REL_",
                                       "CAT_DEF_",
                                       "CAT_",
                                       "FILTER",
                                       "SGTYPE_",
                                       "SGTYPE_VAL_",
                                       "SIG_TYPE_REF_",
                                       "SIG_GROUP_",
                                       "SIG_VALTYPE_",
                                       "SIGTYPE_VALTYPE_",
                                       "SG_MUL_VAL_",
                                       "VAL_TABLE_"};

static void take(struct dbc_scanner *scanner, size_t len)
{
    text_advance(&scanner->cursor, len);
    scanner->end_of_last = scanner->cursor.at;
}

char scan_peek(struct dbc_scanner *scanner)
{
    for (;;) {
        const char *next = scanner->cursor.next;
        const size_t len = next[0] == '/' && next[1] == '/' ? strcspn(next, "\n")
                           : (*next & 0x80) != 0            ? space_length(next)
                                                            : strspn(next, BLANKS);
        if (len == 0) {
            return *next;
        }
        text_advance(&scanner->cursor, len);
    }
}

bool scan_accept(struct dbc_scanner *scanner, char symbol)
{
    const bool found = scan_peek(scanner) == symbol;
    if (found) {
        take(scanner, 1);
    }
    return found;
}

static size_t word_length(const char *text)
{
    size_t len = 0;
    while (isalnum((unsigned char)text[len]) || text[len] == '_') {
        len++;
    }
    return len;
}

size_t scan_word_length(struct dbc_scanner *scanner)
{
    scan_peek(scanner);
    return word_length(scanner->cursor.next);
}

bool scan_is_keyword(const char *text, size_t len)
{
    for (size_t i = 0; i < LENGTH_OF(keywords); i++) {
        if (text_is(text, len, keywords[i])) {
            return true;
        }
    }
    return false;
}

static bool is_on_new_line(struct dbc_scanner *scanner)
{
    scan_peek(scanner);
    return scanner->cursor.at.line > scanner->end_of_last.line;
}

bool scan_is_at_statement(struct dbc_scanner *scanner)
{
    const size_t len = scan_word_length(scanner);
    return scan_peek(scanner) == '\0' ||
           (is_on_new_line(scanner) && scan_is_keyword(scanner->cursor.next, len));
}

bool scan_fail(struct dbc_scanner *scanner, const char *wanted)
{
    if (scan_is_at_statement(scanner)) {
        error_set(scanner->err, scanner->end_of_last, "the line ends where %s should follow",
                  wanted);
    } else {
        const char *next = scanner->cursor.next;
        const char *seen = arena_strndup(scanner->arena, next, strcspn(next, "\n"));
        error_set(scanner->err, scanner->cursor.at, "expected %s at \"%.30s\"", wanted,
                  text_printable(scanner->arena, seen));
    }
    error_append(scanner->err, "; %s", scanner->form);
    return false;
}

bool scan_symbol(struct dbc_scanner *scanner, char symbol)
{
    return scan_accept(scanner, symbol) ||
           scan_fail(scanner, (const char[]){'\'', symbol, '\'', 0});
}

bool scan_name(struct dbc_scanner *scanner, const char **name)
{
    const size_t len = scan_word_length(scanner);
    if (len == 0) {
        return scan_fail(scanner, "a name of letters, digits and _");
    }
    *name = arena_strndup(scanner->arena, scanner->cursor.next, len);
    take(scanner, len);
    return true;
}

static bool fail_unclosed(struct dbc_scanner *scanner)
{
    return fail_at(scanner->err, scanner->cursor.at,
                   "this text is never closed; add a \" at its end");
}

/* Some editors escape a quote with a backslash. Others end a path with one, as in "C:\";. */
static const char *closing_quote(const char *opening)
{
    const char *quote = strchr(opening + 1, '"');
    while (quote != NULL && quote[-1] == '\\' && quote[1] != ';') {
        quote = strchr(quote + 1, '"');
    }
    return quote;
}

bool scan_string(struct dbc_scanner *scanner, const char **text)
{
    if (scan_peek(scanner) != '"') {
        return scan_fail(scanner, "text in double quotes");
    }
    const char *opening = scanner->cursor.next;
    const char *closing = closing_quote(opening);
    if (closing == NULL || memchr(opening, '\n', (size_t)(closing - opening)) != NULL) {
        return fail_unclosed(scanner);
    }
    *text = arena_strndup(scanner->arena, opening + 1, (size_t)(closing - opening - 1));
    take(scanner, (size_t)(closing + 1 - opening));
    return true;
}

bool scan_real(struct dbc_scanner *scanner, double *value)
{
    scan_peek(scanner);
    const char *start = scanner->cursor.next;
    char *end = NULL;
    *value = strtod(start, &end);
    const size_t len = (size_t)(end - start);
    if (len == 0 || strspn(start, "0123456789.eE+-") < len) {
        return scan_fail(scanner, "a decimal number");
    }
    take(scanner, len);
    return true;
}

bool scan_integer(struct dbc_scanner *scanner, uint64_t *value)
{
    scan_peek(scanner);
    const char *start = scanner->cursor.next;
    char *end = NULL;
    errno = 0;
    *value = strtoull(start, &end, 10);
    if (end == start || errno != 0 || isalpha((unsigned char)*end)) {
        return scan_fail(scanner, "a whole decimal number of at most 64 bits");
    }
    end += *end == '.' ? 1 + strspn(end + 1, "0") : 0;
    take(scanner, (size_t)(end - start));
    return true;
}

bool scan_bounded(struct dbc_scanner *scanner, const char *what, int min, int max, int *value)
{
    uint64_t wide = 0;
    scan_peek(scanner);
    const struct location at = scanner->cursor.at;
    if (!scan_integer(scanner, &wide)) {
        return false;
    }
    if (wide < (uint64_t)min || wide > (uint64_t)max) {
        return fail_at(scanner->err, at, "%s is %lld; use %d to %d", what, (long long)wide, min,
                       max);
    }
    *value = (int)wide;
    return true;
}

bool scan_skip_statement(struct dbc_scanner *scanner)
{
    while (!scan_is_at_statement(scanner) && !scan_accept(scanner, ';')) {
        const char *next = scanner->cursor.next;
        const char *last = *next == '"' ? closing_quote(next) : next;
        if (last == NULL) {
            return fail_unclosed(scanner);
        }
        const size_t len = word_length(next);
        take(scanner, len > 0 ? len : (size_t)(last + 1 - next));
    }
    return true;
}

static bool ends_comment(const char *quote)
{
    const char *next = quote + 1 + strspn(quote + 1, " \t");
    if (*next != ';' && (quote[-1] == '\\' || (*next != '\n' && *next != '\0'))) {
        return false;
    }
    next += strspn(next, ";" BLANKS);
    return *next == '\0' || strncmp(next, "//", 2) == 0 || scan_is_keyword(next, word_length(next));
}

bool scan_skip_comment(struct dbc_scanner *scanner)
{
    take(scanner, strcspn(scanner->cursor.next, "\";"));
    const char *opening = scanner->cursor.next;
    const char *quote = opening;
    if (*opening != '"') {
        return scan_fail(scanner, "text in double quotes");
    }
    do {
        quote = strchr(quote + 1, '"');
    } while (quote != NULL && !ends_comment(quote));
    if (quote == NULL) {
        return fail_unclosed(scanner);
    }
    take(scanner, (size_t)(quote + 1 - opening));
    return true;
}
