/* An index: a table that lists logs, and how each began. */
#ifndef SIM_FIT_INDEX_H
#define SIM_FIT_INDEX_H

#include "sim/fit/trial.h"

/* Adds the trials that an index lists, or the one trial if the path is a log. Their logs are not
 * read yet. `defaults` fill what an index leaves out. */
bool index_add(struct trial_list *list, struct arena *arena, const char *path,
               struct trial_setup defaults, struct error *err);

#endif
