#include "sim/verify/probe.h"

#include <string.h>

#define PULSE_REST_S 1.0
#define AWAKE_SHARE  0.7

/* One scenario, with the lines at which it may end in a measurement. */
struct run {
    struct arena arena;
    struct script script;
    struct run_results results;
    int first_move_line;
    struct staircase staircase;
    int stair_lines[STAIRCASE_MAX];
    int trip_line;
    int retry_line;
};

double probe_trip_level(const struct probe *probe, double stair)
{
    const struct limit *limit = probe->stimulus.limit;
    return limit->trip + limit->sign * stair * probe->stair;
}

double probe_release_level(const struct probe *probe, double stair)
{
    const struct limit *limit = probe->stimulus.limit;
    return limit->release - limit->sign * stair * probe->stair;
}

static void begin(struct run *run, const struct probe *probe)
{
    *run = (struct run){.script.arena = &run->arena};
    script_text_key(&run->script, "name", probe->stimulus.limit->name);
    stimulus_write_boot(probe->stimulus, &run->script);
    for (size_t i = 0; i < probe->clearance.n_moves; i++) {
        const struct move *move = &probe->clearance.moves[i];
        const int line = script_step(&run->script, "{'parameter': '%s', 'to': '%s'}",
                                     move->parameter, move->to.text);
        run->first_move_line = i == 0 ? line : run->first_move_line;
    }
    stimulus_write_rest(probe->stimulus, &run->script);
}

static void end(struct run *run)
{
    arena_free(&run->results.arena);
    arena_free(&run->arena);
}

static size_t count_quiet_stairs(const struct run *run)
{
    const struct result *result = run->results.cases;
    size_t n_quiet = 0;
    while (n_quiet < run->staircase.count &&
           (result->verdict == VERDICT_PASSED || run->stair_lines[n_quiet] != result->line)) {
        n_quiet++;
    }
    return n_quiet;
}

/* A crash and a silent host port end a stair too, but are not the rule acting. */
static bool ended_in_measurement(const struct run *run)
{
    const struct result *result = run->results.cases;
    return result->seen != NULL && strstr(result->seen, "unknown") == NULL &&
           (result->line == run->trip_line || result->line == run->retry_line ||
            count_quiet_stairs(run) < run->staircase.count);
}

static bool give_up(struct probe *probe, enum row_verdict verdict, const char *trouble)
{
    probe->verdict = verdict;
    probe->trouble = arena_format(probe->arena, "%s", trouble);
    return false;
}

static bool play(struct run *run, struct probe *probe)
{
    const char *text = script_finish(&run->script);
    struct error err;
    if (!rig_play(probe->rig, &text, 1, &run->results, &err)) {
        return give_up(probe, probe->rig->has_failed ? ROW_ERROR : ROW_UNMEASURED, err.text);
    }
    const struct result *result = run->results.cases;
    if (result->verdict == VERDICT_SKIPPED) {
        return give_up(probe, ROW_UNMEASURED, result->cause);
    }
    if (result->verdict == VERDICT_PASSED || ended_in_measurement(run)) {
        return true;
    }
    if (result->parameter_failed) {
        const struct move *move = &probe->clearance.moves[result->line - run->first_move_line];
        return give_up(probe, ROW_MASKED,
                       arena_format(&run->arena, "%s could not be changed: %s", move->parameter,
                                    result->cause));
    }
    result_add_reasons(result, probe->why, probe->arena);
    return give_up(probe, ROW_FAILED, result_describe(result, &run->arena));
}

static double time_at(const struct run *run, int line)
{
    const struct result *result = run->results.cases;
    for (size_t i = 0; i < result->n_expectations; i++) {
        if (result->expectations[i].line == line && result->expectations[i].timing.n_met > 0) {
            return to_seconds(result->expectations[i].timing.longest_ns);
        }
    }
    return NAN;
}

/* An undervoltage that lasts shuts the board down, so a staircase and one stair more have to be
 * over by then. */
static size_t max_release_stairs(const struct probe *probe, double dwell_s)
{
    const struct limit *limit = probe->stimulus.limit;
    const double awake_s = limits_figure(probe->stimulus.limits, "shutdown.delay", INFINITY);
    return limit_watches_voltage(limit) && limit->paths != PATHS_CHARGE
               ? (size_t)fmax(1, fmin(STAIRCASE_MAX, AWAKE_SHARE * awake_s / dwell_s - 1))
               : STAIRCASE_MAX;
}

