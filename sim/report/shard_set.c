#include "sim/report/shard_set.h"

#include <inttypes.h>

struct shard_set shard_set_begin(uint64_t n_shards, struct arena *arena)
{
    return (struct shard_set){n_shards, arena_alloc(arena, n_shards * sizeof(const char *))};
}

bool shard_set_add(struct shard_set *set, uint64_t shard, const char *path, struct error *err)
{
    const char **known = &set->path_of[shard - 1];
    if (*known != NULL) {
        return fail_in(err, path, "is the same shard as %s; name each once", *known);
    }
    *known = path;
    return true;
}

bool shard_set_check_whole(const struct shard_set *set, struct error *err)
{
    for (uint64_t i = 0; i < set->n_shards; i++) {
        if (set->path_of[i] == NULL) {
            return fail_with(
                err, "shard %" PRIu64 "/%" PRIu64 " is missing; name the report of each shard",
                i + 1, set->n_shards);
        }
    }
    return true;
}
