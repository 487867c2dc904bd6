#include "sim/report/shard_set.h"

#include <inttypes.h>
#include <string.h>

bool shard_set_add(struct shard_set *set, struct shard shard, struct arena *arena,
                   struct error *err)
{
    if (set->path_of == NULL) {
        set->first = shard;
        set->path_of = arena_alloc(arena, shard.n_shards * sizeof(const char *));
    }
    if (shard.n_shards != set->first.n_shards || strcmp(shard.run, set->first.run) != 0) {
        return fail_in(err, shard.path,
                       "differs from %s in its %s or count of shards; merge the shards of one %s",
                       set->first.path, set->run_is, set->whole_is);
    }
    const char **known = &set->path_of[shard.number - 1];
    if (*known != NULL) {
        return fail_in(err, shard.path, "is the same shard as %s; name each once", *known);
    }
    *known = shard.path;
    return true;
}

bool shard_set_check_whole(const struct shard_set *set, struct error *err)
{
    for (uint64_t i = 0; i < set->first.n_shards; i++) {
        if (set->path_of[i] == NULL) {
            return fail_with(
                err, "shard %" PRIu64 "/%" PRIu64 " is missing; name the report of each shard",
                i + 1, set->first.n_shards);
        }
    }
    return true;
}
