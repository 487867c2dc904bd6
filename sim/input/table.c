#include "sim/input/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/units.h"

#define DIGITS     "0123456789"
#define MAX_NUMBER 64

static void trim(struct table_field *field)
{
    const char *end = field->text + field->len;
    const char *last = NULL;
    for (const char *next = field->text; next < end;) {
        const size_t space = space_length(next);
        if (space == 0) {
            field->text = last == NULL ? next : field->text;
            last = next;
        }
        next += space > 0 ? space : 1;
    }
    field->len = last != NULL ? (size_t)(last + 1 - field->text) : 0;
}

static struct table_field next_field(struct text_cursor *cursor, char delimiter)
{
    const char stops[] = {delimiter, '\n', '\0'};
    text_advance(cursor, strspn(cursor->next, " "));
    struct table_field field = {cursor->next, strcspn(cursor->next, stops), cursor->at};
    const char *after = field.text + field.len;
    if (*field.text == '"') {
        const char *quote = field.text + 1 + strcspn(field.text + 1, "\"\n");
        while (quote[0] == '"' && quote[1] == '"') {
            quote += 2 + strcspn(quote + 2, "\"\n");
        }
        if (*quote == '"') {
            field.len = (size_t)(quote - ++field.text);
            after = quote + strcspn(quote, stops);
        }
    }
    text_advance(cursor, (size_t)(after - cursor->next));
    trim(&field);
    return field;
}

bool table_next_row(struct text_cursor *cursor, char delimiter, struct table_row *row)
{
    row->count = 0;
    if (*cursor->next == '\0') {
        return false;
    }
    char stop = delimiter;
    for (size_t column = 0; stop == delimiter; column++) {
        const struct table_field field = next_field(cursor, delimiter);
        if (column < TABLE_MAX_COLUMNS) {
            row->fields[column] = field;
            row->count = field.len > 0 ? column + 1 : row->count;
        }
        stop = *cursor->next;
        text_advance(cursor, stop != '\0');
    }
    return true;
}

/* Copies the field with a plain minus, and an apostrophe for each kind of space between digits. */
static bool normalise(const struct table_field *field, char *text)
{
    size_t used = 0;
    for (size_t i = 0; i < field->len && used < MAX_NUMBER - 1; used++) {
        const char *here = field->text + i;
        const bool minus = strncmp(here, "\u2212", 3) == 0;
        const size_t space = space_length(here);
        text[used] = (char)(minus ? '-' : space > 0 ? '\'' : *here);
        i += minus ? 3 : space > 0 ? space : 1;
    }
    text[used] = '\0';
    return used > 0 && used < MAX_NUMBER - 1;
}

static bool may_group(const char *text, const char *separator)
{
    const char *digits = text + (*text == '-' || *text == '+');
    const size_t leading = strspn(digits, DIGITS);
    return leading >= 1 && leading <= 3 && *digits != '0' && strspn(separator + 1, DIGITS) == 3 &&
           strpbrk(text, "eE") == NULL;
}

char table_decimal_mark(const struct table_field *field)
{
    char text[MAX_NUMBER];
    const char *first = normalise(field, text) ? strpbrk(text, ".,") : NULL;
    if (first == NULL) {
        return 0;
    }
    /* Of two marks, the first can only separate thousands. */
    if (strpbrk(first + 1, ".,") != NULL) {
        return *first == '.' ? ',' : '.';
    }
    return (char)(may_group(text, first) ? 0 : *first);
}

bool table_number(const struct table_field *field, char mark, double *value, struct error *err)
{
    const int shown = (int)(field->len < 40 ? field->len : 40);
    char text[MAX_NUMBER];
    char plain[MAX_NUMBER] = "";
    bool valid = normalise(field, text);
    if (mark == 0 && strpbrk(text, ".,") != NULL && valid) {
        return fail_at(err, field->at,
                       "%.*s may have decimals or thousands, and no other number in the file tells "
                       "which; write it with one decimal more or less",
                       shown, field->text);
    }
    size_t used = 0;
    for (const char *next = text; *next != '\0'; next++) {
        if (*next == mark || strchr(".,'", *next) == NULL) {
            plain[used++] = (char)(*next == mark ? '.' : *next);
        } else {
            valid = valid && may_group(text, next) && strchr(plain, '.') == NULL;
        }
    }
    char *end = NULL;
    *value = strtod(plain, &end);
    if (!valid || *end != '\0' || strspn(plain, DIGITS ".eE+-") < used || !isfinite(*value)) {
        return fail_at(
            err, field->at,
            "\"%.*s\" is not a number with '%c' as its decimal mark; units belong in the header",
            shown, field->text, mark != 0 ? mark : '.');
    }
    return true;
}
