/* The words, numbers and strings of a DBC file. */
#ifndef SIM_CAN_DBC_SCANNER_H
#define SIM_CAN_DBC_SCANNER_H

#include "sim/input/text.h"

struct dbc_scanner {
    struct text_cursor cursor;
    struct location end_of_last; /* of what was read last */
    struct arena *arena;
    const char *form; /* how the statement being read should look, for errors */
    struct error *err;
};

/* Moves past white space and // comments, and returns the next character. */
char scan_peek(struct dbc_scanner *scanner);
bool scan_accept(struct dbc_scanner *scanner, char symbol);
/* The length of the name or keyword that is next, which may be 0. */
size_t scan_word_length(struct dbc_scanner *scanner);
/* Whether the file ends, or a line starts with a keyword. */
bool scan_is_at_statement(struct dbc_scanner *scanner);
bool scan_is_keyword(const char *text, size_t len);

/* Each of these is false, with an error, if something else is next. */
bool scan_symbol(struct dbc_scanner *scanner, char symbol);
bool scan_name(struct dbc_scanner *scanner, const char **name);
bool scan_string(struct dbc_scanner *scanner, const char **text);
bool scan_real(struct dbc_scanner *scanner, double *value);
/* A negative one comes in two's complement. */
bool scan_integer(struct dbc_scanner *scanner, uint64_t *value);
bool scan_bounded(struct dbc_scanner *scanner, const char *what, int min, int max, int *value);
/* Reports that `wanted` should be next. Always false. */
bool scan_fail(struct dbc_scanner *scanner, const char *wanted);

/* Moves past the statement's semicolon, or to the next statement where there is none. */
bool scan_skip_statement(struct dbc_scanner *scanner);
/* The same for a comment, whose text may hold any quotes and lines. */
bool scan_skip_comment(struct dbc_scanner *scanner);

#endif
