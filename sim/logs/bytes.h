/* Loads a log as text, even if its preamble holds bytes that are not. */
#ifndef SIM_LOGS_BYTES_H
#define SIM_LOGS_BYTES_H

#include "sim/input/text.h"

/* As text_load(). Where the code page is unknown, all that is not ASCII is blanked out, but for the
 * micro sign: no number or other unit depends on it. */
const char *bytes_load(struct arena *arena, const char *path, size_t max_bytes, struct error *err);

#endif
