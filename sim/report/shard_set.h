/* Keeps track of the reports being merged, so that each shard counts exactly once. */
#ifndef SIM_REPORT_SHARD_SET_H
#define SIM_REPORT_SHARD_SET_H

#include <stdint.h>

#include "sim/input/arena.h"
#include "sim/input/error.h"

struct shard_set {
    uint64_t n_shards;
    const char **path_of;
};

struct shard_set shard_set_begin(uint64_t n_shards, struct arena *arena);
/* shard is in 1..n_shards. */
bool shard_set_add(struct shard_set *set, uint64_t shard, const char *path, struct error *err);
bool shard_set_check_whole(const struct shard_set *set, struct error *err);

#endif
