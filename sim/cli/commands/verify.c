/* packsim verify: measures every limit of a board and prints it beside the specified one. */
#include <string.h>

#include "sim/cli/options/rigging.h"
#include "sim/input/text.h"
#include "sim/report/terminal.h"
#include "sim/verify/measure.h"
#include "sim/verify/report/reports.h"

static const char *const outputs[] = {"--json", "--junit", "--html", NULL};

static bool is_wanted(const struct limit *limit, const char *only)
{
    return (limit->kind == LIMIT_ALARM || limit->kind == LIMIT_PROTECTION) &&
           (only == NULL || strstr(limit->name, only) != NULL);
}

static bool check_any_wanted(const struct limits *limits, const char *only, struct error *err)
{
    for (size_t i = 0; i < limits->count; i++) {
        if (is_wanted(&limits->items[i], only)) {
            return true;
        }
    }
    return only != NULL
               ? fail_with(
                     err, "no enabled rule of %s has \"%s\" in its name; see: packsim list figures",
                     limits->board->id, only)
               : fail_at(
                     err, limits->board->at,
                     "this board has no enabled alarm or protection to measure; add its limits");
}

static void measure_all(struct rig *rig, const struct limits *limits, const char *only,
                        struct sheet *sheet, struct arena *arena)
{
    struct terminal terminal;
    terminal_begin(&terminal, 0, false);
    sheet_print_head();
    for (size_t i = 0; i < limits->count; i++) {
        size_t row = sheet->n_rows;
        if (is_wanted(&limits->items[i], only)) {
            measure_limit(rig, limits, &limits->items[i], sheet, arena);
        }
        while (row < sheet->n_rows) {
            sheet_print_row(&sheet->rows[row++], terminal.colour);
        }
    }
    sheet->simulated_s = rig->simulated_s;
    sheet->n_boots = rig->n_played;
}

static enum exit_status status_of(const struct sheet *sheet, const struct rig *rig)
{
    if (sheet_count(sheet, ROW_ERROR) > 0) {
        return EXIT_BROKEN;
    }
    if (sheet_count(sheet, ROW_FAILED) > 0) {
        return EXIT_FAILED;
    }
    if (rig->n_beyond > 0) {
        return complain(&(struct error){"some figures are beyond the bench's ranges; correct them "
                                        "in the board file, or choose other rules with --only"},
                        EXIT_BAD_INPUT);
    }
    return sheet_count(sheet, ROW_PASSED) > 0
               ? EXIT_PASSED
               : complain(&(struct error){"nothing was measured, so nothing was proven"},
                          EXIT_BAD_INPUT);
}

static enum exit_status verify(struct invocation *call)
{
    const char *only = option_text(call, "--only");
    const char *old_path = option_text(call, "--compare");
    struct arena *arena = &call->arena;
    struct sheet old;
    struct rig rig;
    struct error err;
    if (!options_rig(call, outputs, &rig, &err) ||
        (old_path != NULL && !sheet_read_json(&old, old_path, arena, &err))) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    const struct limits limits = limits_of(rig.board, arena);
    if (!check_any_wanted(&limits, only, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    struct sheet sheet = {.board = text_printable(arena, rig.board->id),
                          .seed = rig.pool.play.seed};
    /* A trial ends when the board acts, long before its windows have all run out. */
    if (option_text(call, "--longest") == NULL) {
        rig.pool.play.longest_ns = to_ns(SCENARIO_MAX_SECONDS);
    }
    rig_defer_interrupts();
    measure_all(&rig, &limits, only, &sheet, arena);
    if (old_path != NULL) {
        sheet.compared_with = text_printable(arena, old_path);
        sheet_compare(&sheet, &old, only, arena);
    }
    sheet_print_end(&sheet);
    bool written = option_write_file(call, "--json", sheet_write_json, &sheet);
    written = option_write_file(call, "--junit", sheet_write_junit, &sheet) && written;
    written = option_write_file(call, "--html", sheet_write_html, &sheet) && written;
    return written ? status_of(&sheet, &rig) : EXIT_BROKEN;
}

static const struct option_help options[] = {
    RIGGING_OPTIONS,
    {"--only", "TEXT", "measure only the rules with this in their name"},
    {"--compare", "OLD.json", "show what has moved since an earlier --json"},
    {"--json", "FILE", "write the data sheet as JSON"},
    {"--junit", "FILE", "write it as JUnit XML"},
    {"--html", "FILE", "write it as one HTML page"},
    {0},
};

const struct command verify_command = {
    .name = "verify",
    .arguments = "--board ID|FILE [OPTION...]",
    .summary =
        "Measures each limit of a board from outside, beside the specified one.\nIt finds trip "
        "points, delays, release points and retries by search, and needs no scenarios.",
    .example = "packsim verify --board enjie-1103d --html sheet.html",
    .options = options,
    .run = verify,
};
