/* The data sheet as JUnit XML, with a case for each figure. */
#include <math.h>

#include "sim/input/text.h"
#include "sim/report/reports.h"
#include "sim/verify/report/reports.h"

static struct result result_of(const struct sheet *sheet, const struct row *row,
                               struct arena *arena)
{
    static const enum verdict verdicts[ROW_VERDICTS] = {
        [ROW_ERROR] = VERDICT_BROKEN,       [ROW_PASSED] = VERDICT_PASSED,
        [ROW_FAILED] = VERDICT_FAILED,      [ROW_MASKED] = VERDICT_SKIPPED,
        [ROW_UNMEASURED] = VERDICT_SKIPPED,
    };
    const char *text = arena_format(
        arena, "%s: specified %s, measured %s, allowed %s%s%s", row_verdict_names[row->verdict],
        row_cell(row, COLUMN_SPECIFIED, arena), row_cell(row, COLUMN_MEASURED, arena),
        row_cell(row, COLUMN_ALLOWED, arena), row->note != NULL ? "; " : "",
        row->note != NULL ? text_printable(arena, row->note) : "");
    const bool has_no_figure = row->verdict == ROW_FAILED && isnan(row->measured);
    return (struct result){.verdict = verdicts[row->verdict],
                           .name = row->name,
                           .file = sheet->board,
                           .board = sheet->board,
                           .cause = has_no_figure ? reasons_after(text, sheet->why, arena) : text,
                           .note = text};
}

bool sheet_write_junit(FILE *out, const void *data)
{
    const struct sheet *sheet = data;
    struct run_results results = {.count = sheet->n_rows, .seed = sheet->seed};
    results.cases = arena_alloc(&results.arena, sheet->n_rows * sizeof *results.cases);
    for (size_t i = 0; i < sheet->n_rows; i++) {
        results.cases[i] = result_of(sheet, &sheet->rows[i], &results.arena);
    }
    const bool ok = report_junit(out, &results);
    arena_free(&results.arena);
    return ok;
}
