/* Joins the shards of one exploration, and refuses a set that does not cover it exactly once. */
#include <inttypes.h>
#include <stdlib.h>

#include "sim/explore/report/tally.h"
#include "sim/report/shard_set.h"

static void add_finding(struct tally *merged, const struct finding *added, struct arena *arena)
{
    struct finding *known = tally_find(merged, added->rule);
    if (known == NULL) {
        *ARENA_APPEND(arena, merged->findings, merged->n_findings) = *added;
        return;
    }
    const struct finding later = added->runs[0] < known->runs[0] ? *known : *added;
    *known = added->runs[0] < known->runs[0] ? *added : *known;
    known->n_runs += later.n_runs;
    for (size_t i = 0; i < finding_n_listed(&later); i++) {
        finding_list_run(known, later.runs[i]);
    }
}

static void add_shard(struct tally *merged, const struct tally *shard, struct arena *arena)
{
    merged->board = shard->board;
    merged->seed = shard->seed;
    merged->n_runs = shard->n_runs;
    merged->n_played += shard->n_played;
    merged->n_skipped += shard->n_skipped;
    merged->simulated_ms += shard->simulated_ms;
    if (merged->error == NULL && shard->error != NULL) {
        merged->error = arena_format(arena, "shard %" PRIu64 ": %s", shard->shard, shard->error);
    }
    for (size_t i = 0; i < shard->n_findings; i++) {
        add_finding(merged, &shard->findings[i], arena);
    }
}

static int by_first_run(const void *a, const void *b)
{
    const uint64_t first = ((const struct finding *)a)->runs[0];
    const uint64_t second = ((const struct finding *)b)->runs[0];
    return (first > second) - (first < second);
}

static bool check_covered(const struct tally *merged, struct error *err)
{
    return merged->error != NULL || merged->n_played == merged->n_runs ||
           fail_with(
               err, "the shards have played %" PRIu64 " sequences, not %" PRIu64 "; run them again",
               merged->n_played, merged->n_runs);
}

bool tally_merge(struct tally *merged, struct path_list paths, struct arena *arena,
                 struct error *err)
{
    struct shard_set set = {.run_is = "board, seed, --runs", .whole_is = "exploration"};
    *merged = (struct tally){.shard = 1, .n_shards = 1};
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.paths[i];
        struct tally shard;
        if (!tally_read_json(&shard, path, arena, err)) {
            return false;
        }
        const char *run = arena_format(arena, "%" PRIu64 " %" PRIu64 " %s", shard.seed,
                                       shard.n_runs, shard.board);
        if (!shard_set_add(&set, (struct shard){path, shard.shard, shard.n_shards, run}, arena,
                           err)) {
            return false;
        }
        add_shard(merged, &shard, arena);
    }
    if (merged->n_findings > 0) {
        qsort(merged->findings, merged->n_findings, sizeof *merged->findings, by_first_run);
    }
    return shard_set_check_whole(&set, err) && check_covered(merged, err);
}
