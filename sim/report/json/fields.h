/* Reads the fields of a JSON report. Each is false, with an error, for a key that is absent or
 * holds something else. */
#ifndef SIM_REPORT_JSON_FIELDS_H
#define SIM_REPORT_JSON_FIELDS_H

#include <stdint.h>

#include "sim/input/json.h"
#include "sim/run/reasons.h"

/* The report's root, if it has this format and this list. command is the one that writes such. */
const struct json *report_load(struct arena *arena, const char *path, int format, const char *list,
                               const char *command, struct error *err);

bool report_whole(const struct json *value, double least, double most, uint64_t *whole,
                  struct error *err);
bool report_count(const struct json *object, const char *key, double least, double most,
                  uint64_t *count, struct error *err);
bool report_seed(const struct json *root, uint64_t *seed, struct error *err);
bool report_text(const struct json *object, const char *key, const char **text, struct arena *arena,
                 struct error *err);
/* Leaves *text alone if the key is absent. */
bool report_optional_text(const struct json *object, const char *key, const char **text,
                          struct arena *arena, struct error *err);
bool report_optional_reasons(const struct json *object, const char *key, struct reasons *reasons,
                             struct arena *arena, struct error *err);

#endif
