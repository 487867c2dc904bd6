/* A run as one HTML page that needs no script and no other file. */
#include <inttypes.h>

#include "sim/record/markup.h"
#include "sim/report/details.h"
#include "sim/report/reports.h"

static const char style[] =
    "details{border-top:1px solid var(--line)}summary{cursor:pointer;padding:.3rem 0}\n"
    "summary b{display:inline-block;width:4.2rem}b,.verdict{color:var(--mark)}\n"
    "details>section{margin:0 0 1rem 1.1rem}.skipped{--mark:var(--open)}\n"
    ".totals b{font-size:1.3rem;margin-right:1.5rem}small{opacity:.7}\n"
    "table{border-collapse:collapse;margin:.4rem 0}th,td{text-align:left;vertical-align:top;"
    "padding:.1rem 1rem .1rem 0}\n"
    "th{font-weight:400;opacity:.7}td:not(:last-child){white-space:nowrap}\n"
    "code,pre{font-size:13px;overflow-wrap:anywhere}summary{overflow-wrap:anywhere}\n"
    "pre{white-space:pre-wrap}.cause{border-left:3px solid var(--mark);padding-left:.7rem}\n"
    "figure{margin:1rem 0}svg{width:100%;max-width:900px;display:block;font-size:12px}\n"
    "text{fill:currentColor}.scale{text-anchor:end;opacity:.7}.tick{text-anchor:middle}\n"
    "path{fill:none}.line{stroke:#2f7de1;stroke-width:1.5}.grid{stroke:var(--line)}\n"
    ".event{stroke:var(--mark);stroke-dasharray:4 3}.lane{fill:#8881}.window{fill:#2a915020}\n";

static const struct {
    const char *class_name;
    const char *word;
} looks[VERDICT_COUNT] = {
    [VERDICT_UNDECIDED] = {"error", "ERROR"}, [VERDICT_PASSED] = {"passed", "PASS"},
    [VERDICT_SKIPPED] = {"skipped", "SKIP"},  [VERDICT_FAILED] = {"failed", "FAIL"},
    [VERDICT_BAD_INPUT] = {"error", "ERROR"}, [VERDICT_BROKEN] = {"error", "ERROR"},
};

static const char *outcome_of(const struct step_result *step, struct arena *scratch)
{
    if (step->ended_the_case) {
        return "<b>stopped here</b>";
    }
    if (step->expectation == NULL) {
        return "";
    }
    const struct timing *timing = &step->expectation->timing;
    if (timing->n_met == 0) {
        return "not reached";
    }
    const char *times =
        timing->n_met > 1
            ? arena_format(scratch, " <small>%s%" PRIu64 "</small>",
                           step->expectation->window == WINDOW_WITHIN ? "slowest of " : "&times;",
                           timing->n_met)
            : "";
    return arena_format(scratch, "%s%s",
                        step->expectation->window == WINDOW_WITHIN
                            ? duration_format(timing->longest_ns).text
                            : "held",
                        times);
}

static void write_steps(FILE *out, const struct result *result, struct arena *scratch)
{
    fputs("<table><tr><th>Line</th><th>Measured</th><th>Step</th></tr>\n", out);
    for (const struct step_result *step = result->steps; step < result->steps + result->n_steps;
         step++) {
        fprintf(out, "<tr><td>%d</td><td>%s</td><td>", step->line, outcome_of(step, scratch));
        for (int level = 0; level < step->depth; level++) {
            fputs("&emsp;", out);
        }
        markup_element(out, "code",
                       step->expectation != NULL
                           ? arena_format(scratch, "expect %s",
                                          expectation_describe(scratch, step->expectation))
                           : step->text);
        fputs("</td></tr>\n", out);
    }
    fputs("</table>\n", out);
}

static bool write_case(FILE *out, const struct result *result)
{
    struct arena scratch = {0};
    const bool bad = result->verdict != VERDICT_PASSED && result->verdict != VERDICT_SKIPPED;
    bool ok = true;
    fprintf(out, "<details id=\"case-%zu\" class=\"%s\"%s><summary><b>%s</b>", result->number,
            looks[result->verdict].class_name, bad ? " open" : "", looks[result->verdict].word);
    markup_write(out, result->name);
    fputs("</summary><section>", out);
    markup_element(out, "small", result->file);
    if (bad) {
        fputs("<pre class=\"cause\">", out);
        ok = details_write_markup(out, result, details_write_failure);
        fputs("</pre>", out);
    } else if (result->verdict == VERDICT_SKIPPED) {
        markup_element(out, "p", result->cause);
    }
    if (result->n_steps > 0) {
        write_steps(out, result, &scratch);
    }
    fputs("<pre>", out);
    ok = details_write_markup(out, result, details_write_conditions) && ok;
    fputs("</pre>", out);
    fprintf(out, "%s</section></details>\n", result->plots != NULL ? result->plots : "");
    arena_free(&scratch);
    return ok;
}

static bool write_group(FILE *out, const struct run_results *results, const char *title,
                        unsigned verdicts)
{
    bool ok = true;
    for (size_t i = 0; i < results->count; i++) {
        if ((verdicts >> results->cases[i].verdict & 1) == 0) {
            continue;
        }
        if (title != NULL) {
            markup_element(out, "h2", title);
            title = NULL;
        }
        ok = write_case(out, &results->cases[i]) && ok;
    }
    return ok;
}

bool report_html(FILE *out, const void *run_results)
{
    const struct run_results *results = run_results;
    const unsigned passed = 1U << VERDICT_PASSED;
    const unsigned skipped = 1U << VERDICT_SKIPPED;
    const struct {
        const char *class_name;
        const char *words;
        size_t count;
    } totals[] = {
        {"passed", "passed", results_count(results, VERDICT_PASSED)},
        {"failed", "failed", results_count(results, VERDICT_FAILED)},
        {"error", "in error", results_count_errors(results)},
        {"skipped", "skipped", results_count(results, VERDICT_SKIPPED)},
    };
    markup_begin_page(out, "packsim report", style);
    fputs("<p class=\"totals\">", out);
    for (size_t i = 0; i < LENGTH_OF(totals); i++) {
        fprintf(out, "<b class=\"%s\">%zu %s</b> ", totals[i].count > 0 ? totals[i].class_name : "",
                totals[i].count, totals[i].words);
    }
    fprintf(out,
            "</p>\n<p><small>Seed %" PRIu64
            ". In a plot, the shaded span is the expectation's window.</small></p>\n",
            results->seed);
    bool ok = write_group(out, results, "Did not pass", ~(passed | skipped));
    ok = write_group(out, results, "Passed", passed) && ok;
    ok = write_group(out, results, "Skipped", skipped) && ok;
    markup_end_page(out);
    return ok;
}
