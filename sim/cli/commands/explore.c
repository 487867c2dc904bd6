/* packsim explore: searches for a broken safety rule, and writes the scenario that shows it. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/cli/options/rigging.h"
#include "sim/explore/explore.h"
#include "sim/files/output_file.h"
#include "sim/input/text.h"
#include "sim/report/terminal.h"

#define DEFAULT_RUNS   1000
#define DEFAULT_FOLDER "found"

static const char *const outputs[] = {"--json", "--junit", NULL};

/* An id stays one. A file's path must also hold from the folder of the scenarios. */
static const char *name_board(struct invocation *call, const struct board *board)
{
    const char *name = option_text(call, "--board");
    char whole[PATH_MAX];
    return strcmp(name, board->id) != 0 && realpath(name, whole) != NULL
               ? arena_format(&call->arena, "%s", whole)
               : name;
}

static const char *replay_options(struct invocation *call)
{
    static const char *const kept[] = {"--afe", "--firmware", "--step", "--dongle", "--host-port"};
    struct arena *arena = &call->arena;
    const char *text = "";
    for (size_t i = 0; i < LENGTH_OF(kept); i++) {
        const char *value = option_text(call, kept[i]);
        if (value != NULL) {
            text = arena_format(arena, "%s %s %s", text, kept[i],
                                shell_word(text_printable(arena, value), arena));
        }
    }
    return text;
}

/* Found out now, not at the first failure of a long run. */
static bool check_folder(const char *folder, struct arena *arena, struct error *err)
{
    struct stat found;
    if (stat(folder, &found) != 0) {
        size_t len = strlen(folder);
        while (len > 1 && folder[len - 1] == '/') {
            len--;
        }
        return output_check(arena_strndup(arena, folder, len), err);
    }
    return S_ISDIR(found.st_mode)
               ? output_check(arena_format(arena, "%s/scenario.json", folder), err)
               : fail_in(err, folder, "is not a folder; name another with --out");
}

static bool search(struct invocation *call, struct tally *tally, struct error *err)
{
    const char *folder =
        option_text(call, "--out") != NULL ? option_text(call, "--out") : DEFAULT_FOLDER;
    struct rig rig;
    size_t shard = 1;
    size_t n_shards = 1;
    uint64_t n_runs = DEFAULT_RUNS;
    if (!options_rig(call, outputs, &rig, err) ||
        !option_integer(call, "--runs", 1, TALLY_MAX_RUNS, &n_runs, err) ||
        !option_shard(call, &shard, &n_shards, err) || !check_folder(folder, &call->arena, err)) {
        return false;
    }
    if (shard > n_runs) {
        return fail_with(err, "shard %zu has no sequence, so nothing would be proven; raise --runs",
                         shard);
    }
    struct terminal terminal;
    terminal_begin(&terminal, 0, false);
    const struct exploration exploration = {&rig, folder, name_board(call, rig.board),
                                            replay_options(call), terminal.progress};
    *tally = (struct tally){text_printable(&call->arena, rig.board->id), rig.pool.play.seed, n_runs,
                            shard, .n_shards = n_shards};
    rig_defer_interrupts();
    explore(&exploration, tally, &call->arena);
    tally->is_beyond_bench = rig.n_beyond > 0;
    return true;
}

static bool merge(struct invocation *call, struct tally *tally, struct error *err)
{
    return options_check_merge(call, err) && tally_merge(tally, call->arguments, &call->arena, err);
}

static enum exit_status run(struct invocation *call)
{
    struct tally tally;
    struct error err;
    if (!(option_text(call, "--merge") != NULL ? merge : search)(call, &tally, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    tally_print(&tally);
    const bool has_json = option_write_file(call, "--json", tally_write_json, &tally);
    const bool has_junit = option_write_file(call, "--junit", tally_write_junit, &tally);
    if (!has_json || !has_junit || (tally.error != NULL && !tally.is_beyond_bench)) {
        return EXIT_BROKEN;
    }
    if (tally.is_beyond_bench) {
        return complain(&(struct error){"a figure is beyond the bench's ranges; correct it in the "
                                        "board file, or switch its rule off"},
                        EXIT_BAD_INPUT);
    }
    if (tally.n_skipped == tally.n_played) {
        return complain(&(struct error){"every sequence was skipped, so nothing was proven"},
                        EXIT_BAD_INPUT);
    }
    return tally.n_findings > 0 ? EXIT_FAILED : EXIT_PASSED;
}

static const struct option_help options[] = {
    RIGGING_OPTIONS,
    {"--runs", "N", "how many sequences the seed gives (default 1000)"},
    JOBS_OPTION,
    {"--shard", "I/N", "play only the I-th of N shares of the sequences, from 1"},
    {"--out", "FOLDER", "where to write the scenarios that fail (default: found)"},
    {"--json", "FILE", "write a JSON report"},
    {"--junit", "FILE", "write a JUnit XML report"},
    MERGE_OPTION,
    {0},
};

const struct command explore_command = {
    .name = "explore",
    .arguments = "--board ID|FILE [OPTION...]",
    .summary =
        "Searches for a broken safety rule, and writes a small scenario that shows it.\nIt plays "
        "random loads, chargers, temperatures, faults, resets and button presses.",
    .example = "packsim explore --board enjie-1103d --seed 7 --runs 1000",
    .options = options,
    .run = run,
};
