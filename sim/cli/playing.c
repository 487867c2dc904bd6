#include "sim/cli/playing.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/files/output_file.h"
#include "sim/host/loader.h"

#define MAX_JOBS     1024
#define DEFAULT_SEED 1

bool options_play(const struct invocation *call, struct play_options *play, struct error *err)
{
    const char *firmware = option_text(call, "--firmware");
    play->firmware_path = firmware != NULL ? firmware : call->library.firmware;
    play->seed = DEFAULT_SEED;
    return option_integer(call, "--seed", 0, UINT64_MAX, &play->seed, err) &&
           firmware_probe(play->firmware_path, err);
}

bool options_pool(const struct invocation *call, struct pool_options *pool, struct error *err)
{
    cpu_set_t cpus;
    uint64_t n_jobs =
        sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? (uint64_t)CPU_COUNT(&cpus) : 1;
    const bool ok = option_integer(call, "--jobs", 1, MAX_JOBS, &n_jobs, err);
    pool->n_jobs = n_jobs;
    return ok && options_play(call, &pool->play, err);
}

bool option_shard(const struct invocation *call, size_t *index, size_t *count, struct error *err)
{
    const char *given = option_text(call, "--shard");
    const char *text = given != NULL ? given : "1/1";
    char *slash = NULL;
    char *end = NULL;
    const long first = strtol(text, &slash, 10);
    const long second = *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (first < 1 || first > second || second > PLAN_MAX_CASES || *end != '\0') {
        return fail_with(err, "--shard takes I/N with I in 1..N, such as 2/4, not \"%s\"", text);
    }
    *index = (size_t)first;
    *count = (size_t)second;
    return true;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool check_output(const struct plan *plan, const char *path, struct error *err)
{
    for (size_t i = 0; path != NULL && i < plan->n_cases; i++) {
        if (is_same_file(path, plan->cases[i].document->at.file) ||
            is_same_file(path, plan->cases[i].board->at.file)) {
            return fail_in(err, path,
                           "is an input of this run and would be overwritten; name another file");
        }
    }
    return path == NULL || output_check(path, err);
}

bool options_check_outputs(const struct invocation *call, const char *const *options,
                           const struct plan *plan, struct error *err)
{
    for (size_t i = 0; options[i] != NULL; i++) {
        const char *path = option_text(call, options[i]);
        for (size_t j = 0; path != NULL && j < i; j++) {
            const char *other = option_text(call, options[j]);
            if (other != NULL && strcmp(other, path) == 0 && strcmp(path, "/dev/null") != 0) {
                return fail_in(err, path, "is named by both %s and %s; give each its own file",
                               options[j], options[i]);
            }
        }
        if (!check_output(plan, path, err)) {
            return false;
        }
    }
    return true;
}

bool option_write_file(const struct invocation *call, const char *option,
                       bool (*write)(FILE *out, const void *context), const void *context)
{
    const char *path = option_text(call, option);
    struct error err;
    if (path != NULL && !output_write(path, write, context, &err)) {
        complain(&err, EXIT_BROKEN);
        return false;
    }
    return true;
}
