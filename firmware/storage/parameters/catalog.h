/* The settings that a host may change, under the factory page's names. */
#ifndef FIRMWARE_STORAGE_PARAMETERS_CATALOG_H
#define FIRMWARE_STORAGE_PARAMETERS_CATALOG_H

#include "firmware/core/bits.h"
#include "firmware/settings/fields.h"
#include "firmware/settings/settings.h"

/* A setting's place is its offset in struct settings. It is never stored or sent. */
#define PLACE(member)         offsetof(struct settings, member)
#define ALARM(rule, member)   PLACE(alarm[RULE_##rule].member)
#define PROTECT(rule, member) PLACE(protection[RULE_##rule].member)
#define N_PLACES              (sizeof(struct settings) / sizeof(int32_t))
#define PARAMETER_NAME_SIZE   64U

struct parameter {
    const struct number_field *field; /* for its range; NULL before the first */
    uint32_t limit;                   /* 0, or which alarm or protection, counted from 1 */
    uint16_t place;
    uint8_t decimals;
};

/* Start from all zero. False after the last. */
bool parameter_next(const struct settings *settings, struct parameter *parameter);
/* Writes the name and a NUL, and returns its length. */
size_t parameter_name(const struct parameter *parameter, char name[PARAMETER_NAME_SIZE]);
bool parameter_find(const struct settings *settings, const char *name, size_t len,
                    struct parameter *parameter);

/* False if the place belongs to a rule, a limiter or a port that this board lacks. */
bool setting_exists(const struct settings *settings, size_t place);
int32_t setting_get(const struct settings *settings, size_t place);
void setting_put(struct settings *settings, size_t place, int32_t value);

#endif
