#include "sim/verify/measure.h"

#include "sim/verify/probe.h"

/* The windows are those of the protection suite. */
#define EARLY_S       0.2
#define LATE_S        0.5
#define RELEASE_S     1.0
#define RETRY_SLACK_S 2.0
/* Longer than the one-second tick on which AFEs recover. */
#define STAYS_OPEN_S 2.0
/* An alarm is seen up to two exchanges of about 150 bytes after it was raised. */
#define POLL_BITS     3000.0
#define LEAST_SLACK_S 20e-6

#define WAIT_WINDOWS 4
#define ROUNDING     1e-9

enum figure_kind { TRIP, DELAY, RELEASE, RETRY, FIGURE_KINDS };

struct measurement {
    struct probe probe;
    const struct limit *limit;
    int n_stairs;                  /* in one tolerance */
    struct row rows[FIGURE_KINDS]; /* without a name where the rule has no such figure */
    struct cycle cycle;
    struct search trip;
    struct search release;
};

static void specify(struct measurement *self, enum figure_kind kind, double below, double above,
                    double resolution)
{
    static const char *const keys[FIGURE_KINDS] = {"trip", "delay", "release", "retry"};
    const char *name = arena_format(self->probe.arena, "%s.%s", self->limit->name, keys[kind]);
    const struct figure *figure = figures_find(&self->probe.rig->board->figures, name);
    if (figure != NULL) {
        const double least = figure->measure == MEASURE_TIME ? 0 : -INFINITY;
        self->rows[kind] = (struct row){
            .name = name,
            .measure = figure->measure,
            .specified = figure->value,
            .assumed = figure->assumed,
            .min = fmax(figure->value - below, least),
            .max = figure->value + above,
            .measured = NAN,
            .resolution = resolution,
        };
    }
}

static bool is_overload(const struct limit *limit)
{
    return limit->kind == LIMIT_PROTECTION && limit->watches == WATCH_CURRENT;
}

static void specify_all(struct measurement *self)
{
    const struct limit *limit = self->limit;
    const double most_s = is_overload(limit) ? fmax(limit->delay_s / 3, LEAST_SLACK_S) : INFINITY;
    const double baud = limits_figure(self->probe.stimulus.limits, "host.baud", INFINITY);
    const double early_s = fmin(EARLY_S, most_s);
    const double late_s =
        fmin(LATE_S, most_s) + (limit->kind == LIMIT_ALARM ? POLL_BITS / baud : 0);
    specify(self, TRIP, limit->tolerance, limit->tolerance, self->probe.stair);
    specify(self, DELAY, early_s, late_s, (early_s + late_s) / 3);
    if (!is_overload(limit)) {
        specify(self, RELEASE, limit->tolerance, limit->tolerance, self->probe.stair);
    } else if (limit->lock_after != 1) {
        specify(self, RETRY, fmin(RETRY_SLACK_S, limit->retry_s / 2), RETRY_SLACK_S,
                RETRY_SLACK_S / 4);
    }
}

static void settle(struct row *row, enum row_verdict verdict, const char *note)
{
    row->verdict = verdict;
    row->note = note;
}

static void judge(struct row *row, double measured)
{
    row->measured = measured;
    row->verdict = row_margin(row) >= 0 ? ROW_PASSED : ROW_FAILED;
}

static void judge_search(struct measurement *self, struct row *row, const struct search *search,
                         double (*level_of)(const struct probe *, double))
{
    const bool never = search->acts > search->last;
    if (never || search->quiet < search->first) {
        const double level = level_of(&self->probe, never ? search->last : search->first);
        settle(row, ROW_FAILED,
               arena_format(self->probe.arena, "%s %s", never ? "not even at" : "already at",
                            spelled(level, row->measure).text));
    } else {
        judge(row, level_of(&self->probe, (search->quiet + search->acts) / 2.0));
    }
}

static int stairs_between(const struct measurement *self, double from, double to)
{
    return (int)floor(self->limit->sign * (to - from) / self->probe.stair + ROUNDING);
}

static int at_least(int stair, int least)
{
    return stair > least ? stair : least;
}

/* Two tolerances past a stair, or as far as the other rules allow. */
static int well_past(const struct measurement *self, int stair)
{
    return (int)fmin(stair + 2 * self->n_stairs, self->probe.clearance.last_stair);
}

