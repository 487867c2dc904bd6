#include "sim/cli/options/planning.h"

#include <string.h>
#include <unistd.h>

/* "scenarios/..." also names the shipped suite from a folder that has none. */
static const char *locate(struct invocation *call, const char *path)
{
    const char *shipped = arena_format(&call->arena, "%s/%s", call->library.share, path);
    const bool names_suite = strncmp(path, "scenarios", 9) == 0 && access("scenarios", F_OK) != 0;
    return names_suite && access(shipped, F_OK) == 0 ? shipped : path;
}

static bool find_files(struct invocation *call, struct path_list *files, struct error *err)
{
    if (call->arguments.count == 0) {
        return fail_with(err, "name a scenario file or folder, as in: packsim %s scenarios",
                         call->command->name);
    }
    for (size_t i = 0; i < call->arguments.count; i++) {
        const char *path = call->arguments.paths[i];
        const size_t n_before = files->count;
        if (!path_list_add(files, &call->arena, locate(call, path), err)) {
            return false;
        }
        if (files->count == n_before) {
            return fail_in(err, path, "this folder holds no .json scenario");
        }
    }
    return true;
}

bool plan_from_arguments(struct plan *plan, struct invocation *call)
{
    struct path_list files = {0};
    struct error err;
    *plan = (struct plan){
        .library = &call->library,
        .board_override = option_text(call, "--board"),
        .afe_override = option_text(call, "--afe"),
    };
    if (!find_files(call, &files, &err) || !plan_check_overrides(plan, &err)) {
        complain(&err, EXIT_BAD_INPUT);
        return false;
    }
    bool ok = true;
    for (size_t i = 0; i < files.count; i++) {
        if (!plan_add_file(plan, files.paths[i], &err)) {
            complain(&err, EXIT_BAD_INPUT);
            ok = false;
        }
    }
    return ok;
}
