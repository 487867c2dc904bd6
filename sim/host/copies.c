#include "sim/host/copies.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <link.h>
#include <stdint.h>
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

/* Not memcmp(), which AddressSanitizer stops at the guard zones between a firmware's constants. */
__attribute__((no_sanitize("address"))) static bool differ(const uint8_t *a, const uint8_t *b,
                                                           size_t len)
{
    uint8_t difference = 0;
    for (size_t i = 0; i < len; i++) {
        difference |= a[i] ^ b[i];
    }
    return difference != 0;
}

struct sharing {
    const char *copy_path;
    int original;
    off_t original_bytes;
};

/* Only bytes that are the same are replaced: a relocation, a breakpoint or a new build differs. */
static void share_segment(const struct sharing *sharing, ElfW(Addr) base,
                          const ElfW(Phdr) * segment)
{
    const size_t skew = segment->p_offset % (size_t)sysconf(_SC_PAGESIZE);
    const size_t len = skew + segment->p_filesz;
    const off_t offset = (off_t)(segment->p_offset - skew);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers */
    void *loaded = (void *)(base + segment->p_vaddr - skew);
    const int access = PROT_READ | ((segment->p_flags & PF_X) != 0 ? PROT_EXEC : 0);
    void *shared = offset + (off_t)len <= sharing->original_bytes
                       ? mmap(NULL, len, access, MAP_PRIVATE, sharing->original, offset)
                       : MAP_FAILED;
    if (shared != MAP_FAILED &&
        (differ(shared, loaded, len) ||
         mremap(shared, len, len, MREMAP_MAYMOVE | MREMAP_FIXED, loaded) == MAP_FAILED)) {
        munmap(shared, len);
    }
}

static int share_object(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    const struct sharing *sharing = context;
    const bool is_it = strcmp(object->dlpi_name, sharing->copy_path) == 0;
    for (int i = 0; is_it && i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD && (segment->p_flags & (PF_R | PF_W)) == PF_R) {
            share_segment(sharing, object->dlpi_addr, segment);
        }
    }
    return is_it;
}

void firmware_copy_share_code(const struct firmware_copy *copy, const char *path)
{
    const int original = open(path, O_RDONLY | O_CLOEXEC);
    if (original >= 0) {
        dl_iterate_phdr(share_object,
                        &(struct sharing){copy->path, original, lseek(original, 0, SEEK_END)});
        close(original);
    }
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
