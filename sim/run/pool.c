#include "sim/run/pool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/files/output_file.h"
#include "sim/input/text.h"
#include "sim/mcu/blame.h"

#define INTERRUPTED "the run was interrupted"
#define STOPPED     "the dongle or its board needs attention"

struct job {
    pid_t child; /* 0 while the slot is free */
    size_t index;
    struct arena arena;
    const struct scenario *scenario;
    struct outcome *outcome;
    struct play_options play;
};

struct pool {
    const struct plan *plan;
    const struct pool_options *options;
    struct run_results *results;
    struct job *jobs;
    size_t n_running;
    size_t n_reported;
    bool interrupted;
    bool stopped;
    sigset_t awaited;
    sigset_t mask_before;
};

const char *pool_path_for(const struct plan *plan, const struct plan_case *which, const char *path,
                          struct arena *arena)
{
    if (path == NULL || (plan->n_cases == 1 && which->number == 1) || output_is_stream(path)) {
        return path;
    }
    const char *dot = strrchr(path, '.');
    const char *extension = dot != NULL && strchr(dot, '/') == NULL ? dot : strchr(path, '\0');
    return arena_format(arena, "%.*s-%zu%s", (int)(extension - path), path, which->number,
                        extension);
}

static void play(const struct pool *pool, const struct job *job)
{
    const int report = dup(STDOUT_FILENO);
    sigprocmask(SIG_SETMASK, &pool->mask_before, NULL);
    /* What firmware prints must not mix with the report. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    play_case(job->scenario, &job->play, job->outcome);
    fflush(NULL);
    dup2(report, STDOUT_FILENO);
    close(report);
}

static __attribute__((noreturn)) void be_child(const struct pool *pool, const struct job *job)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* Ctrl-C reaches the whole group. The parent decides what it means. */
    signal(SIGINT, SIG_IGN);
    play(pool, job);
    target_exit(&job->play, EXIT_SUCCESS);
}

static void collect(struct pool *pool, struct job *job, int status);

