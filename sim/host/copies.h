/* Copies of a firmware's shared object. The dynamic loader maps one file only once, and each pack
 * of a bank needs globals of its own. */
#ifndef SIM_HOST_COPIES_H
#define SIM_HOST_COPIES_H

#include "sim/input/error.h"

/* A file in memory, so that nothing is left behind. All zero is none. */
struct firmware_copy {
    int file;
    char path[48];
};

bool firmware_copy_make(struct firmware_copy *copy, const char *path, struct error *err);
/* Once it is loaded: maps its code and constants from the original at path, so that the processor's
 * caches hold them once for all packs. Where that cannot be done, the copy stays as it is. */
void firmware_copy_share_code(const struct firmware_copy *copy, const char *path);
/* What has been loaded from it stays loaded. */
void firmware_copy_close(struct firmware_copy *copy);

/* Gives the path of some copy that is loaded. False if there is none. */
bool firmware_copy_find_loaded(struct firmware_copy *copy);

/* A library that came with this loaded object and is not the system's, or NULL. Copies would share
 * its globals. */
const char *firmware_private_library(void *handle);

#endif
