#include "sim/verify/trial/trial.h"

#include <string.h>

static void ignore_result(void *context, const struct result *result)
{
    (void)context;
    (void)result;
}

/* The texts are made from the board's figures, so those are what puts a step out of range. Its
 * line and its remedy are of no use, since nobody sees the text. */
static bool blame_the_figures(struct rig *rig, struct error *err)
{
    const struct error cause = *err;
    const char *place_end = strstr(cause.text, ": ");
    const char *what = place_end != NULL ? place_end + 2 : cause.text;
    rig->n_beyond++;
    return fail_with(err, "the board's figures ask for more than the bench can apply (%.*s)",
                     (int)strcspn(what, ";"), what);
}

static bool add_texts(struct plan *plan, struct rig *rig, const char *const *texts, size_t count,
                      struct error *err)
{
    for (size_t i = 0; i < count; i++) {
        const struct json *document = json_parse(&plan->arena, "generated scenario", texts[i], err);
        if (document == NULL) {
            rig->has_failed = true;
            return false;
        }
        if (!plan_add_document(plan, document, rig->board, err)) {
            return blame_the_figures(rig, err);
        }
    }
    return true;
}

static bool account(struct rig *rig, const struct run_results *results, struct error *err)
{
    for (size_t i = 0; i < results->count; i++) {
        const struct result *result = &results->cases[i];
        if (result->verdict == VERDICT_SKIPPED) {
            continue;
        }
        if (result->verdict != VERDICT_PASSED && result->verdict != VERDICT_FAILED) {
            return fail_with(err, "%s", result->cause);
        }
        rig->simulated_s += to_seconds(result->time_ns);
        rig->n_played++;
    }
    return true;
}

bool rig_play(struct rig *rig, const char *const *texts, size_t count, struct run_results *results,
              struct error *err)
{
    struct plan plan = {.library = rig->library};
    *results = (struct run_results){0};
    bool ok = add_texts(&plan, rig, texts, count, err);
    if (ok) {
        rig->pool.on_result = ignore_result;
        pool_run(&plan, &rig->pool, results);
        ok = account(rig, results, err);
        rig->has_failed = rig->has_failed || !ok;
    }
    plan_free(&plan);
    return ok;
}

void rig_defer_interrupts(void)
{
    sigset_t interrupts;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigprocmask(SIG_BLOCK, &interrupts, NULL);
}

const char *result_describe(const struct result *result, struct arena *arena)
{
    const struct quantity_text time = duration_format(result->time_ns);
    return result->seen == NULL ? arena_format(arena, "%s, at %s", result->cause, time.text)
                                : arena_format(arena, "expected %s, but at %s: %s",
                                               result->expected, time.text, result->seen);
}
