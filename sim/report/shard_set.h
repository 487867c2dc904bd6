/* Keeps track of the reports being merged, so that each shard counts exactly once. */
#ifndef SIM_REPORT_SHARD_SET_H
#define SIM_REPORT_SHARD_SET_H

#include <stdint.h>

#include "sim/input/arena.h"
#include "sim/input/error.h"

struct shard {
    const char *path;
    uint64_t number; /* in 1..n_shards */
    uint64_t n_shards;
    const char *run; /* any text that is the same for the shards of one run alone */
};

/* Set the first two members and leave the rest zero. */
struct shard_set {
    const char *run_is;   /* for messages: what shard.run is made of */
    const char *whole_is; /* likewise: "run" */
    struct shard first;
    const char **path_of;
};

bool shard_set_add(struct shard_set *set, struct shard shard, struct arena *arena,
                   struct error *err);
bool shard_set_check_whole(const struct shard_set *set, struct error *err);

#endif
