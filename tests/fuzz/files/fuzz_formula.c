/* Expressions: compiled against a board, and then judged on a bench. */
#include <string.h>

#include "sim/input/text.h"
#include "tests/fuzz/support/play.h"

static void judge(struct arena *arena, const struct board *board, const struct json *source)
{
    struct error err;
    struct json document = *json_parse(arena, "case", "{\"steps\": [{\"wait\": \"1 us\"}]}", &err);
    struct json always = *source;
    always.key = "always";
    always.next = document.first;
    document.first = &always;
    const struct scenario *scenario = scenario_read(arena, &tree_library, &document, board, &err);
    if (scenario != NULL) {
        play_briefly(scenario, &without_firmware);
    }
}

void fuzz(struct input *in)
{
    static const struct board *board;
    board = board != NULL ? board : lasting_board("seplos-v3", "{\"can\": {\"dbc\": \"pylon\"}}");
    struct arena arena = {0};
    struct error err;
    const struct json source = {
        .type = JSON_STRING,
        .at = {"formula", 1, 1},
        .string = text_printable(&arena, arena_strndup(&arena, (const char *)in->bytes, in->len)),
        .verbatim = true};
    struct scope lenient = {.arena = &arena, .board = board, .lenient = true};
    if (formula_parse(&lenient, &source, &err) != NULL) {
        judge(&arena, board, &source);
    } else {
        require(strncmp(err.text, "formula:1:", 10) == 0);
    }
    arena_free(&arena);
}
