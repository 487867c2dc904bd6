/* libFuzzer's entry, and the cutting up of its input. */
#include "tests/fuzz/support/fuzz.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_PATCHES 8

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t len);
FILE *real_fopen(const char *path, const char *mode) __asm__("__real_fopen");
FILE *fenced_fopen(const char *path, const char *mode) __asm__("__wrap_fopen");

static bool in_target;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t len)
{
    in_target = true;
    fuzz(&(struct input){bytes, len});
    in_target = false;
    return 0;
}

/* Files name other files. One that the fuzzer has made up must not lead out of the checkout. */
FILE *fenced_fopen(const char *path, const char *mode)
{
    const char *work = getenv("FUZZ_WORK");
    const bool is_inside = path[0] != '/' || (work != NULL && strstr(path, work) == path);
    if (in_target && mode[0] == 'r' && (!is_inside || strstr(path, "..") != NULL)) {
        errno = EACCES;
        return NULL;
    }
    return real_fopen(path, mode);
}

void take_bytes(struct input *in, void *bytes, size_t len)
{
    const size_t n = len < in->len ? len : in->len;
    memcpy(memset(bytes, 0, len), in->bytes, n);
    in->bytes += n;
    in->len -= n;
}

uint8_t take_byte(struct input *in)
{
    uint8_t byte = 0;
    take_bytes(in, &byte, sizeof byte);
    return byte;
}

uint16_t take_word(struct input *in)
{
    uint16_t word = 0;
    take_bytes(in, &word, sizeof word);
    return word;
}

int64_t take_duration(struct input *in, unsigned max_bits)
{
    const uint8_t byte = take_byte(in);
    return (int64_t)(4 + byte % 4) << (byte / 4 % (max_bits - 2));
}

void take_patch(struct input *in, void *bytes, size_t len)
{
    for (int n = take_byte(in) % MAX_PATCHES; n > 0 && len > 0; n--) {
        const uint16_t place = take_word(in);
        const size_t at = (place & 0x3FFFU) % len;
        const size_t width = (size_t)1 << (place >> 14);
        take_bytes(in, (uint8_t *)bytes + at, width < len - at ? width : len - at);
    }
}

const char *work_path(const char *name)
{
    static char path[PATH_MAX];
    require(getenv("FUZZ_WORK") != NULL);
    snprintf(path, sizeof path, "%s/%s", getenv("FUZZ_WORK"), name);
    return path;
}

const char *input_as_file(const struct input *in)
{
    static char path[PATH_MAX];
    static int fd = -1;
    if (fd < 0) {
        snprintf(path, sizeof path, "%s", work_path("input.json"));
        fd = open(path, O_WRONLY | O_CREAT, 0644);
    }
    require(pwrite(fd, in->bytes, in->len, 0) == (ssize_t)in->len);
    require(ftruncate(fd, (off_t)in->len) == 0);
    return path;
}

void fuzz_fail(const char *claim, const char *file, int line)
{
    printf("%s:%d: it does not hold that %s\n", file, line, claim);
    fflush(stdout);
    abort();
}
