/* What the plot shows: its signals and its stretch of time. */
#include "gui/plot/plot.h"

#include <string.h>

#include "sim/live/history/csv.h"

#define MIN_SPAN_NS   NS_PER_US
#define MAX_SPAN_NS   (1000 * 86400 * NS_PER_S)
#define FIRST_SPAN_NS (30 * NS_PER_S)
#define MAX_MENTIONED 9
#define HEADROOM      0.03 /* of the span, right of the present */

bool plot_shows(const struct plot *plot, int channel)
{
    for (size_t i = 0; i < plot->n_traces; i++) {
        if (plot->traces[i] == channel) {
            return true;
        }
    }
    return false;
}

bool plot_toggle(struct plot *plot, int channel)
{
    const size_t n_before = plot->n_traces;
    plot->n_traces = 0;
    for (size_t i = 0; i < n_before; i++) {
        plot->traces[plot->n_traces] = plot->traces[i];
        plot->n_traces += plot->traces[i] != channel;
    }
    if (plot->n_traces == n_before && n_before < PLOT_MAX_TRACES) {
        plot->traces[plot->n_traces++] = channel;
    }
    return plot->n_traces != n_before;
}

static void show(struct plot *plot, const struct live *live, const char *name)
{
    const int channel = channel_find(&live->channels, name);
    if (channel != NO_CHANNEL && !plot_shows(plot, channel)) {
        plot_toggle(plot, channel);
    }
}

static void show_mentioned(struct plot *plot, const struct live *live)
{
    const struct scenario *scenario = live->which.scenario;
    for (size_t i = 0; i < scenario->n_expectations; i++) {
        const struct formula *condition = scenario->expectations[i]->condition;
        for (size_t k = 0; k < condition->n_mentions && plot->n_traces < MAX_MENTIONED; k++) {
            show(plot, live, condition->mentions[k]->name);
        }
    }
}

/* Of these, a pack alone has the first five and a bank the rest. */
static const char *const usual[] = {
    "cell.max.voltage",     "cell.min.voltage",    "pack.current",         "fet.charge",
    "fet.discharge",        "bank.voltage",        "packs.1.pack.current", "packs.2.pack.current",
    "packs.3.pack.current", "packs.4.pack.current"};

void plot_reset(struct plot *plot, const struct live *live, const struct live *before)
{
    const struct plot old = *plot;
    const char *scenario = live->which.setup.scenario;
    const bool is_new = before == NULL || live_n_packs(live) != live_n_packs(before) ||
                        (*scenario != '\0' && strcmp(scenario, before->which.setup.scenario) != 0);
    *plot = (struct plot){.span_ns = FIRST_SPAN_NS,
                          .motion = *scenario != '\0' ? PLOT_FITS : PLOT_FOLLOWS,
                          .cursors_ns = {NO_CURSOR, NO_CURSOR},
                          .hides_limits = old.hides_limits};
    for (size_t i = 0; i < (is_new ? LENGTH_OF(usual) : old.n_traces); i++) {
        show(plot, live, is_new ? usual[i] : before->channels.items[old.traces[i]].name.text);
    }
    if (is_new) {
        show_mentioned(plot, live);
    }
}

static int64_t within_limits(double span_ns)
{
    return llround(fmin(fmax(span_ns, MIN_SPAN_NS), (double)MAX_SPAN_NS));
}

void plot_track(struct plot *plot, const struct live *live)
{
    const int64_t now_ns = live->state.now_ns;
    if (plot->motion == PLOT_FITS) {
        plot->from_ns = 0;
        plot->span_ns = within_limits(fmax((double)now_ns / (1 - HEADROOM), NS_PER_S));
    } else if (plot->motion == PLOT_FOLLOWS) {
        plot->from_ns = later(0, now_ns - llround((double)plot->span_ns * (1 - HEADROOM)));
    } else {
        plot->from_ns = later(0, earlier(plot->from_ns, now_ns - plot->span_ns / 10));
    }
}

void plot_zoom(struct plot *plot, double factor, int64_t about_ns)
{
    const double share = (double)(about_ns - plot->from_ns) / (double)plot->span_ns;
    plot->span_ns = within_limits((double)plot->span_ns * factor);
    plot->from_ns = later(0, about_ns - llround(share * (double)plot->span_ns));
    plot->motion = plot->motion == PLOT_FITS ? PLOT_STANDS : plot->motion;
}

void plot_pan(struct plot *plot, int64_t from_ns)
{
    plot->from_ns = later(0, from_ns);
    plot->motion = PLOT_STANDS;
}

void plot_jump(struct plot *plot, const struct entry *entry)
{
    const int64_t delay_ns = entry->time_ns - entry->from_ns;
    const bool has_cause = delay_ns > 0 && entry->kind != ENTRY_ACTION;
    plot->cursors_ns[0] = has_cause ? entry->from_ns : entry->time_ns;
    plot->cursors_ns[1] = has_cause ? entry->time_ns : NO_CURSOR;
    plot->span_ns = has_cause ? within_limits(2.5 * (double)delay_ns) : plot->span_ns;
    plot_pan(plot, entry->time_ns - (has_cause ? delay_ns / 2 : 0) - plot->span_ns / 2);
}

bool plot_write_csv(const struct plot *plot, const struct live *live, const char *path,
                    struct error *err)
{
    struct csv_column columns[PLOT_MAX_TRACES];
    for (size_t i = 0; i < plot->n_traces; i++) {
        columns[i] = (struct csv_column){&live->channels.items[plot->traces[i]],
                                         &live->tracks[plot->traces[i]].history};
    }
    return history_write_csv(path, columns, plot->n_traces, plot->from_ns,
                             earlier(plot->from_ns + plot->span_ns, live->state.now_ns), err);
}
