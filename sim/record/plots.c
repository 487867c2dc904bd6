#include "sim/record/plots.h"

#include <string.h>

#include "sim/bench/signals/signal_names.h"
#include "sim/input/text.h"
#include "sim/record/chart.h"
#include "sim/record/markup.h"

#define MAX_SERIES 24
#define MAX_TRIPS  24
/* More than the largest figure, so that none is ever cut short and the failure's always fits. */
#define FIGURE_BYTES ((long)128 << 10)

struct figure_plan {
    const struct formula *condition; /* may be NULL */
    const struct step *step;
    struct chart chart;
    bool drawn;
};

struct plots {
    struct arena *arena;
    struct outcome *outcome;
    FILE *out;
    struct series *series[MAX_SERIES];
    size_t n_series;
    struct figure_plan trips[MAX_TRIPS];
    size_t n_trips;
};

static const struct series *find_series(const struct plots *plots, struct signal signal)
{
    for (size_t i = 0; i < plots->n_series; i++) {
        if (signal_equals(plots->series[i]->signal, signal)) {
            return plots->series[i];
        }
    }
    return NULL;
}

static void follow(struct plots *plots, struct signal signal, const char *name)
{
    if (plots->n_series < MAX_SERIES && signal.kind->range.measure != MEASURE_TIME &&
        find_series(plots, signal) == NULL) {
        struct series *series = plots->series[plots->n_series++] =
            arena_alloc(plots->arena, sizeof *series);
        series->signal = signal;
        series->name = text_printable(plots->arena, name);
    }
}

static void follow_formula(struct plots *plots, const struct formula *formula)
{
    for (size_t i = 0; i < formula->n_mentions; i++) {
        const struct expr *mention = formula->mentions[i];
        if (mention->op == OP_SIGNAL || mention->op == OP_CHANGES) {
            follow(plots, mention->signal,
                   mention->op == OP_SIGNAL ? mention->name : signal_name(mention->signal).text);
        }
    }
}

static void follow_block(struct plots *plots, const struct block *block)
{
    for (const struct step *step = block->steps; step < block->steps + block->count; step++) {
        if (step->kind == STEP_FORCE || step->kind == STEP_SET) {
            struct signal one = step->signal;
            one.index = one.index == INDEX_ALL ? 0 : one.index;
            one.pack = one.pack == INDEX_ALL ? 1 : one.pack;
            follow(plots, one, signal_name(one).text);
        } else if (step->kind == STEP_EXPECT) {
            follow_formula(plots, step->condition);
        } else if (step->repeats > 0) {
            follow_block(plots, &step->body);
        }
    }
}

struct plots *plots_open(struct arena *arena, const struct scenario *scenario,
                         struct outcome *outcome)
{
    struct plots *plots = arena_alloc(arena, sizeof *plots);
    struct signal current;
    struct error unused;
    plots->arena = arena;
    plots->outcome = outcome;
    outcome->has_plots = true;
    plots->out = fmemopen(outcome->plots, sizeof outcome->plots, "w");
    /* A fault or a load names no signal, and the current is what shows them. */
    const char *name = scenario->scope.n_packs > 0 ? "bank.current" : "pack.current";
    if (signal_find(name, USE_READ, NULL, &current, (struct location){0}, &unused)) {
        follow(plots, current, name);
    }
    follow_block(plots, &scenario->body);
    for (size_t i = 0; i < scenario->n_always; i++) {
        follow_formula(plots, scenario->always[i]);
    }
    return plots->out != NULL ? plots : NULL;
}

static void add_lane(struct chart *chart, const struct series *series)
{
    for (size_t i = 0; i < chart->n_lanes; i++) {
        series = chart->lanes[i] == series ? NULL : series;
    }
    if (series != NULL && series->n_added > 0 && chart->n_lanes < CHART_MAX_LANES) {
        chart->lanes[chart->n_lanes++] = series;
    }
}

