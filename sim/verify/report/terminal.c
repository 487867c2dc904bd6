/* The data sheet on standard output. */
#include "sim/input/text.h"
#include "sim/verify/report/reports.h"

static const int widths[COLUMNS] = {45, 10, 9, 20, 8, 0};

void sheet_print_head(void)
{
    for (enum column column = 0; column < COLUMNS; column++) {
        printf("%-*s%s", widths[column], column_titles[column], column + 1 < COLUMNS ? " " : "\n");
    }
}

void sheet_print_row(const struct row *row, bool colour)
{
    static const char *const colours[ROW_VERDICTS] = {
        [ROW_ERROR] = "1;35", [ROW_PASSED] = "32",     [ROW_FAILED] = "1;31",
        [ROW_MASKED] = "33",  [ROW_UNMEASURED] = "33",
    };
    struct arena scratch = {0};
    for (enum column column = 0; column < COLUMN_VERDICT; column++) {
        printf("%-*s ", widths[column], row_cell(row, column, &scratch));
    }
    if (colour) {
        printf("\033[%sm%s\033[0m", colours[row->verdict], row_verdict_names[row->verdict]);
    } else {
        fputs(row_verdict_names[row->verdict], stdout);
    }
    if (row->note != NULL) {
        printf(": %s", text_printable(&scratch, row->note));
    }
    putchar('\n');
    fflush(stdout);
    arena_free(&scratch);
}

void sheet_print_end(const struct sheet *sheet)
{
    struct arena scratch = {0};
    if (sheet->why.count > 0) {
        printf("\nIn the trials that failed:\n");
        reasons_print(sheet->why, "    ");
    }
    if (sheet->compared_with != NULL) {
        printf("\n%s since %s\n", sheet->n_changes > 0 ? "Moved" : "Nothing has moved",
               sheet->compared_with);
    }
    for (size_t i = 0; i < sheet->n_changes; i++) {
        const struct change *change = &sheet->changes[i];
        printf("%-*s %s -> %s\n", widths[COLUMN_FIGURE], change->name, change->before,
               change->after);
    }
    printf("\n%s: %s, in %.0f simulated seconds and %zu boots\n"
           "? marks a figure that the board file assumes.\n",
           sheet->board, sheet_summary(sheet, &scratch), sheet->simulated_s, sheet->n_boots);
    arena_free(&scratch);
}
