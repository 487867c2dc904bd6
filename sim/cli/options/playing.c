#include "sim/cli/options/playing.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/cli/options/ports.h"
#include "sim/files/output_file.h"
#include "sim/targets/targets.h"

#define MAX_JOBS 1024

static bool check_companions(const struct invocation *call, bool has_dongle, struct error *err)
{
    static const struct {
        const char *name;
        bool needs_dongle;
    } options[] = {{"--host-port", true}, {"--period", true},       {"--max-late", true},
                   {"--patience", true},  {"--longest", true},      {"--firmware", false},
                   {"--jobs", false},     {"--inverter-port", true}};
    for (size_t i = 0; i < LENGTH_OF(options); i++) {
        if (option_text(call, options[i].name) != NULL && options[i].needs_dongle != has_dongle) {
            return fail_with(err,
                             has_dongle ? "%s is for the host target; leave it or --dongle out"
                                        : "%s is for a real board; add --dongle",
                             options[i].name);
        }
    }
    return true;
}

bool options_hardware(const struct invocation *call, struct hardware_options *hardware,
                      struct error *err)
{
    struct can_settings can;
    if (!options_can(call, NULL, &can, err)) {
        return false;
    }
    *hardware = (struct hardware_options){
        .dongle = option_text(call, "--dongle"),
        .host_port = option_text(call, "--host-port"),
        .can = can.name,
        .can_bit_rate = can.bit_rate,
        .inverter_port = option_text(call, "--inverter-port"),
        .period_ns = HARDWARE_PERIOD_NS,
        .max_late_ns = HARDWARE_MAX_LATE_NS,
        .patience_ns = HARDWARE_PATIENCE_NS,
    };
    return option_duration(call, "--period", 0.5e-3, 20e-3, &hardware->period_ns, err) &&
           option_duration(call, "--max-late", 1e-3, 0.2, &hardware->max_late_ns, err) &&
           option_duration(call, "--patience", 0.1, 3600, &hardware->patience_ns, err);
}

bool options_play(struct invocation *call, struct play_options *play, struct error *err)
{
    const char *firmware = option_text(call, "--firmware");
    const bool has_dongle = option_text(call, "--dongle") != NULL;
    struct hardware_options *hardware = arena_alloc(&call->arena, sizeof *hardware);
    if (has_dongle) {
        target_choose_dongle(play, hardware);
    } else {
        target_choose_firmware(play, firmware != NULL ? firmware : call->library.firmware);
    }
    play->longest_ns = DEFAULT_LONGEST_NS;
    play->seed = DEFAULT_SEED;
    play->step_ns = PACK_STEP_NS;
    return option_integer(call, "--seed", 0, UINT64_MAX, &play->seed, err) &&
           option_duration(call, "--step", 10e-6, to_seconds(PACK_STEP_NS), &play->step_ns, err) &&
           options_hardware(call, hardware, err) &&
           option_duration(call, "--longest", 1e-3, SCENARIO_MAX_SECONDS, &play->longest_ns, err) &&
           check_companions(call, has_dongle, err) && target_check_options(play, err);
}

bool options_pool(struct invocation *call, struct pool_options *pool, struct error *err)
{
    cpu_set_t cpus;
    uint64_t n_jobs =
        sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? (uint64_t)CPU_COUNT(&cpus) : 1;
    if (!option_integer(call, "--jobs", 1, MAX_JOBS, &n_jobs, err) ||
        !options_play(call, &pool->play, err)) {
        return false;
    }
    pool->n_jobs = pool->play.target->traits.keeps_state ? 1 : n_jobs;
    return true;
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

bool options_check_not_input(const char *path, struct path_list inputs, struct error *err)
{
    for (size_t i = 0; i < inputs.count; i++) {
        if (is_same_file(path, inputs.paths[i])) {
            return fail_in(err, path,
                           "is an input of this run and would be overwritten; name another file");
        }
    }
    return true;
}

/* In "--json *.json" the shell makes the first scenario the report, and no input of the run. */
static bool check_not_authored(const char *path, const char *option, struct error *err)
{
    static const char *const keys[] = {"steps", "based_on", "cells", "ocv"};
    struct arena scratch = {0};
    const struct json *root = output_is_stream(path) ? NULL : json_load(&scratch, path, err);
    bool is_authored = false;
    for (size_t i = 0; root != NULL && i < LENGTH_OF(keys); i++) {
        is_authored = is_authored || json_get(root, keys[i]) != NULL;
    }
    arena_free(&scratch);
    return !is_authored || fail_in(err, path,
                                   "is a scenario, board or cell file and would be overwritten; "
                                   "give %s a file of its own",
                                   option);
}

bool options_check_outputs(const struct invocation *call, const char *const *options,
                           struct path_list inputs, struct error *err)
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
        if (path != NULL &&
            !(options_check_not_input(path, inputs, err) &&
              check_not_authored(path, options[i], err) && output_check(path, err))) {
            return false;
        }
    }
    return true;
}

bool options_check_merge(const struct invocation *call, struct error *err)
{
    static const char *const outputs[] = {"--json", "--junit", NULL};
    for (const struct option_help *option = call->command->options; option->name != NULL;
         option++) {
        if (option_text(call, option->name) != NULL && strcmp(option->name, "--merge") != 0 &&
            strcmp(option->name, "--json") != 0 && strcmp(option->name, "--junit") != 0) {
            return fail_with(err, "--merge plays nothing, so %s has no effect; leave it out",
                             option->name);
        }
    }
    if (call->arguments.count == 0) {
        return fail_with(err, "name the shards' reports, as in: packsim %s --merge shard-*.json",
                         call->command->name);
    }
    return options_check_outputs(call, outputs, call->arguments, err);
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
