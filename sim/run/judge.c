#include "sim/run/judge.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/bench/lines/host_link.h"
#include "sim/inverter/signals.h"

struct moment {
    int64_t time_ns;
    struct change_counts changes;
};

struct watch {
    const struct step *step;
    const struct moment *origin;
    int64_t true_since_ns; /* NEVER while the condition does not hold */
    bool following;
    bool was_awaited; /* it did not hold by readings from "after" or later */
};

static const struct moment scenario_start;

static struct expr_context context_from(const struct judge *judge, const struct moment *origin)
{
    return (struct expr_context){judge->bank, &judge->changes, &origin->changes, origin->time_ns,
                                 judge->held_since_s};
}

struct expr_context judge_context(const struct judge *judge)
{
    return context_from(judge, &scenario_start);
}

void judge_init(struct judge *judge, struct arena *arena, const struct scenario *scenario,
                const struct bank *bank, struct outcome *outcome)
{
    *judge = (struct judge){
        .scenario = scenario,
        .bank = bank,
        .outcome = outcome,
        .held_since_s = arena_alloc(arena, scenario->scope.n_held * sizeof(double)),
        .marks = arena_alloc(arena, scenario->n_marks * sizeof(struct moment)),
        .watches = arena_alloc(arena, scenario->n_expectations * sizeof(struct watch)),
        .following = arena_alloc(arena, scenario->n_expectations * sizeof(void *)),
        .began = arena_alloc(arena, sizeof(struct moment)),
    };
    for (size_t i = 0; i < scenario->n_expectations; i++) {
        const struct step *step = scenario->expectations[i];
        const struct moment *unmarked = step->window == WINDOW_NOW ? &scenario_start : judge->began;
        judge->watches[i] =
            (struct watch){.step = step,
                           .origin = step->mark != NO_MARK ? &judge->marks[step->mark] : unmarked,
                           .true_since_ns = NEVER};
    }
    for (size_t i = 0; i < scenario->scope.n_counted; i++) {
        judge->levels[i] = signal_read(scenario->scope.counted[i], bank);
    }
    for (size_t i = 0; i < scenario->scope.n_held; i++) {
        judge->held_since_s[i] = INFINITY;
    }
}

/* Whatever failed, firmware that is not running yet has had no part in it. */
static void note_boot_delays(const struct bank *bank)
{
    static const char key;
    for (int i = 0; i < bank->n_packs; i++) {
        const struct bench *bench = bank->benches[i];
        if (bench_is_in_boot_delay(bench)) {
            timeline_note(bench->timeline, bank->now_ns, (uintptr_t)&key,
                          "the firmware is not running: mcu.boot_delay holds it back until %.6f s",
                          to_seconds(bench->reset.release_ns + bench->board->boot_delay_ns));
        }
    }
}

void judge_end(struct judge *judge, enum verdict verdict, const char *format, ...)
{
    struct outcome *outcome = judge->outcome;
    judge->open = NULL;
    if (outcome->verdict == VERDICT_UNDECIDED) {
        outcome->verdict = verdict;
        outcome->time_ns = judge->bank->now_ns;
        va_list args;
        va_start(args, format);
        vsnprintf(outcome->cause, sizeof outcome->cause, format, args);
        va_end(args);
        if (verdict == VERDICT_FAILED) {
            note_boot_delays(judge->bank);
        }
    }
}

static void note_seen(struct judge *judge, const struct formula *condition,
                      const struct moment *origin)
{
    const struct expr_context context = context_from(judge, origin);
    formula_describe(condition, &context, judge->outcome->seen, sizeof judge->outcome->seen);
    open_gates_explain(judge->bank, &judge->outcome->open_gates);
    for (size_t i = 0; i < condition->n_mentions; i++) {
        can_signal_explain(condition->mentions[i]->signal, judge->bank);
    }
    const struct bench *mute = host_link_find_failed(judge->bank, condition->root->pages);
    if (mute != NULL) {
        timeline_add(mute->timeline, judge->bank->now_ns, "host port: %s",
                     mute->host->trouble.text);
    }
}

static void fail_open(struct judge *judge, const char *what, int64_t elapsed_ns)
{
    note_seen(judge, judge->open->step->condition, judge->open->origin);
    judge_end(judge, VERDICT_FAILED, "%s%s", what,
              elapsed_ns >= 0 ? duration_format(elapsed_ns).text : "");
}

static void meet_open(struct judge *judge, int64_t elapsed_ns)
{
    struct timing *timing = &judge->outcome->timings[judge->open->step->expectation];
    timing->shortest_ns =
        timing->n_met++ == 0 ? elapsed_ns : earlier(timing->shortest_ns, elapsed_ns);
    timing->longest_ns = later(timing->longest_ns, elapsed_ns);
    judge->open = NULL;
}

