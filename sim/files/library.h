/* Finds the boards, cells, scenarios and firmware that ship with the program. */
#ifndef SIM_FILES_LIBRARY_H
#define SIM_FILES_LIBRARY_H

#include "sim/input/arena.h"
#include "sim/input/error.h"

struct library {
    const char *share; /* holds boards/, cells/, dbc/ and scenarios/ */
    const char *firmware;
};

struct path_list {
    const char **paths;
    size_t count;
};

/* Looks beside the running program: in its build tree, or under its install prefix. */
bool library_locate(struct library *library, struct arena *arena, struct error *err);

/* kind is "board", "cell" or "dbc". The ids come in alphabetical order. */
struct path_list library_ids(const struct library *library, struct arena *arena, const char *kind);

/* The file for a name that was written at `at`: an id, or a path from that file's folder. */
const char *library_find(const struct library *library, struct arena *arena, const char *kind,
                         const char *name, struct location at, struct error *err);

/* A path as the file `from` means it. With no file, it is left as it is. */
const char *path_beside(struct arena *arena, const char *from, const char *path);
/* The file's name without its folder and ".json". */
const char *path_stem(struct arena *arena, const char *path);

/* Adds a file, or every .json file below a folder, in alphabetical order. */
bool path_list_add(struct path_list *list, struct arena *arena, const char *path,
                   struct error *err);

#endif