static bool start(struct pool *pool, struct job *job, const struct plan_case *which,
                  struct error *err)
{
    job->scenario = plan_compile(pool->plan, which, &job->arena, err);
    if (job->scenario == NULL) {
        return false;
    }
    job->play = pool->options->play;
    job->play.trace_path = pool_path_for(pool->plan, which, job->play.trace_path, &job->arena);
    job->play.bus_log_path = pool_path_for(pool->plan, which, job->play.bus_log_path, &job->arena);
    job->play.can_log_path = pool_path_for(pool->plan, which, job->play.can_log_path, &job->arena);
    job->outcome = mmap(NULL, outcome_size(job->scenario), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (job->outcome == MAP_FAILED) {
        return fail_with(err, "cannot map memory for the case: %s", strerror(errno));
    }
    if (pool->options->on_start != NULL) {
        pool->options->on_start(pool->options->context, which);
    }
    fflush(NULL);
    const pid_t child = pool->options->in_process ? getpid() : fork();
    if (child == 0) {
        be_child(pool, job);
    }
    if (child < 0) {
        error_set(err, (struct location){0}, "cannot start a process for the case: %s",
                  strerror(errno));
        munmap(job->outcome, outcome_size(job->scenario));
        return false;
    }
    job->child = child;
    pool->n_running++;
    if (pool->options->in_process) {
        play(pool, job);
        collect(pool, job, 0);
    }
    return true;
}

static void dispatch(struct pool *pool, size_t index)
{
    const struct plan_case *which = &pool->plan->cases[index];
    struct result *result = &pool->results->cases[index];
    struct job *job = pool->jobs;
    const bool abandoned = pool->interrupted || pool->stopped;
    struct error err;
    error_set(&err, (struct location){0}, pool->interrupted ? INTERRUPTED : STOPPED);
    while (job->child != 0) {
        job++;
    }
    job->index = index;
    if (which->skip_reason != NULL) {
        result_unplayed(result, &pool->results->arena, which, VERDICT_SKIPPED, which->skip_reason);
    } else if (abandoned || !start(pool, job, which, &err)) {
        result_unplayed(result, &pool->results->arena, which, VERDICT_BROKEN, err.text);
        result->abandoned = abandoned;
        arena_free(&job->arena);
    }
}

/* Only a child that says it has finished is believed: firmware may call _exit(0). */
static void explain_death(const struct pool *pool, struct outcome *outcome, int status)
{
    const int killer = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    const bool from_outside = killer == SIGKILL || killer == SIGTERM || killer == SIGHUP;
    const struct blame firmware = blame_of(outcome->in_firmware);
    const char *who = outcome->in_firmware && !from_outside ? firmware.text : "the case's process";
    outcome->verdict = outcome->in_firmware && !from_outside ? VERDICT_FAILED : VERDICT_BROKEN;
    if (pool->interrupted && from_outside) {
        snprintf(outcome->cause, sizeof outcome->cause, INTERRUPTED);
    } else if (outcome->crash.text[0] != '\0') {
        outcome->verdict = VERDICT_FAILED;
        snprintf(outcome->cause, sizeof outcome->cause, "%s", outcome->crash.text);
    } else if (killer != 0) {
        snprintf(outcome->cause, sizeof outcome->cause,
                 "%s was ended by signal %d (%s) during this step", who, killer, strsignal(killer));
    } else {
        snprintf(outcome->cause, sizeof outcome->cause, "%s exited with status %d during this step",
                 who, WEXITSTATUS(status));
    }
}

/* The path, if the case has lived to finish that file. */
static const char *kept_file(struct pool *pool, const struct job *job, const char *path)
{
    if (path != NULL && !job->outcome->finished) {
        output_remove_leftover(path, job->child);
    }
    return path != NULL && job->outcome->finished ? text_printable(&pool->results->arena, path)
                                                  : NULL;
}

static void collect(struct pool *pool, struct job *job, int status)
{
    struct result *result = &pool->results->cases[job->index];
    if (!job->outcome->finished) {
        explain_death(pool, job->outcome, status);
    }
    result_played(result, &pool->results->arena, &pool->plan->cases[job->index], job->scenario,
                  job->outcome);
    result->trace = kept_file(pool, job, job->play.trace_path);
    result->bus_log = kept_file(pool, job, job->play.bus_log_path);
    result->can_log = kept_file(pool, job, job->play.can_log_path);
    pool->stopped = pool->stopped || job->outcome->stops_run;
    munmap(job->outcome, outcome_size(job->scenario));
    arena_free(&job->arena);
    job->child = 0;
    pool->n_running--;
}

static void await_children(struct pool *pool)
{
    const int received = sigwaitinfo(&pool->awaited, NULL);
    pool->interrupted = pool->interrupted || received == SIGINT || received == SIGTERM;
    for (struct job *job = pool->jobs; job < pool->jobs + pool->options->n_jobs; job++) {
        int status = 0;
        if (job->child != 0 && pool->interrupted) {
            kill(job->child, SIGKILL);
        }
        if (job->child != 0 && waitpid(job->child, &status, WNOHANG) == job->child) {
            collect(pool, job, status);
        }
    }
}

static void report_in_order(struct pool *pool)
{
    const struct run_results *results = pool->results;
    while (pool->n_reported < results->count &&
           results->cases[pool->n_reported].verdict != VERDICT_UNDECIDED) {
        pool->options->on_result(pool->options->context, &results->cases[pool->n_reported++]);
    }
}

void pool_run(const struct plan *plan, const struct pool_options *options,
              struct run_results *results)
{
    struct pool pool = {.plan = plan, .options = options, .results = results};
    *results = (struct run_results){
        .count = plan->n_cases, .seed = options->play.seed, .share = plan->share};
    results->cases = arena_alloc(&results->arena, plan->n_cases * sizeof *results->cases);
    pool.jobs = arena_alloc(&results->arena, options->n_jobs * sizeof *pool.jobs);
    /* A parent that ignores SIGCHLD passes that on, and then no child could be waited for. */
    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&pool.awaited);
    sigaddset(&pool.awaited, SIGCHLD);
    sigaddset(&pool.awaited, SIGINT);
    sigaddset(&pool.awaited, SIGTERM);
    sigprocmask(SIG_BLOCK, &pool.awaited, &pool.mask_before);
    for (size_t next = 0; next < plan->n_cases || pool.n_running > 0; report_in_order(&pool)) {
        if (next < plan->n_cases && pool.n_running < options->n_jobs) {
            dispatch(&pool, next++);
        } else {
            await_children(&pool);
        }
    }
    /* A second signal, as timeout(1) sends, must not cost the reports. */
    if (!pool.interrupted) {
        sigprocmask(SIG_SETMASK, &pool.mask_before, NULL);
    }
}
