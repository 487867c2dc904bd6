/* Loads firmware that was built as a shared object against packsim.h. */
#ifndef SIM_HOST_LOADER_H
#define SIM_HOST_LOADER_H

#include "sim/input/error.h"

struct loaded_firmware {
    void *handle;
    void (*entry)(void);
};

/* Unloads what was there first, so that the firmware's globals start afresh. Zero it at first. */
bool firmware_load(struct loaded_firmware *firmware, const char *path, struct error *err);

/* Tries the load in a child process, because loading runs the object's constructors. */
bool firmware_probe(const char *path, struct error *err);

#endif
