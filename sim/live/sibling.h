/* packsim and packsim-gui lie in one folder, and start each other. */
#ifndef SIM_LIVE_SIBLING_H
#define SIM_LIVE_SIBLING_H

#include <limits.h>
#include <unistd.h>

#include "sim/files/library.h"

static inline const char *program_sibling(struct arena *arena, const char *name)
{
    char program[PATH_MAX] = "";
    return path_beside(
        arena, readlink("/proc/self/exe", program, PATH_MAX - 1) > 0 ? program : NULL, name);
}

#endif
