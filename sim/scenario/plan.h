/* Every case that a set of scenario files asks for, checked before anything runs. */
#ifndef SIM_SCENARIO_PLAN_H
#define SIM_SCENARIO_PLAN_H

#include "sim/scenario/scenario.h"

#define PLAN_MAX_CASES 1000000

struct plan_case {
    size_t number; /* from 1, over the whole plan and not its shard */
    const struct json *document;
    size_t combination;
    const struct board *board;
    const char *name; /* "The scenario's name [board, cell=3]" */
    const char *skip_reason;
    double longest_s;
};

struct plan_board {
    const char *path;
    const struct board *board;
};

/* Which part of the whole plan is left. */
struct plan_share {
    uint64_t shard; /* from 1 */
    uint64_t n_shards;
    uint64_t n_planned;
    uint64_t fingerprint; /* 32 bits, of all planned cases' names and AFEs, in their order */
};

/* Set the first three members and leave the rest zero. */
struct plan {
    const struct library *library;
    const char *board_override; /* an id, a file or "all"; may be NULL */
    const char *afe_override;   /* may be NULL */

    struct arena arena;
    struct plan_case *cases;
    size_t n_cases;
    struct plan_board *boards;
    size_t n_boards;
    const char **notes; /* what a maker's own board could not do, each once */
    size_t n_notes;
    struct path_list profiles; /* the files that loads play, each once */
    struct plan_share share;   /* set by plan_keep_shard() */
};

/* Checks the overrides alone, so that a mistake in one is not reported for every file. */
bool plan_check_overrides(struct plan *plan, struct error *err);
bool plan_add_file(struct plan *plan, const char *path, struct error *err);
/* One case, from a document without a matrix. It and the board are borrowed. */
bool plan_add_document(struct plan *plan, const struct json *document, const struct board *board,
                       struct error *err);
/* Keeps every count-th case, starting at the index-th; index counts from 1. */
void plan_keep_shard(struct plan *plan, size_t index, size_t count);

/* Cases are compiled again when they run, so that a large plan stays small. */
const struct scenario *plan_compile(const struct plan *plan, const struct plan_case *which,
                                    struct arena *arena, struct error *err);

void plan_free(struct plan *plan);

#endif
