#include "sim/host/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "packsim.h"
#include "sim/input/arena.h"

#define STRAY_TIMEOUT_S 20

/* Whether the file holds this text anywhere, which is how a compiler's instrumentation shows. */
static bool mentions(const char *path, const char *text)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const size_t size = (size_t)lseek(file, 0, SEEK_END);
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    const bool found = bytes != MAP_FAILED && memmem(bytes, size, text, strlen(text) + 1) != NULL;
    if (bytes != MAP_FAILED) {
        munmap(bytes, size);
    }
    close(file);
    return found;
}

/* It goes by the path, because a reset inside a constructor leaves a load that gave no handle. */
static bool unload(const char *full_path)
{
    void *handle = dlopen(full_path, RTLD_NOW | RTLD_NOLOAD);
    if (handle == NULL) {
        return true;
    }
    dlclose(handle);
    dlclose(handle);
    return dlopen(full_path, RTLD_NOW | RTLD_NOLOAD) == NULL;
}

static bool explain_refusal(const char *path, const char *reason, struct error *err)
{
    static const char undefined[] = "undefined symbol: ";
    const char *name = strstr(reason, undefined);
    if (name == NULL) {
        return fail_in(err, path, "cannot load this firmware: %s", reason);
    }
    name += strlen(undefined);
    return fail_in(err, path, "the symbol %s is missing; %s", name,
                   strncmp(name, "packsim_", strlen("packsim_")) == 0
                       ? "this packsim does not offer it, so use a newer one or rebuild against "
                         "this packsim.h"
                   : strncmp(name, "_Z", 2) == 0
                       ? "link the file that defines it (c++filt spells it out), or declare it "
                         "extern \"C\" if that file is C"
                       : "link the file or library that defines it");
}

bool firmware_load(struct loaded_firmware *firmware, const char *path, struct error *err)
{
    /* Given a bare name, dlopen would search the library path instead. */
    char full[PATH_MAX];
    firmware->entry = NULL;
    if (firmware->copy != NULL) {
        snprintf(full, sizeof full, "%s", firmware->copy->path);
    } else if (realpath(path, full) == NULL) {
        return fail_in(err, path, "cannot open this firmware: %s", strerror(errno));
    }
    if (!unload(full)) {
        return fail_in(err, path,
                       "cannot be unloaded, so a reset would keep its globals; link it with "
                       "$(pkg-config --libs packsim) and without -z nodelete");
    }
    void *handle = dlopen(full, RTLD_NOW | RTLD_LOCAL);
    if (handle == NULL) {
        return explain_refusal(path, dlerror(), err);
    }
    if (firmware->copy != NULL) {
        firmware_copy_share_code(firmware->copy, path);
    }
    const char *library =
        firmware->has_twins && firmware->copy == NULL ? firmware_private_library(handle) : NULL;
    if (library != NULL) {
        return fail_in(err, path,
                       "needs %s, whose globals all the packs of a bank would share; link that "
                       "code into the firmware itself",
                       library);
    }
    const struct packsim_firmware *descriptor = dlsym(handle, "packsim_firmware");
    if (descriptor == NULL) {
        return fail_in(err, path,
                       "the symbol packsim_firmware is missing; add PACKSIM_FIRMWARE(your_main); "
                       "to one of its files");
    }
    if (descriptor->interface_version < 1 ||
        descriptor->interface_version > PACKSIM_INTERFACE_VERSION) {
        return fail_in(err, path,
                       "was built for interface version %u, and this packsim offers 1 to %u; use a "
                       "newer packsim, or rebuild it against this packsim.h",
                       descriptor->interface_version, PACKSIM_INTERFACE_VERSION);
    }
    firmware->entry = descriptor->entry;
    return true;
}

static volatile sig_atomic_t stray_status;

static void leave_quietly(int number)
{
    (void)number;
    _exit(stray_status);
}

static void leave_from_exit(void)
{
    leave_quietly(0);
}

/* Constructors and destructors that run with no bench may crash, hang or exit. */
static void contain_strays(int status)
{
    static const int endings[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM};
    stray_status = status;
    for (size_t i = 0; i < LENGTH_OF(endings); i++) {
        signal(endings[i], leave_quietly);
    }
    atexit(leave_from_exit);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    alarm(STRAY_TIMEOUT_S);
}

bool firmware_probe(const char *path, struct error *err)
{
    if (dlsym(RTLD_DEFAULT, "__asan_init") == NULL && mentions(path, "__asan_init")) {
        return fail_in(err, path,
                       "was built with AddressSanitizer, whose runtime must be loaded first; run "
                       "packsim with LD_PRELOAD=$(cc -print-file-name=libasan.so)");
    }
    int ends[2];
    fflush(NULL);
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        return fail_with(err, "cannot start a process: %s", strerror(errno));
    }
    if (child == 0) {
        struct loaded_firmware firmware = {0};
        struct error problem = {""};
        contain_strays(EXIT_FAILURE);
        /* The second load is a reset's. Unloading would add this trial to gcov's counts. */
        if (firmware_load(&firmware, path, &problem) && !mentions(path, ".gcda")) {
            firmware_load(&firmware, path, &problem);
        }
        _exit(write(ends[1], &problem, sizeof problem) < 0);
    }
    close(ends[1]);
    const bool reported = read(ends[0], err, sizeof *err) == sizeof *err;
    close(ends[0]);
    waitpid(child, NULL, 0);
    /* A constructor that crashes, or calls the board, leaves the checks to the cases. */
    return !reported || err->text[0] == '\0';
}

void firmware_exit(const char *path, int status)
{
    char full[PATH_MAX];
    fflush(NULL);
    if (path != NULL && realpath(path, full) != NULL && mentions(full, ".gcda")) {
        struct firmware_copy copy;
        contain_strays(status);
        while (firmware_copy_find_loaded(&copy) && unload(copy.path)) {
        }
        unload(full);
    }
    _exit(status);
}