/* A condition is pending while only the replies to requests from from_ns on can decide it. */
enum truth { FAILS, HOLDS, PENDING };

static bool has_asked(const struct judge *judge, const struct formula *condition, int64_t from_ns)
{
    const unsigned pages = condition->root->pages;
    return pages == 0 || host_link_has_asked(judge->bank, pages, from_ns);
}

static inline enum truth truth_in(const struct judge *judge, const struct formula *condition,
                                  const struct expr_context *context)
{
    const double value = expr_eval(condition->root, context);
    return value == 1                                                          ? HOLDS
           : value == 0 || has_asked(judge, condition, context->asked_from_ns) ? FAILS
                                                                               : PENDING;
}

static enum truth truth_of(const struct judge *judge, const struct formula *condition,
                           const struct moment *origin, int64_t from_ns)
{
    struct expr_context context = context_from(judge, origin);
    context.asked_from_ns = from_ns;
    return truth_in(judge, condition, &context);
}

static int64_t opens_ns(const struct watch *watch)
{
    return watch->origin->time_ns + watch->step->after_ns;
}

static int64_t closes_ns(const struct watch *watch)
{
    return watch->origin->time_ns + watch->step->duration_ns;
}

static bool is_polled(const struct watch *watch)
{
    return watch->step->condition->root->pages != 0;
}

static void restart(struct watch *watch)
{
    watch->true_since_ns = NEVER;
    watch->was_awaited = !is_polled(watch) || watch->step->after_ns == 0;
}

/* A reply tells of a change some time after it, so one that comes inside the window does not show
 * that the change did. That takes an earlier reply, asked for inside the window, without it. */
static enum truth update(const struct judge *judge, struct watch *watch)
{
    const struct formula *condition = watch->step->condition;
    const int64_t now_ns = judge->bank->now_ns;
    const enum truth truth = truth_of(judge, condition, watch->origin, watch->origin->time_ns);
    watch->true_since_ns = truth == HOLDS ? earlier(watch->true_since_ns, now_ns) : NEVER;
    if (!watch->was_awaited && now_ns >= opens_ns(watch)) {
        watch->was_awaited = truth_of(judge, condition, watch->origin, opens_ns(watch)) == FAILS;
    }
    return truth;
}

static void decide_within(struct judge *judge)
{
    const struct watch *watch = judge->open;
    const struct step *step = watch->step;
    const int64_t elapsed_ns = watch->true_since_ns - watch->origin->time_ns;
    if (elapsed_ns < step->after_ns) {
        fail_open(judge, "too early: it held after ", elapsed_ns);
    } else if (elapsed_ns > step->duration_ns) {
        fail_open(judge, "too late: it held after ", elapsed_ns);
    } else if (!watch->was_awaited) {
        fail_open(judge, "too early: it held in the first reply asked for after ", step->after_ns);
    } else {
        meet_open(judge, elapsed_ns);
    }
}

/* Only replies to requests from the step's own start on may decide it. */
static void decide_open(struct judge *judge)
{
    struct watch *watch = judge->open;
    const struct step *step = watch->step;
    enum truth truth = update(judge, watch);
    if (is_polled(watch)) {
        truth = truth_of(judge, step->condition, watch->origin, judge->began->time_ns);
    }
    if (step->window == WINDOW_NOW && truth != PENDING) {
        truth == HOLDS ? meet_open(judge, 0) : fail_open(judge, "it does not hold", -1);
    } else if (step->window == WINDOW_FOR && truth == FAILS) {
        fail_open(judge, "it did not hold at ", judge->bank->now_ns - watch->origin->time_ns);
    } else if (step->window == WINDOW_WITHIN && truth == HOLDS) {
        decide_within(judge);
    }
}

static void count_changes(struct judge *judge)
{
    const struct scope *scope = &judge->scenario->scope;
    for (size_t i = 0; i < scope->n_counted; i++) {
        const double level = signal_read(scope->counted[i], judge->bank);
        if (!isnan(level)) {
            judge->changes.of[i] += !isnan(judge->levels[i]) && level != judge->levels[i];
        } else {
            /* A gap grows while it lasts, so that a count from a mark inside it is unknown too. */
            judge->changes.gaps[i] +=
                !isnan(judge->levels[i]) || judge->changes.gaps[i] > 0 ||
                host_link_find_failed(judge->bank, scope->counted_pages) != NULL;
        }
        judge->levels[i] = level;
    }
}

static void time_held(struct judge *judge)
{
    const struct scope *scope = &judge->scenario->scope;
    const struct expr_context context = judge_context(judge);
    for (size_t i = 0; i < scope->n_held; i++) {
        const double truth = expr_eval(scope->held[i], &context);
        double *since_s = &judge->held_since_s[i];
        if (truth != 1) {
            *since_s = truth == 0 ? INFINITY : NAN;
        } else if (!isfinite(*since_s)) {
            *since_s = to_seconds(judge->bank->now_ns);
        }
    }
}

