/* Splits JSON into tokens with positions, skipping comments. It refuses the malformed strings and
 * numbers that cJSON would let through. */
#ifndef SIM_INPUT_JSON_TOKENS_H
#define SIM_INPUT_JSON_TOKENS_H

#include "sim/input/text.h"

struct json_token {
    const char *start; /* at the end of the text, its NUL */
    size_t len;
    struct location at;
};

/* Reads the next token at the cursor. */
bool json_next_token(struct text_cursor *cursor, struct json_token *token, struct error *err);

#endif
