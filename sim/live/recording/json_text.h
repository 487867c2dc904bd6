/* JSON as people write it: on one line, with a space after each colon and comma. */
#ifndef SIM_LIVE_RECORDING_JSON_TEXT_H
#define SIM_LIVE_RECORDING_JSON_TEXT_H

#include "sim/input/json.h"

const char *json_quote(struct arena *arena, const char *text);

/* Whether a board, cell or DBC is named by its file, rather than by an id of the library. */
bool name_is_path(const char *name);

/* The files that the value names are named as seen from the file at `path`. */
const char *json_text(struct arena *arena, const struct json *value, const char *path);

/* How the file at `from`, which need not exist yet, must name the file at `to`. */
const char *path_from(struct arena *arena, const char *from, const char *to);

#endif
