#include "sim/run/judge.h"

#include <stdarg.h>
#include <stdio.h>

struct moment {
    int64_t time_ns;
    struct change_counts changes;
};

struct watch {
    const struct step *step;
    const struct moment *origin;
    int64_t true_since_ns; /* NEVER while the condition does not hold */
    bool following;
};

static const struct moment scenario_start;

static struct expr_context context_from(const struct judge *judge, const struct moment *origin)
{
    return (struct expr_context){judge->bench, &judge->changes, &origin->changes};
}

struct expr_context judge_context(const struct judge *judge)
{
    return context_from(judge, &scenario_start);
}

void judge_init(struct judge *judge, struct arena *arena, const struct scenario *scenario,
                const struct bench *bench, struct outcome *outcome)
{
    *judge = (struct judge){
        .scenario = scenario,
        .bench = bench,
        .outcome = outcome,
        .marks = arena_alloc(arena, scenario->n_marks * sizeof(struct moment)),
        .watches = arena_alloc(arena, scenario->n_expectations * sizeof(struct watch)),
        .following = arena_alloc(arena, scenario->n_expectations * sizeof(void *)),
        .began = arena_alloc(arena, sizeof(struct moment)),
    };
    for (size_t i = 0; i < scenario->n_expectations; i++) {
        const struct step *step = scenario->expectations[i];
        const struct moment *unmarked = step->window == WINDOW_NOW ? &scenario_start : judge->began;
        judge->watches[i] = (struct watch){
            step, step->mark != NO_MARK ? &judge->marks[step->mark] : unmarked, NEVER, false};
    }
    for (size_t i = 0; i < scenario->scope.n_counted; i++) {
        judge->levels[i] = signal_read(scenario->scope.counted[i], bench);
    }
}

void judge_end(struct judge *judge, enum verdict verdict, const char *format, ...)
{
    struct outcome *outcome = judge->outcome;
    judge->open = NULL;
    if (outcome->verdict == VERDICT_UNDECIDED) {
        outcome->verdict = verdict;
        outcome->time_ns = judge->bench->now_ns;
        va_list args;
        va_start(args, format);
        vsnprintf(outcome->cause, sizeof outcome->cause, format, args);
        va_end(args);
    }
}

static void note_seen(struct judge *judge, const struct formula *condition,
                      const struct moment *origin)
{
    const struct expr_context context = context_from(judge, origin);
    formula_describe(condition, &context, judge->outcome->seen, sizeof judge->outcome->seen);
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

static bool holds(const struct judge *judge, const struct formula *condition,
                  const struct moment *origin)
{
    const struct expr_context context = context_from(judge, origin);
    return expr_eval(condition->root, &context) == 1;
}

static void update(const struct judge *judge, struct watch *watch)
{
    const bool is_true = holds(judge, watch->step->condition, watch->origin);
    watch->true_since_ns = is_true ? earlier(watch->true_since_ns, judge->bench->now_ns) : NEVER;
}

static void decide_open(struct judge *judge)
{
    struct watch *watch = judge->open;
    const struct step *step = watch->step;
    update(judge, watch);
    const bool is_true = watch->true_since_ns != NEVER;
    if (step->window == WINDOW_NOW) {
        is_true ? meet_open(judge, 0) : fail_open(judge, "it does not hold", -1);
    } else if (step->window == WINDOW_FOR && !is_true) {
        fail_open(judge, "it did not hold at ", judge->bench->now_ns - watch->origin->time_ns);
    } else if (step->window == WINDOW_WITHIN && is_true) {
        const int64_t elapsed_ns = watch->true_since_ns - watch->origin->time_ns;
        if (elapsed_ns < step->after_ns || elapsed_ns > step->duration_ns) {
            fail_open(judge,
                      elapsed_ns < step->after_ns ? "too early: it held after "
                                                  : "too late: it held after ",
                      elapsed_ns);
        } else {
            meet_open(judge, elapsed_ns);
        }
    }
}

static void count_changes(struct judge *judge)
{
    const struct scope *scope = &judge->scenario->scope;
    for (size_t i = 0; i < scope->n_counted; i++) {
        const double level = signal_read(scope->counted[i], judge->bench);
        if (!isnan(level)) {
            judge->changes.of[i] += !isnan(judge->levels[i]) && level != judge->levels[i];
            judge->levels[i] = level;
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
    for (size_t i = 0; i < scenario->n_always; i++) {
        if (!holds(judge, scenario->always[i], &scenario_start)) {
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
    judge->marks[step->mark] = (struct moment){judge->bench->now_ns, judge->changes};
    for (size_t i = 0; i < mark->n_followers; i++) {
        struct watch *watch = &judge->watches[mark->followers[i]];
        if (!watch->following) {
            judge->following[judge->n_following++] = watch;
        }
        watch->following = true;
        watch->true_since_ns = NEVER;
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

static int64_t closes_ns(const struct watch *watch)
{
    return watch->origin->time_ns + watch->step->duration_ns;
}

void judge_open(struct judge *judge, const struct step *step, bool may_recur)
{
    struct watch *watch = judge->open = &judge->watches[step->expectation];
    *judge->began = (struct moment){judge->bench->now_ns, judge->changes};
    if (!watch->following) {
        watch->true_since_ns = NEVER;
    } else if (!may_recur) {
        stop_following(judge, watch);
    }
    if (step->window == WINDOW_FOR && closes_ns(watch) <= judge->bench->now_ns) {
        fail_open(judge, "its window was over when the step began, at ",
                  judge->bench->now_ns - watch->origin->time_ns);
        return;
    }
    decide_open(judge);
    judge_reached(judge);
}

/* The bench stops just short of "after" too, or an early crossing inside one of its steps would be
 * seen only at the step's end, and pass. */
int64_t judge_next_ns(const struct judge *judge)
{
    const int64_t last_early_ns = judge->open->origin->time_ns + judge->open->step->after_ns - 1;
    return judge->bench->now_ns < last_early_ns ? last_early_ns : closes_ns(judge->open);
}

void judge_reached(struct judge *judge)
{
    if (judge->open == NULL || judge->bench->now_ns < closes_ns(judge->open)) {
        return;
    }
    const struct step *step = judge->open->step;
    if (step->window == WINDOW_FOR) {
        meet_open(judge, step->duration_ns);
    } else {
        fail_open(judge, "it did not come true within ", step->duration_ns);
    }
}
