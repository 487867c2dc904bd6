#include "sim/input/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One heap block for each allocation, so that AddressSanitizer sees every overrun. */
struct arena_block {
    struct arena_block *older;
    size_t size;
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
    block->size = size;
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

static void free_newer_than(struct arena *arena, const struct arena_block *kept)
{
    while (arena->newest != kept) {
        struct arena_block *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}

void arena_free(struct arena *arena)
{
    free_newer_than(arena, NULL);
}

struct arena_snapshot {
    struct arena_block *newest;
    unsigned char bytes[]; /* of each block, from the newest */
};

struct arena_snapshot *arena_save(const struct arena *arena)
{
    size_t size = 0;
    for (const struct arena_block *block = arena->newest; block != NULL; block = block->older) {
        size += block->size;
    }
    struct arena_snapshot *snapshot = alloc_or_exit(sizeof *snapshot + size);
    unsigned char *copy = snapshot->bytes;
    snapshot->newest = arena->newest;
    for (const struct arena_block *block = arena->newest; block != NULL; block = block->older) {
        memcpy(copy, block->bytes, block->size);
        copy += block->size;
    }
    return snapshot;
}

void arena_restore(struct arena *arena, struct arena_snapshot *snapshot)
{
    const unsigned char *copy = snapshot->bytes;
    free_newer_than(arena, snapshot->newest);
    for (struct arena_block *block = snapshot->newest; block != NULL; block = block->older) {
        memcpy(block->bytes, copy, block->size);
        copy += block->size;
    }
    free(snapshot);
}
