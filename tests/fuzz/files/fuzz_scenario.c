/* Scenario files: text, JSON, the matrix and the steps, and then the start of the last case. */
#include "sim/scenario/matrix.h"
#include "sim/scenario/scenario.h"
#include "tests/fuzz/support/play.h"

static void try_case(struct arena *arena, const struct json *document, size_t combination)
{
    static const struct board *board;
    board = board != NULL ? board : lasting_board("seplos-v3", "{}");
    struct error err;
    matrix_label(arena, document, combination);
    document = matrix_expand(arena, document, combination, document, &err);
    const struct scenario *scenario =
        document != NULL ? scenario_compile(arena, &tree_library, document, board, &err) : NULL;
    if (scenario != NULL && scenario->skip_reason == NULL) {
        play_briefly(scenario, &without_firmware);
    }
}

void fuzz(struct input *in)
{
    struct arena arena = {0};
    struct error err;
    const struct json *document = json_load(&arena, input_as_file(in), &err);
    const size_t count =
        document != NULL && scenario_check_keys(document, &err) ? matrix_count(document, &err) : 0;
    if (count > 0) {
        try_case(&arena, document, count - 1);
    }
    arena_free(&arena);
}
