/* Memory that is freed all at once. Running out of it ends the program with status 3. */
#ifndef SIM_INPUT_ARENA_H
#define SIM_INPUT_ARENA_H

#include <stddef.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

/* All zero is an empty arena. */
struct arena {
    struct arena_block *newest;
};

/* The memory is zeroed. */
__attribute__((returns_nonnull)) void *arena_alloc(struct arena *arena, size_t size);
__attribute__((returns_nonnull)) char *arena_strndup(struct arena *arena, const char *text,
                                                     size_t len);
__attribute__((returns_nonnull, format(printf, 2, 3))) char *arena_format(struct arena *arena,
                                                                          const char *format, ...);

/* Makes room for one more item in an array of count items that only this function has allocated,
 * and returns the array, which may have moved. */
__attribute__((returns_nonnull)) void *arena_grow(struct arena *arena, void *items, size_t count,
                                                  size_t item_size);

/* Appends a zeroed item to such an array and yields a pointer to it. */
#define ARENA_APPEND(arena, items, count)                                                          \
    ((items) = arena_grow(arena, items, count, sizeof(__typeof__(*(items)))), &(items)[(count)++])

void arena_free(struct arena *arena);

/* A copy of every byte that the arena holds. */
struct arena_snapshot;
__attribute__((returns_nonnull)) struct arena_snapshot *arena_save(const struct arena *arena);
/* Puts those bytes back in place, frees what has been allocated since, and frees the snapshot. */
void arena_restore(struct arena *arena, struct arena_snapshot *snapshot);

/* Zeroed memory for free(), outside any arena. */
__attribute__((returns_nonnull)) void *alloc_or_exit(size_t size);

#endif
