#include "sim/cli/options/rigging.h"

#include <string.h>

#include "sim/cli/options/ports.h"

static const struct board *load_board(struct invocation *call, struct error *err)
{
    const char *name = option_text(call, "--board");
    if (strcmp(name, "all") == 0) {
        error_set(err, (struct location){0},
                  "%s takes one board at a time; see: packsim list boards", call->command->name);
        return NULL;
    }
    /* The plan borrows the call's arena, so that the board outlives it. */
    struct plan plan = {&call->library, name, option_text(call, "--afe"), .arena = call->arena};
    const bool ok = plan_check_overrides(&plan, err);
    call->arena = plan.arena;
    return ok ? plan.boards[0].board : NULL;
}

bool options_rig(struct invocation *call, const char *const *outputs, struct rig *rig,
                 struct error *err)
{
    if (call->arguments.count > 0) {
        return fail_with(err, "%s takes no argument such as \"%s\"; name the board with --board",
                         call->command->name, call->arguments.paths[0]);
    }
    *rig = (struct rig){.library = &call->library};
    if (!option_is_given(call, "--board", err) || (rig->board = load_board(call, err)) == NULL) {
        return false;
    }
    return options_check_outputs(call, outputs, (struct path_list){0}, err) &&
           options_pool(call, &rig->pool, err);
}
