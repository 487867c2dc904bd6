#include "sim/explore/judge/page.h"

#include <string.h>

#define WRAP_S          4294967.296 /* 2^32 ms, and a whole number of times 2^32 us */
#define FREE_EDGES      6
#define LEAST_PERIOD_S  0.5
#define LEAST_WATCHED_S 1.0

bool page_wants(const struct page *page, const char *rule)
{
    return page->only == NULL || strcmp(page->only, rule) == 0;
}

void page_note(struct page *page, const char *rule, int line)
{
    *ARENA_APPEND(page->script.arena, page->lines, page->n_lines) = (struct ruled_line){line, rule};
}

const char *page_broken_rule(const struct page *page, const struct result *result)
{
    if (result->verdict != VERDICT_FAILED) {
        return NULL;
    }
    for (size_t i = 0; i < page->n_lines && result->seen != NULL; i++) {
        if (page->lines[i].line == result->line) {
            return page->lines[i].rule;
        }
    }
    return RULE_CRASH;
}

/* A cell that sags under load and recovers without it may trip a rule once in each delay. */
static double shortest_cycle_s(const struct limits *limits)
{
    double period_s = INFINITY;
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        if (limit->kind == LIMIT_PROTECTION) {
            period_s =
                fmin(period_s, limit->watches == WATCH_CURRENT ? limit->retry_s : limit->delay_s);
        }
    }
    return fmax(period_s, LEAST_PERIOD_S);
}

static void write_wait(struct page *page, double wait_s)
{
    if (wait_s >= LEAST_WATCHED_S && page_wants(page, RULE_CHATTER)) {
        const int most = FREE_EDGES + 2 * (int)(wait_s / shortest_cycle_s(page->sequence->limits));
        page_note(
            page, RULE_CHATTER,
            script_step(&page->script,
                        "{'expect': 'max(changes(fet.charge), changes(fet.discharge)) <= %d', "
                        "'for': '%s'}",
                        most, SECONDS(wait_s)));
    } else if (wait_s > 0) {
        script_step(&page->script, "{'wait': '%s'}", SECONDS(wait_s));
    }
}

static void write_events(struct page *page)
{
    const struct sequence *sequence = page->sequence;
    double wait_s = 0;
    for (size_t i = 0; i < sequence->n_events; i++) {
        const struct sequence_event *event = &sequence->events[i];
        if (event->step != NULL) {
            write_wait(page, wait_s);
            wait_s = 0;
            const int line = script_step(&page->script, "%s", event->step);
            /* That step expects each retry that leads up to the lock. */
            if ((event->effects & EFFECT_LOCK) != 0) {
                page_note(page, RULE_DEAD, line);
            }
        }
        wait_s += event->wait_s;
    }
    write_wait(page, wait_s);
}

static void write_keys(struct page *page, struct heading heading)
{
    const struct sequence *sequence = page->sequence;
    const char *const keys[][2] = {
        {"name", heading.name}, {"description", heading.description}, {"board", heading.board}};
    for (size_t i = 0; i < LENGTH_OF(keys); i++) {
        if (keys[i][1] != NULL) {
            script_text_key(&page->script, keys[i][0], keys[i][1]);
        }
    }
    const size_t wrap = sequence_find(sequence, 0, EFFECT_WRAP);
    script_key(&page->script, "'initial': {'soc': '%s', 'temperature': '%s'%s}",
               PERCENT(sequence->soc), CELSIUS(sequence->temperature_c),
               wrap < sequence->n_events
                   ? arena_format(page->script.arena, ", 'uptime': '%s'",
                                  SECONDS(WRAP_S - sequence_time_s(sequence, wrap)))
                   : "");
}

struct page page_write(const struct sequence *sequence, const char *only, struct heading heading,
                       struct arena *arena)
{
    struct page page = {.sequence = sequence, .only = only, .script.arena = arena};
    write_keys(&page, heading);
    page_write_safety(&page);
    const size_t n_lines_before = page.script.n_lines;
    write_events(&page);
    if (sequence->recovers) {
        page_write_recovery(&page);
    }
    /* Only a crash can fail this, but a scenario must have a step and assert something. */
    if (page.script.n_lines == n_lines_before || page.n_lines == 0) {
        script_step(&page.script, "{'expect': 'time > 0 s', 'within': '1 s'}");
    }
    page.text = script_finish(&page.script);
    return page;
}