static void begin_searches(struct measurement *self)
{
    const struct limit *limit = self->limit;
    const double rest = stimulus_rest(self->probe.stimulus);
    const int n = self->n_stairs;
    const double latest_s = self->rows[DELAY].max;
    self->trip = search_begin(n, -at_least(stairs_between(self, rest, limit->trip), n),
                              self->probe.clearance.last_stair);
    self->release = search_begin(n, 1, 0);
    if (self->rows[RELEASE].name != NULL) {
        self->release = search_begin(n, -stairs_between(self, limit->release, limit->trip) - n,
                                     at_least(stairs_between(self, rest, limit->release), n));
    }
    self->cycle = (struct cycle){
        .stair = well_past(self, 0),
        .wait_s = fmin(WAIT_WINDOWS * latest_s, self->probe.clearance.patience_s),
        .release_dwell_s = limit->delay_s + RELEASE_S,
        .retry_wait_s = self->rows[RETRY].name != NULL ? WAIT_WINDOWS * self->rows[RETRY].max : 0,
        .stays_open_s = is_overload(limit) && self->rows[RETRY].name == NULL ? STAYS_OPEN_S : 0,
    };
}

static const char *describe_no_trip(const struct measurement *self)
{
    const double level = probe_trip_level(&self->probe, self->cycle.stair);
    return arena_format(self->probe.arena, "it did not act in %.4g s at %s", self->cycle.wait_s,
                        spelled(level, self->limit->measure).text);
}

/* Steps further and further past the trip point, until the rule acts. */
static bool provoke(struct measurement *self)
{
    struct cycle *cycle = &self->cycle;
    const int last = self->probe.clearance.last_stair;
    while (probe_cycle(&self->probe, cycle, &self->release)) {
        if (!isnan(cycle->delay_s)) {
            return true;
        }
        if (cycle->stair == last) {
            self->probe.verdict = ROW_FAILED;
            self->probe.trouble = describe_no_trip(self);
            return false;
        }
        cycle->stair = (int)fmin(4 * cycle->stair, last);
    }
    return false;
}

static bool find_trip(struct measurement *self)
{
    const double delay_s = fmax(self->cycle.delay_s, self->limit->delay_s);
    const double dwell_s = fmax(delay_s + fmin(delay_s, LATE_S), self->rows[DELAY].max);
    if (!probe_trip(&self->probe, &self->trip, fmin(dwell_s, self->probe.clearance.patience_s))) {
        return false;
    }
    judge_search(self, &self->rows[TRIP], &self->trip, probe_trip_level);
    return true;
}

static bool cycle_again(struct measurement *self)
{
    if (!probe_cycle(&self->probe, &self->cycle, &self->release)) {
        return false;
    }
    self->probe.verdict = ROW_FAILED;
    self->probe.trouble = "it acted once, but not when tried again";
    return !isnan(self->cycle.delay_s);
}

/* Close to the true trip point, noise restarts the delay and makes it look long. */
static bool find_times(struct measurement *self)
{
    struct cycle *cycle = &self->cycle;
    const int better = well_past(self, self->trip.acts);
    if (cycle->stair - self->trip.acts < self->n_stairs && better > cycle->stair) {
        cycle->stair = better;
        if (!cycle_again(self)) {
            return false;
        }
    }
    if (self->limit->watches == WATCH_SOC) {
        settle(&self->rows[DELAY], ROW_UNMEASURED, "a state of charge cannot be stepped");
    } else {
        judge(&self->rows[DELAY], cycle->delay_s);
    }
    judge(&self->rows[RETRY], cycle->retry_s);
    if (isnan(cycle->retry_s)) {
        settle(&self->rows[RETRY], ROW_FAILED,
               arena_format(self->probe.arena, "none in %s", SECONDS(cycle->retry_wait_s)));
    }
    return true;
}

/* A board that lets go by a timer does so on whichever stair is next. So the stair before the last
 * quiet one, which noise does not reach, must also hold for the whole time of the staircase. */
static bool search_release(struct measurement *self, bool *is_a_level)
{
    const struct search *search = &self->release;
    while (search_next(search, 1).count > 0) {
        if (!cycle_again(self)) {
            return false;
        }
    }
    *is_a_level = true;
    return search->quiet < search->first || search->acts > search->last ||
           self->limit->watches == WATCH_SOC ||
           probe_hold(&self->probe, &self->cycle, at_least(search->quiet - 1, search->first),
                      (int)fmin(search->acts + self->n_stairs, search->last), is_a_level);
}

static bool find_release(struct measurement *self)
{
    struct row *row = &self->rows[RELEASE];
    struct search *search = &self->release;
    bool is_a_level = false;
    if (row->name == NULL) {
        return true;
    }
    if (!search_release(self, &is_a_level)) {
        return false;
    }
    if (!is_a_level) {
        self->cycle.release_dwell_s = self->cycle.way_back_s + RELEASE_S;
        *search = search_begin(search->allowed, search->first, search->last);
        if (!search_release(self, &is_a_level)) {
            return false;
        }
        row->note = arena_format(self->probe.arena, "slow to let go, so each stair took %s",
                                 SECONDS(self->cycle.release_dwell_s));
    }
    if (is_a_level) {
        judge_search(self, row, search, probe_release_level);
    } else {
        settle(row, ROW_FAILED, "the longer it is given, the further out it lets go");
    }
    return true;
}

