/* The data sheet as one HTML page that needs no script and no other file. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/record/markup.h"
#include "sim/verify/report/reports.h"

static const char style[] =
    "div{overflow-x:auto}table{border-collapse:collapse;width:100%}\n"
    "th,td{text-align:left;padding:.2rem .6rem;white-space:nowrap}\n"
    "td{font-variant-numeric:tabular-nums}thead th{border-bottom:2px solid var(--line)}\n"
    ".first td{border-top:1px solid var(--line)}\n"
    "small{display:block;white-space:normal;font-weight:400;max-width:24rem}\n"
    ".failed,.error{background:#dc3d3218}\n"
    ".masked,.unmeasured{--mark:var(--open)}td b{color:var(--mark)}\n"
    "svg{width:7rem;height:.9rem;display:block}rect{fill:var(--line)}circle{fill:var(--mark)}\n";

/* The window as a bar, and the measured figure as a dot on it or beside it. */
static void write_gauge(FILE *out, const struct row *row)
{
    const double share = (row->measured - row->min) / (row->max - row->min);
    fputs("<td>", out);
    if (isfinite(share)) {
        fprintf(out,
                "<svg viewBox=\"0 0 100 12\" aria-hidden=\"true\">"
                "<rect x=\"20\" y=\"3\" width=\"60\" height=\"6\" rx=\"3\"/>"
                "<circle cx=\"%.1f\" cy=\"6\" r=\"4\"/></svg>",
                fmax(5, fmin(95, 20 + 60 * share)));
    }
    fputs("</td>", out);
}

static void write_row(FILE *out, const struct row *row, struct arena *scratch)
{
    fprintf(out, "<tr class=\"%s%s\"><td>", row_verdict_names[row->verdict],
            text_has_suffix(row->name, ".trip") ? " first" : "");
    markup_write(out, row->name);
    if (row->note != NULL) {
        markup_element(out, "small", text_printable(scratch, row->note));
    }
    fputs("</td>", out);
    for (enum column column = COLUMN_SPECIFIED; column < COLUMN_VERDICT; column++) {
        markup_element(out, "td", row_cell(row, column, scratch));
    }
    fprintf(out, "<td><b>%s</b></td>", row_verdict_names[row->verdict]);
    write_gauge(out, row);
    fputs("</tr>\n", out);
}

/* A table of the rows that have failed, or of all whose name starts with a prefix. */
static void write_table(FILE *out, const struct sheet *sheet, const char *title, const char *prefix,
                        struct arena *scratch)
{
    size_t n_written = 0;
    for (const struct row *row = sheet->rows; row < sheet->rows + sheet->n_rows; row++) {
        if (prefix != NULL ? strncmp(row->name, prefix, strlen(prefix)) != 0
                           : row->verdict != ROW_FAILED) {
            continue;
        }
        if (n_written++ == 0) {
            fprintf(out, "<h2>%s</h2>\n<div><table><thead><tr>", title);
            for (enum column column = 0; column < COLUMNS; column++) {
                markup_element(out, "th", column_titles[column]);
            }
            fputs("<th>In its window</th></tr></thead><tbody>\n", out);
        }
        write_row(out, row, scratch);
    }
    fputs(n_written > 0 ? "</tbody></table></div>\n" : "", out);
}

static void write_changes(FILE *out, const struct sheet *sheet, struct arena *scratch)
{
    markup_element(out, "h2",
                   arena_format(scratch, "%s since %s",
                                sheet->n_changes > 0 ? "Moved" : "Nothing has moved",
                                sheet->compared_with));
    if (sheet->n_changes == 0) {
        return;
    }
    fputs("<div><table><thead><tr><th>Figure</th><th>Before</th><th>Now</th></tr></thead><tbody>\n",
          out);
    for (size_t i = 0; i < sheet->n_changes; i++) {
        fputs("<tr>", out);
        markup_element(out, "td", sheet->changes[i].name);
        markup_element(out, "td", sheet->changes[i].before);
        markup_element(out, "td", sheet->changes[i].after);
        fputs("</tr>\n", out);
    }
    fputs("</tbody></table></div>\n", out);
}

bool sheet_write_html(FILE *out, const void *data)
{
    const struct sheet *sheet = data;
    struct arena scratch = {0};
    const char *title = arena_format(&scratch, "Measured data sheet of %s", sheet->board);
    markup_begin_page(out, title, style);
    fprintf(out,
            "<p><b>%s.</b> Measured from outside in %.0f simulated seconds and %zu boots, with "
            "seed %" PRIu64 ". <b>?</b> marks a figure that the board file assumes.</p>\n",
            sheet_summary(sheet, &scratch), sheet->simulated_s, sheet->n_boots, sheet->seed);
    fputs(sheet->why.count > 0 ? "<h2>In the trials that failed</h2>\n" : "", out);
    for (size_t i = 0; i < sheet->why.count; i++) {
        markup_element(out, "p", sheet->why.lines[i]);
    }
    if (sheet->compared_with != NULL) {
        write_changes(out, sheet, &scratch);
    }
    write_table(out, sheet, "Failed", NULL, &scratch);
    write_table(out, sheet, "Protections", "protection.", &scratch);
    write_table(out, sheet, "Alarms", "alarm.", &scratch);
    markup_end_page(out);
    arena_free(&scratch);
    return true;
}
