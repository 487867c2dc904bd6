/* Board keys whose numbers have names, such as the inverter protocols. */
#ifndef SIM_FILES_CHOICES_H
#define SIM_FILES_CHOICES_H

#include "sim/input/error.h"

/* Whether text is meant as one of this key's names, as opposed to a number. */
bool choice_is_meant(const char *key, const char *text);
/* Call only if it is. The error lists the names. */
bool choice_parse(const char *key, const char *text, struct location at, double *number,
                  struct error *err);
/* NULL if the key or the number has no name. */
const char *choice_name(const char *key, double number);

#endif
