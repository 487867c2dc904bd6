/* Cell files, and a pack of such cells at work. */
#include "tests/fuzz/support/play.h"

void fuzz(struct input *in)
{
    static const struct board *plain;
    plain = plain != NULL ? plain : lasting_board("tests/fixtures/plain-board.json", "{}");
    struct arena arena = {0};
    struct error err;
    const struct json cell = {.type = JSON_STRING, .key = "cell", .string = input_as_file(in)};
    const struct json changes = {.type = JSON_OBJECT, .count = 1, .first = &cell};
    const struct board *board = board_vary(plain, &changes, &tree_library, &arena, &err);
    if (board != NULL) {
        play_workout(board);
    }
    arena_free(&arena);
}
