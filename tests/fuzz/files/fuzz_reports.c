/* What packsim writes and reads back: runs, data sheets, explorations and parameter backups. */
#include "sim/explore/report/tally.h"
#include "sim/monitor/backup.h"
#include "sim/report/reports.h"
#include "sim/verify/report/reports.h"
#include "tests/fuzz/support/fuzz.h"

static void try_sheet(struct arena *arena, const char *path)
{
    struct error err;
    struct sheet old;
    if (sheet_read_json(&old, path, arena, &err)) {
        struct sheet shorter = {.rows = old.rows, .n_rows = old.n_rows / 2};
        sheet_compare(&shorter, &old, NULL, arena);
    }
}

static void try_run(const char *path, FILE *nowhere)
{
    struct error err;
    struct run_results results = {0};
    if (report_merge(&results, (struct path_list){&path, 1}, &err)) {
        require(report_json(nowhere, &results) && report_junit(nowhere, &results));
        require(report_html(nowhere, &results));
    }
    arena_free(&results.arena);
}

static void try_tally(struct arena *arena, const char *path, FILE *nowhere)
{
    struct error err;
    struct tally tally;
    if (tally_merge(&tally, (struct path_list){&path, 1}, arena, &err)) {
        require(tally_write_json(nowhere, &tally) && tally_write_junit(nowhere, &tally));
    }
}

static void try_backup(struct arena *arena, const char *path)
{
    struct error err;
    struct parameter_list list;
    const bool ok = backup_read(arena, path, "enjie-1204", &list, &err);
    for (size_t i = 0; ok && i < list.count; i++) {
        parameter_format(&list.items[i]);
    }
}

void fuzz(struct input *in)
{
    static FILE *nowhere;
    nowhere = nowhere != NULL ? nowhere : fopen("/dev/null", "w");
    const char *path = input_as_file(in);
    struct arena arena = {0};
    try_sheet(&arena, path);
    try_run(path, nowhere);
    try_tally(&arena, path, nowhere);
    try_backup(&arena, path);
    arena_free(&arena);
}
