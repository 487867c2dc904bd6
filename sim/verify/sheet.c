#include "sim/verify/sheet.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const char *const row_verdict_names[ROW_VERDICTS + 1] = {
    [ROW_ERROR] = "error",   [ROW_PASSED] = "passed",         [ROW_FAILED] = "failed",
    [ROW_MASKED] = "masked", [ROW_UNMEASURED] = "unmeasured",
};

const char *const column_titles[COLUMNS] = {"Figure",  "Specified", "Measured",
                                            "Allowed", "Margin",    "Verdict"};

size_t sheet_count(const struct sheet *sheet, enum row_verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < sheet->n_rows; i++) {
        count += sheet->rows[i].verdict == verdict;
    }
    return count;
}

const char *sheet_summary(const struct sheet *sheet, struct arena *arena)
{
    const size_t n_errors = sheet_count(sheet, ROW_ERROR);
    return arena_format(arena, "%zu passed, %zu failed, %zu masked, %zu unmeasured%s",
                        sheet_count(sheet, ROW_PASSED), sheet_count(sheet, ROW_FAILED),
                        sheet_count(sheet, ROW_MASKED), sheet_count(sheet, ROW_UNMEASURED),
                        n_errors > 0 ? arena_format(arena, ", %zu in error", n_errors) : "");
}

double row_margin(const struct row *row)
{
    return isnan(row->measured) ? NAN : fmin(row->measured - row->min, row->max - row->measured);
}

static const char *shown(double value, enum measure measure, int n_digits, struct arena *arena)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.*g", n_digits, fabs(value) < 1e-9 ? 0 : value);
    const struct quantity_text text = quantity_format(strtod(digits, NULL), dimension_of(measure));
    return isnan(value) ? "-" : arena_format(arena, "%s", text.text);
}

const char *row_cell(const struct row *row, enum column column, struct arena *arena)
{
    const enum measure difference = row->measure == MEASURE_CELSIUS ? MEASURE_KELVIN : row->measure;
    switch (column) {
    case COLUMN_FIGURE:
        return row->name;
    case COLUMN_SPECIFIED:
        return arena_format(arena, "%s%s", shown(row->specified, row->measure, 6, arena),
                            row->assumed ? " ?" : "");
    case COLUMN_MEASURED:
        return shown(row->measured, row->measure, row->measure == MEASURE_TIME ? 3 : 4, arena);
    case COLUMN_ALLOWED:
        return arena_format(arena, "%s to %s", shown(row->min, row->measure, 4, arena),
                            shown(row->max, row->measure, 4, arena));
    case COLUMN_MARGIN:
        return shown(row_margin(row), difference, 2, arena);
    default:
        return row_verdict_names[row->verdict];
    }
}
