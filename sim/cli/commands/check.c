/* packsim check: validates scenarios without running them. */
#include <stdio.h>

#include "sim/cli/options/planning.h"

static enum exit_status check(struct invocation *call)
{
    struct plan plan;
    const bool ok = plan_from_arguments(&plan, call);
    size_t n_skipped = 0;
    double longest_s = 0;
    for (size_t i = 0; i < plan.n_cases; i++) {
        const bool skipped = plan.cases[i].skip_reason != NULL;
        n_skipped += skipped;
        longest_s += skipped ? 0 : plan.cases[i].longest_s;
    }
    for (size_t i = 0; ok && i < plan.n_notes; i++) {
        printf("note: %s\n", plan.notes[i]);
    }
    if (ok) {
        printf("OK: %zu to run, %zu to skip, at most %s of simulated time\n",
               plan.n_cases - n_skipped, n_skipped,
               quantity_format(longest_s, dimension_of(MEASURE_TIME)).text);
    }
    plan_free(&plan);
    return ok ? EXIT_PASSED : EXIT_BAD_INPUT;
}

static const struct option_help options[] = {PLANNING_OPTIONS, {0}};

const struct command check_command = {
    .name = "check",
    .arguments = "PATH... [OPTION...]",
    .summary = "Validates scenarios and their boards without running them.",
    .example = "packsim check scenarios --board my-board.json",
    .options = options,
    .run = check,
};
