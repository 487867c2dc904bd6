/* JSON as people write it: on one line, with a space after each colon and comma. */
#ifndef SIM_LIVE_RECORDING_JSON_TEXT_H
#define SIM_LIVE_RECORDING_JSON_TEXT_H

#include "sim/input/json.h"

const char *json_quote(struct arena *arena, const char *text);

/* The files that the value names are named as seen from the file at `path`. */
const char *json_text(struct arena *arena, const struct json *value, const char *path);

/* How the file at `from`, which need not exist yet, must name the file at `to`. */
const char *path_from(struct arena *arena, const char *from, const char *to);

#endif
