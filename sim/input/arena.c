#include "sim/input/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One heap block for each allocation, so that AddressSanitizer sees every overrun. */
struct arena_block {
    struct arena_block *older;
    alignas(max_align_t) unsigned char bytes[];
};

void *alloc_or_exit(size_t size)
{
    void *bytes = calloc(1, size);
    if (bytes == NULL) {
        fputs("packsim: out of memory\n", stderr);
        _Exit(3);
    }
    return bytes;
}

void *arena_alloc(struct arena *arena, size_t size)
{
    struct arena_block *block = alloc_or_exit(sizeof *block + size);
    block->older = arena->newest;
    arena->newest = block;
    return block->bytes;
}

char *arena_strndup(struct arena *arena, const char *text, size_t len)
{
    char *copy = arena_alloc(arena, len + 1);
    memcpy(copy, text, len);
    return copy;
}

char *arena_format(struct arena *arena, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const int len = vsnprintf(NULL, 0, format, args);
    va_end(args);
    const size_t size = len > 0 ? (size_t)len + 1 : 1;
    char *text = arena_alloc(arena, size);
    va_start(args, format);
    vsnprintf(text, size, format, args);
    va_end(args);
    return text;
}

/* The capacity is implied: the smallest power of two that holds count items. */
void *arena_grow(struct arena *arena, void *items, size_t count, size_t item_size)
{
    if (count == 0) {
        return arena_alloc(arena, item_size);
    }
    if ((count & (count - 1)) != 0) {
        return items;
    }
    return memcpy(arena_alloc(arena, 2 * count * item_size), items, count * item_size);
}

void arena_free(struct arena *arena)
{
    while (arena->newest != NULL) {
        struct arena_block *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
