#include "sim/input/json_tokens.h"

#include <string.h>

static bool skip_blanks(struct text_cursor *cursor, struct error *err)
{
    for (;;) {
        const char *here = cursor->next;
        if (*here != '\0' && strchr(" \t\n", *here) != NULL) {
            text_advance(cursor, 1);
        } else if (strncmp(here, "\u00a0", 2) == 0) {
            text_advance(cursor, 2);
        } else if (strncmp(here, "//", 2) == 0) {
            text_advance(cursor, strcspn(here, "\n"));
        } else if (strncmp(here, "/*", 2) == 0) {
            const char *end = strstr(here + 2, "*/");
            if (end == NULL) {
                return fail_at(err, cursor->at, "this comment never ends; close it with */");
            }
            text_advance(cursor, (size_t)(end + 2 - here));
        } else {
            return true;
        }
    }
}

static bool is_escape(const char *backslash)
{
    if (backslash[1] == 'u') {
        return strspn(backslash + 2, "0123456789abcdefABCDEF") >= 4 &&
               strncmp(backslash + 2, "0000", 4) != 0;
    }
    return backslash[1] != '\0' && strchr("\"\\/bfnrt", backslash[1]) != NULL;
}

static bool scan_string(struct text_cursor *cursor, struct error *err)
{
    const struct location opened = cursor->at;
    text_advance(cursor, 1);
    while (*cursor->next != '"') {
        if (*cursor->next == '\0' || *cursor->next == '\n') {
            return fail_at(err, opened, "this text has no closing \" on its line");
        }
        if (*cursor->next == '\\' && !is_escape(cursor->next)) {
            return fail_at(err, cursor->at,
                           "this is not a usable escape; write a backslash as \\\\");
        }
        text_advance(cursor, *cursor->next == '\\' ? 2 : 1);
    }
    text_advance(cursor, 1);
    return true;
}

static const char *skip_digits(const char *text)
{
    const size_t n = strspn(text, "0123456789");
    return n > 0 ? text + n : NULL;
}

static bool is_number(const char *text, size_t len)
{
    const char *next = text + (*text == '-');
    next = *next == '0' ? next + 1 : skip_digits(next);
    if (next != NULL && *next == '.') {
        next = skip_digits(next + 1);
    }
    if (next != NULL && (*next == 'e' || *next == 'E')) {
        next = skip_digits(next + 1 + (next[1] == '+' || next[1] == '-'));
    }
    return next == text + len;
}

static bool scan_word(struct text_cursor *cursor, struct error *err)
{
    const char *word = cursor->next;
    const size_t len = 1 + strcspn(word + 1, " \t\n,:[]{}\"/\xC2");
    const bool known =
        text_is(word, len, "true") || text_is(word, len, "false") || text_is(word, len, "null");
    if (!known && !is_number(word, len)) {
        return fail_at(
            err, cursor->at,
            "%.*s is not JSON; keys, text and values with units go in straight double quotes",
            (int)(len < 40 ? len : 40), word);
    }
    text_advance(cursor, len);
    return true;
}

bool json_next_token(struct text_cursor *cursor, struct json_token *token, struct error *err)
{
    if (!skip_blanks(cursor, err)) {
        return false;
    }
    *token = (struct json_token){.start = cursor->next, .at = cursor->at};
    const char first = *cursor->next;
    if (first == '\0') {
        return true;
    }
    if (strchr(",:[]{}", first) != NULL) {
        text_advance(cursor, 1);
    } else if (!(first == '"' ? scan_string(cursor, err) : scan_word(cursor, err))) {
        return false;
    }
    token->len = (size_t)(cursor->next - token->start);
    return true;
}
