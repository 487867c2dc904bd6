#include "sim/host/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "packsim.h"

#define PROBE_TIMEOUT_S 20

static void firmware_unload(struct loaded_firmware *firmware)
{
    if (firmware->handle != NULL) {
        dlclose(firmware->handle);
    }
    *firmware = (struct loaded_firmware){0};
}

bool firmware_load(struct loaded_firmware *firmware, const char *path, struct error *err)
{
    /* Given a bare name, dlopen would search the library path instead. */
    char full[PATH_MAX];
    if (realpath(path, full) == NULL) {
        return fail_in(err, path, "cannot open this firmware: %s", strerror(errno));
    }
    firmware_unload(firmware);
    if (dlopen(full, RTLD_NOW | RTLD_NOLOAD) != NULL) {
        return fail_in(err, path,
                       "cannot be unloaded, so a reset would keep its globals; build it with "
                       "-fno-gnu-unique and without -z nodelete");
    }
    firmware->handle = dlopen(full, RTLD_NOW | RTLD_LOCAL);
    if (firmware->handle == NULL) {
        return fail_in(err, path, "cannot load this firmware: %s", dlerror());
    }
    const struct packsim_firmware *descriptor = dlsym(firmware->handle, "packsim_firmware");
    if (descriptor == NULL) {
        return fail_in(err, path,
                       "the symbol packsim_firmware is missing; add PACKSIM_FIRMWARE(your_main); "
                       "to one of its files");
    }
    if (descriptor->interface_version != PACKSIM_INTERFACE_VERSION) {
        return fail_in(err, path,
                       "was built for interface version %u, and this packsim offers %u; rebuild it "
                       "against this packsim.h",
                       descriptor->interface_version, PACKSIM_INTERFACE_VERSION);
    }
    firmware->entry = descriptor->entry;
    return true;
}

bool firmware_probe(const char *path, struct error *err)
{
    int ends[2];
    fflush(NULL);
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        return fail_with(err, "cannot start a process: %s", strerror(errno));
    }
    if (child == 0) {
        struct loaded_firmware firmware = {0};
        struct error problem = {""};
        dup2(STDERR_FILENO, STDOUT_FILENO);
        alarm(PROBE_TIMEOUT_S);
        firmware_load(&firmware, path, &problem);
        _exit(write(ends[1], &problem, sizeof problem) < 0);
    }
    close(ends[1]);
    const bool reported = read(ends[0], err, sizeof *err) == sizeof *err;
    close(ends[0]);
    waitpid(child, NULL, 0);
    /* A constructor that crashes is left for the cases to report as the firmware's failure. */
    return !reported || err->text[0] == '\0';
}
