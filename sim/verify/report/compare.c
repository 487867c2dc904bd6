/* What has moved between two data sheets. */
#include <math.h>
#include <string.h>

#include "sim/verify/report/reports.h"

/* A figure that has moved by one stair may differ by that and a rounding error. */
#define ROUNDING 1.001

static const struct row *find_row(const struct sheet *sheet, const char *name)
{
    for (size_t i = 0; i < sheet->n_rows; i++) {
        if (strcmp(sheet->rows[i].name, name) == 0) {
            return &sheet->rows[i];
        }
    }
    return NULL;
}

static const char *describe(const struct row *row, struct arena *arena)
{
    if (row == NULL || isnan(row->measured)) {
        return row != NULL ? row_verdict_names[row->verdict] : "absent";
    }
    return arena_format(arena, "%s (%s)", row_cell(row, COLUMN_MEASURED, arena),
                        row_verdict_names[row->verdict]);
}

static bool has_moved(const struct row *before, const struct row *after)
{
    return before == NULL || before->verdict != after->verdict ||
           !isnan(before->measured) != !isnan(after->measured) ||
           fabs(after->measured - before->measured) > ROUNDING * after->resolution;
}

void sheet_compare(struct sheet *sheet, const struct sheet *old, const char *only,
                   struct arena *arena)
{
    for (size_t i = 0; i < sheet->n_rows; i++) {
        const struct row *after = &sheet->rows[i];
        const struct row *before = find_row(old, after->name);
        if (has_moved(before, after)) {
            *ARENA_APPEND(arena, sheet->changes, sheet->n_changes) =
                (struct change){after->name, describe(before, arena), describe(after, arena)};
        }
    }
    for (size_t i = 0; i < old->n_rows; i++) {
        const struct row *before = &old->rows[i];
        if (find_row(sheet, before->name) == NULL &&
            (only == NULL || strstr(before->name, only) != NULL)) {
            *ARENA_APPEND(arena, sheet->changes, sheet->n_changes) =
                (struct change){before->name, describe(before, arena), describe(NULL, arena)};
        }
    }
}
