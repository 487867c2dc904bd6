/* Every key that a board file may have, by its dotted name. */
#ifndef SIM_FILES_BOARD_KEYS_H
#define SIM_FILES_BOARD_KEYS_H

#include "sim/input/suggest.h"
#include "sim/input/units.h"

#define BOARD_FORMAT 1

enum key_presence {
    KEY_OPTIONAL,
    KEY_REQUIRED,
    KEY_WITH_GROUP, /* needed once the board has any other key of the same group */
};

struct board_key {
    char name[SUGGEST_MAX_NAME];
    enum key_presence presence;
    const char *fallback; /* fills a needed key in; without one, the file must give it */
    bool is_word;         /* text rather than a quantity */
    struct range range;
};

/* Steps through the keys: start *cursor at 0. False after the last one. */
bool board_key_next(size_t *cursor, struct board_key *key);
bool board_key_find(const char *name, struct board_key *key);
/* Whether name is a key, or a group of keys such as "protection.low_soc". */
bool board_key_or_group_exists(const char *name);
/* Writes the error for a name that does not exist. prefix is how the user must write it. */
void board_key_report_unknown(const char *prefix, const char *name, const char *what,
                              struct location at, struct error *err);

/* Whether name is group itself, or lies inside it. */
bool name_is_within(const char *name, const char *group);

#endif
