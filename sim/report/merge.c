/* Joins the shards of one run, and refuses a set that does not hold each case exactly once. */
#include <inttypes.h>

#include "sim/report/reports.h"
#include "sim/report/shard_set.h"

static bool belongs_with(const struct run_results *shard, const struct run_results *first)
{
    return shard->seed == first->seed && shard->share.n_shards == first->share.n_shards &&
           shard->share.n_planned == first->share.n_planned &&
           shard->share.fingerprint == first->share.fingerprint;
}

static bool holds_its_share(const struct run_results *shard)
{
    uint64_t number = shard->share.shard;
    for (size_t i = 0; i < shard->count; i++, number += shard->share.n_shards) {
        if (shard->cases[i].number != number || number > shard->share.n_planned) {
            return false;
        }
    }
    return number > shard->share.n_planned;
}

static bool read_shards(struct run_results *shards, struct path_list paths, struct arena *arena,
                        struct error *err)
{
    struct shard_set set = {0};
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.paths[i];
        if (!report_read_json(&shards[i], path, arena, err)) {
            return false;
        }
        if (!belongs_with(&shards[i], shards)) {
            return fail_in(err, path,
                           "has other cases, another seed or another count of shards than %s; "
                           "merge the shards of one run",
                           paths.paths[0]);
        }
        if (!holds_its_share(&shards[i])) {
            return fail_in(err, path,
                           "does not hold the cases of shard %" PRIu64 "/%" PRIu64 "; run it again",
                           shards[i].share.shard, shards[i].share.n_shards);
        }
        set = i == 0 ? shard_set_begin(shards->share.n_shards, arena) : set;
        if (!shard_set_add(&set, shards[i].share.shard, path, err)) {
            return false;
        }
    }
    return shard_set_check_whole(&set, err);
}

bool report_merge(struct run_results *merged, struct path_list paths, struct error *err)
{
    struct run_results *shards = arena_alloc(&merged->arena, paths.count * sizeof *shards);
    if (!read_shards(shards, paths, &merged->arena, err)) {
        return false;
    }
    merged->seed = shards->seed;
    merged->share = (struct plan_share){1, 1, shards->share.n_planned, shards->share.fingerprint};
    merged->count = shards->share.n_planned;
    merged->cases = arena_alloc(&merged->arena, merged->count * sizeof *merged->cases);
    for (const struct run_results *shard = shards; shard < shards + paths.count; shard++) {
        for (size_t i = 0; i < shard->count; i++) {
            merged->cases[shard->cases[i].number - 1] = shard->cases[i];
        }
    }
    return true;
}
