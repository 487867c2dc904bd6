/* The little string handling that the firmware needs, without a C library. */
#ifndef FIRMWARE_CORE_TEXT_H
#define FIRMWARE_CORE_TEXT_H

#include <stdbool.h>
#include <stdint.h>

/* What follows prefix in text. NULL if text does not start with it, or is NULL itself. */
const char *text_after(const char *text, const char *prefix);
/* False if text is NULL. */
bool text_equal(const char *text, const char *other);

/* Reads a plain decimal that fills the rest of its line, times 10^decimals and rounded.
 * False if it is anything else, or beyond +-INT32_MAX. */
bool text_to_fixed(const char *text, uint32_t decimals, int32_t *value);

/* Logs the strings up to a NULL as one line, cut at 79 characters. */
void text_log(const char *const parts[]);
#define LOG(...) text_log((const char *const[]){__VA_ARGS__, 0})

#endif