bool judge_observe(struct judge *judge)
{
    const struct scenario *scenario = judge->scenario;
    if (judge->outcome->verdict != VERDICT_UNDECIDED) {
        return true;
    }
    count_changes(judge);
    time_held(judge);
    const struct expr_context context = judge_context(judge);
    for (size_t i = 0; i < scenario->n_always; i++) {
        if (truth_in(judge, scenario->always[i], &context) == FAILS) {
            judge->outcome->always = scenario->always[i];
            note_seen(judge, scenario->always[i], &scenario_start);
            judge_end(judge, VERDICT_FAILED, "an \"always\" condition was broken");
            return true;
        }
    }
    for (size_t i = 0; i < judge->n_following; i++) {
        update(judge, judge->following[i]);
    }
    if (judge->open == NULL) {
        return false;
    }
    decide_open(judge);
    return judge->open == NULL;
}

/* Windows that count from a mark are watched from there, not from their own step. Otherwise a
 * condition that came true too early, during the steps between, would pass. */
void judge_mark(struct judge *judge, const struct step *step)
{
    const struct mark *mark = &judge->scenario->marks[step->mark];
    judge->marks[step->mark] = (struct moment){judge->bank->now_ns, judge->changes};
    for (size_t i = 0; i < mark->n_followers; i++) {
        struct watch *watch = &judge->watches[mark->followers[i]];
        if (!watch->following) {
            judge->following[judge->n_following++] = watch;
        }
        watch->following = true;
        restart(watch);
        update(judge, watch);
    }
}

static void stop_following(struct judge *judge, struct watch *watch)
{
    for (size_t i = 0; i < judge->n_following; i++) {
        if (judge->following[i] == watch) {
            judge->following[i] = judge->following[--judge->n_following];
        }
    }
    watch->following = false;
}

void judge_open(struct judge *judge, const struct step *step, bool may_recur)
{
    struct watch *watch = judge->open = &judge->watches[step->expectation];
    *judge->began = (struct moment){judge->bank->now_ns, judge->changes};
    if (!watch->following) {
        restart(watch);
    } else if (!may_recur) {
        stop_following(judge, watch);
    }
    if (step->window == WINDOW_FOR && closes_ns(watch) <= judge->bank->now_ns) {
        fail_open(judge, "its window was over when the step began, at ",
                  judge->bank->now_ns - watch->origin->time_ns);
        return;
    }
    decide_open(judge);
    judge_reached(judge);
}

/* The bench stops just short of "after" too, or an early crossing inside one of its steps would be
 * seen only at the step's end, and pass. */
int64_t judge_next_ns(const struct judge *judge)
{
    const int64_t now_ns = judge->bank->now_ns;
    const int64_t last_early_ns = opens_ns(judge->open) - 1;
    return now_ns < last_early_ns            ? last_early_ns
           : now_ns < closes_ns(judge->open) ? closes_ns(judge->open)
                                             : NEVER;
}

/* Past its end, a window stays open for the reply that is to confirm it. */
void judge_reached(struct judge *judge)
{
    const struct watch *watch = judge->open;
    if (watch == NULL || watch->step->window == WINDOW_NOW ||
        judge->bank->now_ns < closes_ns(watch)) {
        return;
    }
    const struct step *step = watch->step;
    if (step->window == WINDOW_WITHIN && watch->true_since_ns == NEVER) {
        fail_open(judge, "it did not come true within ", step->duration_ns);
    } else if (step->window == WINDOW_FOR && has_asked(judge, step->condition, closes_ns(watch))) {
        meet_open(judge, step->duration_ns);
    }
}

unsigned judge_pages(const struct judge *judge)
{
    const struct scenario *scenario = judge->scenario;
    unsigned pages = scenario->scope.counted_pages;
    for (size_t i = 0; i < scenario->n_always; i++) {
        pages |= scenario->always[i]->root->pages;
    }
    for (size_t i = 0; i < judge->n_following; i++) {
        pages |= judge->following[i]->step->condition->root->pages;
    }
    return pages | (judge->open != NULL ? judge->open->step->condition->root->pages : 0);
}

static int64_t reading_ns(const struct judge *judge, const struct watch *watch)
{
    const int64_t at_ns = watch->step->window == WINDOW_FOR ? closes_ns(watch) : opens_ns(watch);
    return is_polled(watch) && at_ns > judge->bank->now_ns ? at_ns : NEVER;
}

int64_t judge_reading_ns(const struct judge *judge)
{
    int64_t first_ns = judge->open != NULL ? reading_ns(judge, judge->open) : NEVER;
    for (size_t i = 0; i < judge->n_following; i++) {
        first_ns = earlier(first_ns, reading_ns(judge, judge->following[i]));
    }
    return first_ns;
}