static void settle_the_rest(struct measurement *self, enum row_verdict verdict, const char *note)
{
    for (struct row *row = self->rows; row < self->rows + FIGURE_KINDS; row++) {
        if (row->verdict == ROW_ERROR && row->note == NULL) {
            settle(row, verdict, note);
        }
    }
}

static const char *describe_moves(const struct probe *probe)
{
    const char *text = NULL;
    for (size_t i = 0; i < probe->clearance.n_moves; i++) {
        const struct move *move = &probe->clearance.moves[i];
        text = arena_format(probe->arena, "%s%s %s %s", i > 0 ? text : "with", i > 0 ? "," : "",
                            move->parameter, move->to.text);
    }
    return text;
}

/* Any overload rule of the path may be the one that acts, so the shortest retry counts. */
static double least_open_s(const struct measurement *self)
{
    const struct limits *limits = self->probe.stimulus.limits;
    double open_s = is_overload(self->limit) ? STAYS_OPEN_S : 0;
    for (const struct limit *rule = limits->items; rule < limits->items + limits->count; rule++) {
        if (is_overload(rule) && rule->paths == self->limit->paths) {
            open_s = fmin(open_s, rule->retry_s / 2);
        }
    }
    return open_s;
}

/* Whichever rule does it, the path must open past a masked protection's limit. Otherwise a rival
 * that only may act there would hide that the protection is missing. */
static void settle_masked(struct measurement *self, const char *why)
{
    struct probe *probe = &self->probe;
    probe->clearance = rivals_allow(probe->stimulus, probe->stair);
    self->cycle = (struct cycle){
        .stair = well_past(self, 0),
        .wait_s = WAIT_WINDOWS * self->rows[DELAY].max,
        .stays_open_s = least_open_s(self),
    };
    struct search no_release = search_begin(self->n_stairs, 1, 0);
    if (self->limit->kind == LIMIT_PROTECTION && self->cycle.stair >= self->n_stairs) {
        if (!probe_cycle(probe, &self->cycle, &no_release)) {
            settle_the_rest(self, probe->verdict, probe->trouble);
        } else if (isnan(self->cycle.delay_s)) {
            settle_the_rest(self, ROW_FAILED, describe_no_trip(self));
        }
    }
    settle_the_rest(self, ROW_MASKED, why);
}

static void measure_cleared(struct measurement *self)
{
    struct probe *probe = &self->probe;
    begin_searches(self);
    const bool ok = provoke(self) && find_trip(self) && find_times(self) && find_release(self);
    if (!ok && probe->verdict == ROW_MASKED) {
        settle_masked(self, probe->trouble);
    } else if (!ok) {
        settle_the_rest(self, probe->verdict, probe->trouble);
    }
    if (self->rows[TRIP].note == NULL) {
        self->rows[TRIP].note = describe_moves(probe);
    }
}

static void measure(struct measurement *self)
{
    struct probe *probe = &self->probe;
    const char *obstacle = stimulus_obstacle(probe->stimulus, probe->arena);
    probe->clearance =
        rivals_clear(probe->stimulus, probe->stair, self->rows[DELAY].max, probe->arena);
    if (probe->rig->has_failed) {
        settle_the_rest(self, ROW_ERROR, "not started");
    } else if (obstacle != NULL) {
        settle_the_rest(self, ROW_UNMEASURED, obstacle);
    } else if (probe->clearance.masked_by != NULL) {
        settle_masked(self,
                      arena_format(probe->arena, "%s acts first, and no host port can move it",
                                   probe->clearance.masked_by));
    } else {
        measure_cleared(self);
    }
}

void measure_limit(struct rig *rig, const struct limits *limits, const struct limit *limit,
                   struct sheet *sheet, struct arena *arena)
{
    /* A comparator's stairs take no time, and those of the state of charge a long one. */
    const int n_stairs = limit->is_comparator ? 20 : limit->watches == WATCH_SOC ? 2 : 5;
    struct measurement self = {
        .probe = {rig,
                  arena,
                  {limits, limit, rig->pool.play.target->traits.drives_adc},
                  .stair = limit->tolerance / n_stairs,
                  .why = &sheet->why},
        .limit = limit,
        .n_stairs = n_stairs,
    };
    specify_all(&self);
    measure(&self);
    for (size_t i = 0; i < FIGURE_KINDS; i++) {
        if (self.rows[i].name != NULL) {
            *ARENA_APPEND(arena, sheet->rows, sheet->n_rows) = self.rows[i];
        }
    }
}
