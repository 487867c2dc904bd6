#include "sim/explore/report/tally.h"

#include <inttypes.h>
#include <string.h>

#include "sim/report/reports.h"

struct finding *tally_find(const struct tally *tally, const char *rule)
{
    for (size_t i = 0; i < tally->n_findings; i++) {
        if (strcmp(tally->findings[i].rule, rule) == 0) {
            return &tally->findings[i];
        }
    }
    return NULL;
}

size_t finding_n_listed(const struct finding *finding)
{
    size_t count = 0;
    while (count < FINDING_MAX_LISTED && finding->runs[count] != 0) {
        count++;
    }
    return count;
}

void finding_list_run(struct finding *finding, uint64_t run)
{
    for (size_t i = 0; i < FINDING_MAX_LISTED && run != 0; i++) {
        const uint64_t listed = finding->runs[i];
        if (listed == 0 || listed > run) {
            finding->runs[i] = run;
            run = listed;
        }
    }
}

static uint64_t count_failed(const struct tally *tally)
{
    uint64_t count = 0;
    for (size_t i = 0; i < tally->n_findings; i++) {
        count += tally->findings[i].n_runs;
    }
    return count;
}

static const char *summary_of(const struct tally *tally, struct arena *arena)
{
    return arena_format(arena,
                        "%" PRIu64 " sequences, %" PRIu64 " failed, %" PRIu64
                        " skipped, in %" PRIu64 " simulated seconds",
                        tally->n_played, count_failed(tally), tally->n_skipped,
                        tally->simulated_ms / 1000);
}

void tally_print(const struct tally *tally)
{
    struct arena scratch = {0};
    for (size_t i = 0; i < tally->n_findings; i++) {
        const struct finding *finding = &tally->findings[i];
        printf("FAIL  %s: broken by %" PRIu64 " of the sequences, first by number %" PRIu64 "\n"
               "      %s\n",
               finding->rule, finding->n_runs, finding->runs[0], finding->cause);
        reasons_print(finding->why, "      ");
        printf("      %s\n\n", finding->replay);
    }
    if (tally->error != NULL) {
        printf("ERROR %s\n\n", tally->error);
    }
    printf("%s, seed %" PRIu64 ": %s\n", tally->board, tally->seed, summary_of(tally, &scratch));
    arena_free(&scratch);
}

/* A case for each broken rule, and one for the exploration as a whole. */
bool tally_write_junit(FILE *out, const void *data)
{
    const struct tally *tally = data;
    struct run_results results = {.count = tally->n_findings + 1, .seed = tally->seed};
    const char *summary = summary_of(tally, &results.arena);
    results.cases = arena_alloc(&results.arena, results.count * sizeof *results.cases);
    results.cases[0] = (struct result){
        .verdict = tally->error != NULL                  ? VERDICT_BROKEN
                   : tally->n_findings > 0               ? VERDICT_FAILED
                   : tally->n_skipped == tally->n_played ? VERDICT_SKIPPED
                                                         : VERDICT_PASSED,
        .name = "explore",
        .file = tally->board,
        .board = tally->board,
        .time_ns = (int64_t)tally->simulated_ms * NS_PER_MS,
        .cause = tally->error != NULL ? tally->error : summary,
        .note = summary,
    };
    for (size_t i = 0; i < tally->n_findings; i++) {
        const struct finding *finding = &tally->findings[i];
        results.cases[i + 1] =
            (struct result){.verdict = VERDICT_FAILED,
                            .name = finding->rule,
                            .file = finding->file,
                            .board = tally->board,
                            .cause = reasons_after(finding->cause, finding->why, &results.arena),
                            .note = finding->replay};
    }
    const bool ok = report_junit(out, &results);
    arena_free(&results.arena);
    return ok;
}
