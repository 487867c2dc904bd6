/* Falls back from Unicode to the ASCII that all code pages share. */
#include "sim/logs/bytes.h"

#include <stdio.h>
#include <sys/stat.h>

#define MICRO_SIGN 0xB5 /* also the last byte of its UTF-8 */

static const char *load_ascii(struct arena *arena, FILE *file, size_t size)
{
    char *text = arena_alloc(arena, size + 1);
    size_t used = 0;
    for (int byte = 0, previous = 0; used < size && (byte = getc(file)) != EOF; previous = byte) {
        if (byte != '\n' || previous != '\r') {
            const int other = byte == MICRO_SIGN ? 'u' : '?';
            text[used++] = (char)(byte == '\r' ? '\n' : byte > 0 && byte < 0x80 ? byte : other);
        }
    }
    return text;
}

const char *bytes_load(struct arena *arena, const char *path, size_t max_bytes, struct error *err)
{
    const char *text = text_load(arena, path, max_bytes, err);
    struct stat status;
    if (text != NULL || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        (size_t)status.st_size > max_bytes) {
        return text;
    }
    FILE *file = fopen(path, "rb");
    if (file != NULL) {
        text = load_ascii(arena, file, (size_t)status.st_size);
        fclose(file);
    }
    return text;
}
