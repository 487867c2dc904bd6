#include "sim/files/choices.h"

#include <ctype.h>
#include <string.h>

#include "sim/input/arena.h"
#include "sim/input/suggest.h"

/* In the order of their numbers. */
static const char *const can_names[] = {"seplos",   "growatt", "victron", "sma",
                                        "solis",    "studer",  "pylon",   "deye",
                                        "luxpower", "goodwe",  "sofar",   NULL};
static const char *const rs485_names[] = {"auto",      "pylon",  "pace",      "growatt",
                                          "voltronic", "epever", "givenergy", NULL};

static const struct choices {
    const char *key;
    int first;
    const char *const *names;
} lists[] = {
    {"inverter.can.protocol", 1, can_names},
    {"inverter.rs485.protocol", 0, rs485_names},
};

static const struct choices *choices_of(const char *key)
{
    for (size_t i = 0; i < LENGTH_OF(lists); i++) {
        if (strcmp(lists[i].key, key) == 0) {
            return &lists[i];
        }
    }
    return NULL;
}

bool choice_is_meant(const char *key, const char *text)
{
    return isalpha((unsigned char)text[0]) && strpbrk(text, ".(") == NULL &&
           choices_of(key) != NULL;
}

bool choice_parse(const char *key, const char *text, struct location at, double *number,
                  struct error *err)
{
    const struct choices *choices = choices_of(key);
    const int index = choose(text, "protocol", choices->names, at, err);
    *number = choices->first + index;
    return index >= 0;
}

const char *choice_name(const char *key, double number)
{
    const struct choices *choices = choices_of(key);
    for (int i = 0; choices != NULL && choices->names[i] != NULL; i++) {
        if (choices->first + i == number) {
            return choices->names[i];
        }
    }
    return NULL;
}
