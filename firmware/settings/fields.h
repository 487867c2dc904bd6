/* The names, scales, defaults and ranges of the settings. A new setting is a row in fields.c. */
#ifndef FIRMWARE_SETTINGS_FIELDS_H
#define FIRMWARE_SETTINGS_FIELDS_H

#include <stddef.h>
#include <stdint.h>

#define REQUIRED      INT32_MIN /* in place of a default */
#define RATED         (-1)      /* in place of a default: the rated current */
#define RULE_DECIMALS UINT8_MAX /* in place of decimals: those of the rule's quantity */

/* An int32_t that holds the page's value times 10^decimals. */
struct number_field {
    const char *name;
    uint16_t offset;
    uint8_t decimals;
    int32_t fallback;
    int32_t min;
    int32_t max;
};

/* A char[WORD_SIZE], empty by default. */
struct word_field {
    const char *name;
    uint16_t offset;
};

/* A NULL name ends each table. The first two place into struct settings. */
extern const struct number_field number_fields[];
extern const struct word_field word_fields[];
/* Into struct limit; the names follow "alarm.RULE." or "protection.RULE.". */
extern const struct number_field limit_fields[];

#endif
