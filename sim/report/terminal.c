#include "sim/report/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/report/details.h"

#define BAR_WIDTH  30
#define CLEAR_LINE "\r\033[K"

static const struct {
    const char *word;
    const char *colour;
} looks[VERDICT_COUNT] = {
    [VERDICT_UNDECIDED] = {"ERROR", "1;35"}, [VERDICT_PASSED] = {"PASS", "32"},
    [VERDICT_SKIPPED] = {"SKIP", "33"},      [VERDICT_FAILED] = {"FAIL", "1;31"},
    [VERDICT_BAD_INPUT] = {"ERROR", "1;35"}, [VERDICT_BROKEN] = {"ERROR", "1;35"},
};

static bool is_bad(const struct result *result)
{
    return result->verdict != VERDICT_PASSED && result->verdict != VERDICT_SKIPPED &&
           !result->abandoned;
}

static void show_progress(const struct terminal *terminal)
{
    if (terminal->progress && terminal->n_done < terminal->n_cases) {
        const size_t filled = BAR_WIDTH * terminal->n_done / terminal->n_cases;
        putchar('[');
        for (size_t i = 0; i < BAR_WIDTH; i++) {
            putchar(i < filled ? '#' : '.');
        }
        printf("] %zu of %zu, %zu failed", terminal->n_done, terminal->n_cases, terminal->n_bad);
    }
    fflush(stdout);
}

void terminal_begin(struct terminal *terminal, size_t n_cases, bool quiet)
{
    const char *kind = getenv("TERM");
    const char *no_colour = getenv("NO_COLOR");
    const bool capable = isatty(STDOUT_FILENO) && (kind == NULL || strcmp(kind, "dumb") != 0);
    *terminal = (struct terminal){
        .quiet = quiet,
        .colour = capable && (no_colour == NULL || *no_colour == '\0'),
        .progress = capable,
        .n_cases = n_cases,
    };
    show_progress(terminal);
}

static void print_heading(const struct terminal *terminal, const struct result *result)
{
    if (terminal->colour) {
        printf("\033[%sm%-5s\033[0m %s", looks[result->verdict].colour, looks[result->verdict].word,
               result->name);
    } else {
        printf("%-5s %s", looks[result->verdict].word, result->name);
    }
    if (result->verdict == VERDICT_SKIPPED) {
        printf(": %s", result->cause);
    }
    putchar('\n');
}

void terminal_case(struct terminal *terminal, const struct result *result)
{
    fputs(terminal->progress ? CLEAR_LINE : "", stdout);
    if (is_bad(result) || !(terminal->quiet || result->abandoned)) {
        print_heading(terminal, result);
        details_write_measurements(stdout, result, "    ");
    }
    if (is_bad(result)) {
        details_write_failure(stdout, result, "    ");
    }
    terminal->n_done++;
    terminal->n_bad += is_bad(result);
    terminal->n_abandoned += result->abandoned;
    terminal->why_abandoned = result->abandoned ? result->cause : terminal->why_abandoned;
    show_progress(terminal);
}

void terminal_end(const struct terminal *terminal, const struct run_results *results)
{
    /* In a long run the failures have scrolled away by now. */
    if (terminal->n_bad > 0 && results->count > 1) {
        putchar('\n');
        for (size_t i = 0; i < results->count; i++) {
            if (is_bad(&results->cases[i])) {
                print_heading(terminal, &results->cases[i]);
            }
        }
    }
    printf("\n%zu passed, %zu failed, %zu skipped", results_count(results, VERDICT_PASSED),
           results_count(results, VERDICT_FAILED), results_count(results, VERDICT_SKIPPED));
    if (results_count_errors(results) > 0) {
        printf(", %zu in error", results_count_errors(results));
    }
    if (terminal->n_abandoned > 0) {
        printf(" (%zu not started: %s)", terminal->n_abandoned, terminal->why_abandoned);
    }
    putchar('\n');
    fflush(stdout);
}
