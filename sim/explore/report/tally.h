/* What an exploration has found, in a form that shards can be merged in. */
#ifndef SIM_EXPLORE_REPORT_TALLY_H
#define SIM_EXPLORE_REPORT_TALLY_H

#include <stdint.h>
#include <stdio.h>

#include "sim/files/library.h"
#include "sim/run/reasons.h"

#define TALLY_FORMAT   1
#define TALLY_MAX_RUNS 1000000
/* A report lists this many of the runs that broke one rule, and counts the rest. */
#define FINDING_MAX_LISTED 100

/* One broken rule, shown by the first run that broke it. */
struct finding {
    const char *rule;
    uint64_t n_runs;
    uint64_t runs[FINDING_MAX_LISTED]; /* rising */
    const char *file;                  /* of the shrunk scenario */
    const char *replay;                /* the command that plays it */
    const char *cause;
    struct reasons why;
};

struct tally {
    const char *board;
    uint64_t seed;
    uint64_t n_runs; /* of all shards together */
    uint64_t shard;  /* from 1 */
    uint64_t n_shards;

    uint64_t n_played;
    uint64_t n_skipped; /* of those, by a dongle */
    uint64_t simulated_ms;
    struct finding *findings; /* in the order of their first runs */
    size_t n_findings;
    const char *error;    /* why it stopped early; may be NULL */
    bool is_beyond_bench; /* the error lies in the board's figures; reports do not keep this */
};

/* NULL if that rule has not been broken yet. */
struct finding *tally_find(const struct tally *tally, const char *rule);
/* Keeps the lowest runs in order. It does not count the run. */
void finding_list_run(struct finding *finding, uint64_t run);
size_t finding_n_listed(const struct finding *finding);

void tally_print(const struct tally *tally);
/* Both take a struct tally, and are false if memory ran out. */
bool tally_write_json(FILE *out, const void *data);
bool tally_write_junit(FILE *out, const void *data);

bool tally_read_json(struct tally *tally, const char *path, struct arena *arena, struct error *err);
/* Reads every shard of one exploration, and gives what a single run would have. */
bool tally_merge(struct tally *merged, struct path_list paths, struct arena *arena,
                 struct error *err);

#endif
