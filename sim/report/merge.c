/* Joins the shards of one run, and refuses a set that does not hold each case exactly once. */
#include <inttypes.h>

#include "sim/report/reports.h"
#include "sim/report/shard_set.h"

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
    struct shard_set set = {.run_is = "cases, AFE, seed", .whole_is = "run"};
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.paths[i];
        if (!report_read_json(&shards[i], path, arena, err)) {
            return false;
        }
        const struct plan_share *share = &shards[i].share;
        const char *run = arena_format(arena, "%" PRIu64 " %" PRIu64 " %" PRIu64, shards[i].seed,
                                       share->n_planned, share->fingerprint);
        if (!shard_set_add(&set, (struct shard){path, share->shard, share->n_shards, run}, arena,
                           err)) {
            return false;
        }
        if (!holds_its_share(&shards[i])) {
            return fail_in(err, path,
                           "does not hold the cases of shard %" PRIu64 "/%" PRIu64 "; run it again",
                           share->shard, share->n_shards);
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
