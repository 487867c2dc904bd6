#include "sim/verify/trial/trial.h"

static void ignore_result(void *context, const struct result *result)
{
    (void)context;
    (void)result;
}

static bool add_texts(struct plan *plan, const struct rig *rig, const char *const *texts,
                      size_t count, struct error *err)
{
    for (size_t i = 0; i < count; i++) {
        const struct json *document = json_parse(&plan->arena, "generated scenario", texts[i], err);
        if (document == NULL || !plan_add_document(plan, document, rig->board, err)) {
            return false;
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
    }
    plan_free(&plan);
    rig->has_failed = rig->has_failed || !ok;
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
