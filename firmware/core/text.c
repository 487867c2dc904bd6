/* Prefixes, decimals and log lines. */
#include "firmware/core/text.h"

#include "firmware/hal.h"

#define LOG_LINE_SIZE 80U

const char *text_after(const char *text, const char *prefix)
{
    if (text == NULL) {
        return NULL;
    }
    for (; *prefix != '\0'; prefix++, text++) {
        if (*text != *prefix) {
            return NULL;
        }
    }
    return text;
}

bool text_equal(const char *text, const char *other)
{
    const char *rest = text_after(text, other);
    return rest != NULL && *rest == '\0';
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Stops growing once it is out of range, so that any number of digits is safe. */
static int64_t append_digit(int64_t number, int digit)
{
    return number > INT32_MAX ? number : number * 10 + digit;
}

bool text_to_fixed(const char *text, uint32_t decimals, int32_t *value)
{
    const bool negative = *text == '-';
    text += negative;
    if (!is_digit(*text)) {
        return false;
    }
    int64_t number = 0;
    while (is_digit(*text)) {
        number = append_digit(number, *text++ - '0');
    }
    text += *text == '.';
    for (uint32_t i = 0; i < decimals; i++) {
        number = append_digit(number, is_digit(*text) ? *text++ - '0' : 0);
    }
    number += is_digit(*text) && *text >= '5';
    while (is_digit(*text)) {
        text++;
    }
    if ((*text != '\n' && *text != '\0') || number > INT32_MAX) {
        return false;
    }
    *value = (int32_t)(negative ? -number : number);
    return true;
}

void text_log(const char *const parts[])
{
    char line[LOG_LINE_SIZE];
    size_t len = 0;
    for (; *parts != NULL; parts++) {
        for (const char *c = *parts; *c != '\0' && len < LOG_LINE_SIZE - 1; c++) {
            line[len++] = *c;
        }
    }
    line[len] = '\0';
    hal_log(line);
}
