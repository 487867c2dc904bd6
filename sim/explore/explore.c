#include "sim/explore/explore.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/explore/generate/generate.h"
#include "sim/explore/judge/page.h"
#include "sim/explore/shrink.h"
#include "sim/files/output_file.h"
#include "sim/input/text.h"

/* Enough that processors seldom wait for a batch's longest sequence. */
#define RUNS_PER_JOB 32

struct explorer {
    const struct exploration *options;
    struct limits limits;
    struct tally *tally;
    struct arena *arena;
    struct error err;
};

const char *shell_word(const char *text, struct arena *arena)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./";
    if (text[strspn(text, plain)] == '\0') {
        return text;
    }
    char *quoted = arena_alloc(arena, 4 * strlen(text) + 1);
    for (char *end = quoted; *text != '\0'; text++) {
        end = *text == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, text, 1);
    }
    return arena_format(arena, "'%s'", quoted);
}

static bool write_text(FILE *out, const void *text)
{
    fputs(text, out);
    return true;
}

static bool save(struct explorer *self, const char *path, const char *text)
{
    const char *folder = self->options->folder;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return fail_in(&self->err, folder, "cannot be made: %s", strerror(errno));
    }
    return output_write(path, write_text, text, &self->err);
}

/* Shrinks the sequence, and takes the finding's cause from the very text that is saved. */
static bool show(struct explorer *self, struct sequence sequence, uint64_t run,
                 struct finding *finding)
{
    const struct tally *tally = self->tally;
    struct arena *arena = self->arena;
    struct rig rig = *self->options->rig;
    if (!sequence_shrink(&sequence, finding->rule, &rig, &self->err)) {
        return false;
    }
    const uint64_t seed = rig.pool.play.seed;
    const char *seed_option =
        seed != DEFAULT_SEED ? arena_format(arena, " --seed %" PRIu64, seed) : "";
    const struct heading heading = {
        arena_format(arena, "Safety rule: %s", finding->rule),
        arena_format(arena,
                     "Shrunk from sequence %" PRIu64 " of packsim explore --seed %" PRIu64 ".%s%s",
                     run, tally->seed, seed != DEFAULT_SEED ? " Run it with" : "", seed_option),
        self->options->board_name,
    };
    const struct page page = page_write(&sequence, finding->rule, heading, arena);
    const char *path =
        arena_format(arena, "%s/%s-%s-%" PRIu64 "-%" PRIu64 ".json", self->options->folder,
                     tally->board, finding->rule, tally->seed, run);
    struct run_results results;
    const bool ok =
        rig_play(&rig, &page.text, 1, &results, &self->err) && save(self, path, page.text);
    if (ok) {
        finding->file = text_printable(arena, path);
        finding->replay =
            arena_format(arena, "packsim run %s%s%s", shell_word(finding->file, arena),
                         self->options->replay_options, seed_option);
        finding->cause =
            results.cases->verdict == VERDICT_FAILED
                ? result_describe(results.cases, arena)
                : "it did not fail when played again: the firmware does not repeat itself";
        result_add_reasons(results.cases, &finding->why, arena);
    }
    arena_free(&results.arena);
    return ok;
}

static bool account(struct explorer *self, const struct page *page, uint64_t run,
                    const struct result *result)
{
    struct tally *tally = self->tally;
    const char *rule = page_broken_rule(page, result);
    if (rule != NULL && tally_find(tally, rule) == NULL) {
        struct finding first = {.rule = arena_format(self->arena, "%s", rule)};
        if (!show(self, *page->sequence, run, &first)) {
            return false;
        }
        *ARENA_APPEND(self->arena, tally->findings, tally->n_findings) = first;
    }
    if (rule != NULL) {
        struct finding *finding = tally_find(tally, rule);
        finding->n_runs++;
        finding_list_run(finding, run);
    }
    if (result->verdict == VERDICT_SKIPPED) {
        printf("SKIP  sequence %" PRIu64 ": %s\n", run, result->cause);
        tally->n_skipped++;
    }
    tally->n_played++;
    tally->simulated_ms += (uint64_t)(result->time_ns / NS_PER_MS);
    return true;
}

static uint64_t run_number(const struct tally *tally, uint64_t index)
{
    return tally->shard + index * tally->n_shards;
}

static bool play_batch(struct explorer *self, size_t count)
{
    struct arena scratch = {0};
    struct sequence *sequences = arena_alloc(&scratch, count * sizeof *sequences);
    struct page *pages = arena_alloc(&scratch, count * sizeof *pages);
    const char **texts = arena_alloc(&scratch, count * sizeof *texts);
    const uint64_t first = self->tally->n_played;
    for (size_t i = 0; i < count; i++) {
        sequences[i] = sequence_generate(&self->limits, self->tally->seed,
                                         run_number(self->tally, first + i), &scratch);
        pages[i] = page_write(&sequences[i], NULL, (struct heading){0}, &scratch);
        texts[i] = pages[i].text;
    }
    struct run_results results;
    bool ok = rig_play(self->options->rig, texts, count, &results, &self->err);
    for (size_t i = 0; ok && i < count; i++) {
        ok = account(self, &pages[i], run_number(self->tally, first + i), &results.cases[i]);
    }
    arena_free(&results.arena);
    arena_free(&scratch);
    return ok;
}

void explore(const struct exploration *exploration, struct tally *tally, struct arena *arena)
{
    struct explorer self = {exploration, limits_of(exploration->rig->board, arena), tally,
                            .arena = arena};
    const uint64_t n_own = (tally->n_runs + tally->n_shards - tally->shard) / tally->n_shards;
    const uint64_t batch = RUNS_PER_JOB * exploration->rig->pool.n_jobs;
    while (tally->n_played < n_own && tally->error == NULL) {
        const uint64_t n_left = n_own - tally->n_played;
        if (exploration->shows_progress) {
            printf("\r%" PRIu64 " of %" PRIu64 ", %zu rules broken", tally->n_played, n_own,
                   tally->n_findings);
            fflush(stdout);
        }
        if (!play_batch(&self, n_left < batch ? n_left : batch)) {
            tally->error = text_printable(arena, self.err.text);
        }
    }
    fputs(exploration->shows_progress ? "\r\033[K" : "", stdout);
}