/* The condition's own signals come first, so that they are never the ones left out. */
static void draw(struct plots *plots, struct figure_plan *figure)
{
    const struct formula *condition = figure->condition;
    struct chart *chart = &figure->chart;
    figure->drawn = true;
    if (ftell(plots->out) + (chart->failed ? 1 : 2) * FIGURE_BYTES >
        (long)sizeof plots->outcome->plots) {
        return;
    }
    for (size_t i = 0; condition != NULL && i < condition->n_mentions; i++) {
        add_lane(chart, find_series(plots, condition->mentions[i]->signal));
    }
    for (size_t i = 0; i < plots->n_series; i++) {
        add_lane(chart, plots->series[i]);
    }
    fprintf(plots->out, "<figure class=\"%s\"><figcaption>Line %d, from %.6f s: <code>",
            chart->failed ? "failed" : "passed",
            condition != NULL ? condition->at.line : figure->step->at.line,
            to_seconds(chart->origin_ns));
    markup_write(plots->out, text_printable(plots->arena,
                                            arena_format(plots->arena, "%.300s",
                                                         condition != NULL ? condition->text
                                                                           : figure->step->text)));
    fputs("</code></figcaption>", plots->out);
    chart_write(plots->out, chart);
    fputs("</figure>\n", plots->out);
}

static struct chart frame(int64_t origin_ns, int64_t event_ns)
{
    const int64_t margin_ns = event_ns > origin_ns ? (event_ns - origin_ns) / 3 + 1 : NS_PER_S;
    return (struct chart){.from_ns = origin_ns - margin_ns,
                          .to_ns = event_ns + margin_ns,
                          .origin_ns = origin_ns,
                          .event_ns = event_ns};
}

static void shade_window(struct chart *chart, const struct step *step)
{
    chart->opens_ns = chart->origin_ns + step->after_ns;
    chart->closes_ns = chart->origin_ns + step->duration_ns;
}

/* A trip is the first time that a window is met after a wait. The wait for the boot is none. */
static void note_trip(struct plots *plots, const struct step *step, int64_t now_ns)
{
    if (step == NULL || step->kind != STEP_EXPECT || step->window != WINDOW_WITHIN ||
        plots->n_trips == MAX_TRIPS) {
        return;
    }
    const struct timing *timing = &plots->outcome->timings[step->expectation];
    bool noted = false;
    for (size_t i = 0; i < plots->n_trips; i++) {
        noted = noted || plots->trips[i].step == step;
    }
    if (!noted && timing->n_met == 1 && timing->longest_ns > 0 && timing->longest_ns < now_ns &&
        plots->outcome->step_began_ns < now_ns) {
        struct figure_plan *trip = &plots->trips[plots->n_trips++];
        *trip = (struct figure_plan){step->condition, step,
                                     frame(now_ns - timing->longest_ns, now_ns), false};
        shade_window(&trip->chart, step);
    }
}

static void draw_trips(struct plots *plots, int64_t now_ns)
{
    for (struct figure_plan *trip = plots->trips; trip < plots->trips + plots->n_trips; trip++) {
        if (!trip->drawn && now_ns <= trip->chart.to_ns) {
            return;
        }
        if (!trip->drawn) {
            draw(plots, trip);
        }
    }
}

void plots_sample(struct plots *plots, const struct bank *bank)
{
    for (size_t i = 0; i < plots->n_series; i++) {
        series_sample(plots->series[i], bank);
    }
    note_trip(plots, plots->outcome->step, bank->now_ns);
    draw_trips(plots, bank->now_ns);
}

void plots_close(struct plots *plots)
{
    const struct outcome *outcome = plots->outcome;
    const struct step *step = outcome->step;
    draw_trips(plots, NEVER);
    if (outcome->verdict == VERDICT_FAILED && step != NULL) {
        struct figure_plan failure = {outcome->always != NULL ? outcome->always : step->condition,
                                      step, frame(outcome->step_began_ns, outcome->time_ns), false};
        failure.chart.failed = true;
        if (outcome->always == NULL && step->kind == STEP_EXPECT && step->mark == NO_MARK) {
            shade_window(&failure.chart, step);
        }
        draw(plots, &failure);
    }
    fclose(plots->out);
}
