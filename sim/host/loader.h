/* Loads firmware that was built as a shared object against packsim.h. */
#ifndef SIM_HOST_LOADER_H
#define SIM_HOST_LOADER_H

#include "sim/host/copies.h"

/* Start with all zero. */
struct loaded_firmware {
    const struct firmware_copy *copy; /* optional: it is loaded in the file's place */
    bool has_twins;                   /* copies of it run in this process too */
    void (*entry)(void);
};

/* Unloads what was there first, so that the firmware's globals start afresh. */
bool firmware_load(struct loaded_firmware *firmware, const char *path, struct error *err);

/* Tries the load in a child process, because loading runs the object's constructors. */
bool firmware_probe(const char *path, struct error *err);

/* Ends a process that has played the firmware at path. Its destructors run only if it was built for
 * gcov, whose counts they write, and then nothing that they do can change the status. */
__attribute__((noreturn)) void firmware_exit(const char *path, int status);

#endif