static void write_way_back(struct run *run, const struct probe *probe, const struct cycle *cycle)
{
    const struct stimulus stimulus = probe->stimulus;
    if (cycle->stays_open_s > 0) {
        script_step(&run->script, "{'expect': '%s', 'for': '%s'}",
                    stimulus_tripped(stimulus, &run->arena), SECONDS(cycle->stays_open_s));
    }
    for (size_t i = 0; i < run->staircase.count; i++) {
        stimulus_write_level(stimulus, &run->script,
                             probe_release_level(probe, run->staircase.stairs[i]), false);
        run->stair_lines[i] =
            script_step(&run->script, "{'expect': '%s', 'for': '%s'}",
                        stimulus_tripped(stimulus, &run->arena), SECONDS(cycle->release_dwell_s));
    }
    if (cycle->retry_wait_s > 0) {
        stimulus_write_level(stimulus, &run->script, 0, false);
        run->retry_line =
            script_step(&run->script, "{'expect': '%s', 'within': '%s'}",
                        paths_conduct(&run->arena, stimulus.limits, stimulus.limit->paths),
                        SECONDS(cycle->retry_wait_s));
    }
}

/* Returns the line that waits for the rule to act. */
static int write_trip(struct run *run, const struct probe *probe, const struct cycle *cycle)
{
    stimulus_write_level(probe->stimulus, &run->script, probe_trip_level(probe, cycle->stair),
                         true);
    return script_step(&run->script, "{'expect': '%s', 'within': '%s'}",
                       stimulus_tripped(probe->stimulus, &run->arena), SECONDS(cycle->wait_s));
}

bool probe_cycle(struct probe *probe, struct cycle *cycle, struct search *release)
{
    struct run run;
    begin(&run, probe);
    run.staircase = search_next(release, max_release_stairs(probe, cycle->release_dwell_s));
    run.trip_line = write_trip(&run, probe, cycle);
    write_way_back(&run, probe, cycle);
    const bool ok = play(&run, probe);
    if (ok) {
        cycle->delay_s = time_at(&run, run.trip_line);
        cycle->retry_s = time_at(&run, run.retry_line);
    }
    if (ok && !isnan(cycle->delay_s)) {
        const size_t n_quiet = count_quiet_stairs(&run);
        search_learn(release, &run.staircase, n_quiet);
        if (n_quiet < run.staircase.count) {
            cycle->way_back_s = (double)(n_quiet + 1) * cycle->release_dwell_s;
        }
    }
    end(&run);
    return ok;
}

bool probe_hold(struct probe *probe, const struct cycle *cycle, int holds, int releases,
                bool *has_held)
{
    struct run run;
    begin(&run, probe);
    run.staircase = (struct staircase){{holds}, 1};
    write_trip(&run, probe, cycle);
    write_way_back(&run, probe, &(struct cycle){.release_dwell_s = cycle->way_back_s});
    stimulus_write_level(probe->stimulus, &run.script, probe_release_level(probe, releases), false);
    script_step(&run.script, "{'expect': '%s', 'within': '%s'}",
                stimulus_clear(probe->stimulus, &run.arena),
                SECONDS(cycle->way_back_s + stimulus_boot_s(probe->stimulus)));
    const bool ok = play(&run, probe);
    *has_held = ok && count_quiet_stairs(&run) == 1;
    end(&run);
    return ok;
}

static void write_way_out(struct run *run, const struct probe *probe, double dwell_s)
{
    const struct stimulus stimulus = probe->stimulus;
    for (size_t i = 0; i < run->staircase.count; i++) {
        const char *clear = stimulus_clear(stimulus, &run->arena);
        stimulus_write_level(stimulus, &run->script,
                             probe_trip_level(probe, run->staircase.stairs[i]), true);
        run->stair_lines[i] =
            script_step(&run->script, "{'expect': '%s', 'for': '%s'}", clear, SECONDS(dwell_s));
        /* Between two pulses the slower rules start afresh. */
        if (isfinite(probe->clearance.patience_s)) {
            stimulus_write_level(stimulus, &run->script, 0, false);
            script_step(&run->script, "{'wait': '%s'}", SECONDS(PULSE_REST_S));
        }
    }
}

bool probe_trip(struct probe *probe, struct search *trip, double dwell_s)
{
    bool ok = true;
    while (ok && search_next(trip, STAIRCASE_MAX).count > 0) {
        struct run run;
        begin(&run, probe);
        run.staircase = search_next(trip, STAIRCASE_MAX);
        write_way_out(&run, probe, dwell_s);
        ok = play(&run, probe);
        if (ok) {
            search_learn(trip, &run.staircase, count_quiet_stairs(&run));
        }
        end(&run);
    }
    return ok;
}
