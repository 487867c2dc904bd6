#include "sim/host/copies.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "sim/input/arena.h"

#define CHUNK_BYTES ((size_t)1 << 24)

static bool copy_bytes(int to, const char *path)
{
    const int from = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t n_sent = from >= 0 ? 1 : -1;
    while (n_sent > 0) {
        n_sent = sendfile(to, from, NULL, CHUNK_BYTES);
    }
    if (from >= 0) {
        close(from);
    }
    return n_sent == 0;
}

bool firmware_copy_make(struct firmware_copy *copy, const char *path, struct error *err)
{
    copy->file = memfd_create("firmware", MFD_CLOEXEC);
    if (copy->file >= 0) {
        /* Not /proc/self, which to a debugger is the debugger. */
        snprintf(copy->path, sizeof copy->path, "/proc/%d/fd/%d", (int)getpid(), copy->file);
    }
    return (copy->file >= 0 && copy_bytes(copy->file, path)) ||
           fail_in(err, path, "cannot copy this firmware for another pack: %s", strerror(errno));
}

void firmware_copy_close(struct firmware_copy *copy)
{
    if (copy->path[0] != '\0') {
        close(copy->file);
    }
}

static bool is_copy(const char *path)
{
    return fnmatch("/proc/*/fd/*", path, 0) == 0;
}

static int note_copy(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    struct firmware_copy *copy = context;
    snprintf(copy->path, sizeof copy->path, "%s", object->dlpi_name);
    return is_copy(object->dlpi_name);
}

bool firmware_copy_find_loaded(struct firmware_copy *copy)
{
    return dl_iterate_phdr(note_copy, copy) != 0;
}

/* By its folder, or for a compiler that is installed elsewhere, by its name. */
static bool is_the_systems(const char *path)
{
    static const char *const patterns[] = {"/lib*",           "/usr/lib*",     "*/libgcc_s.so*",
                                           "*/libstdc++.so*", "*/libc++*.so*", "*/lib*san.so*"};
    for (size_t i = 0; i < LENGTH_OF(patterns); i++) {
        if (fnmatch(patterns[i], path, 0) == 0) {
            return true;
        }
    }
    return false;
}

const char *firmware_private_library(void *handle)
{
    struct link_map *object = NULL;
    if (dlinfo(handle, RTLD_DI_LINKMAP, (void *)&object) != 0) {
        return NULL;
    }
    /* Other packs are loaded while a constructor of this one calls the board. */
    for (object = object->l_next; object != NULL && !is_copy(object->l_name);
         object = object->l_next) {
        if (!is_the_systems(object->l_name)) {
            return object->l_name;
        }
    }
    return NULL;
}
