/* JUnit XML. Its times are simulated seconds. */
#include <inttypes.h>

#include "sim/record/markup.h"
#include "sim/report/details.h"
#include "sim/report/reports.h"

static void write_attribute(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s=\"", name);
    markup_write(out, value);
    fputc('"', out);
}

static bool write_case(FILE *out, const struct result *result)
{
    bool ok = true;
    fputs("    <testcase", out);
    write_attribute(out, "name", result->name);
    write_attribute(out, "classname", result->board);
    write_attribute(out, "file", result->file);
    fprintf(out, " time=\"%.3f\">\n", to_seconds(result->time_ns));
    if (result->verdict != VERDICT_PASSED) {
        const char *tag = result->verdict == VERDICT_SKIPPED  ? "skipped"
                          : result->verdict == VERDICT_FAILED ? "failure"
                                                              : "error";
        fprintf(out, "      <%s", tag);
        write_attribute(out, "message", result->cause);
        fputc('>', out);
        ok = result->verdict == VERDICT_SKIPPED ||
             details_write_markup(out, result, details_write_failure);
        fprintf(out, "</%s>\n", tag);
    }
    if (result->n_expectations > 0 || result->note != NULL || result->lateness.measured) {
        fputs("      <system-out>", out);
        ok = details_write_markup(out, result, details_write_measurements) && ok;
        fputs("</system-out>\n", out);
    }
    fputs("    </testcase>\n", out);
    return ok;
}

static void write_counts(FILE *out, const struct run_results *results)
{
    fprintf(out,
            " name=\"packsim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n",
            results->count, results_count(results, VERDICT_FAILED), results_count_errors(results),
            results_count(results, VERDICT_SKIPPED));
}

bool report_junit(FILE *out, const void *run_results)
{
    const struct run_results *results = run_results;
    bool ok = true;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", out);
    write_counts(out, results);
    fputs("  <testsuite", out);
    write_counts(out, results);
    fprintf(out, "    <properties><property name=\"seed\" value=\"%" PRIu64 "\"/></properties>\n",
            results->seed);
    for (size_t i = 0; i < results->count; i++) {
        ok = write_case(out, &results->cases[i]) && ok;
    }
    fputs("  </testsuite>\n</testsuites>\n", out);
    return ok;
}
