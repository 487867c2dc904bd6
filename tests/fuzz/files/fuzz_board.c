/* Board files, and all that is made of one: a bench, a factory page, a host port and a pin map. */
#include "sim/hardware/pin_map.h"
#include "sim/hostport/protocol.h"
#include "tests/fuzz/support/play.h"

void fuzz(struct input *in)
{
    struct arena arena = {0};
    struct error err;
    struct pin_map map;
    const struct board *board =
        board_load(&tree_library, &arena, input_as_file(in), (struct location){0}, &err);
    if (board != NULL) {
        figures_factory_page(&board->figures, &arena);
        host_port_of(board);
        pin_map_read(&map, board, &err);
        play_workout(board);
    }
    arena_free(&arena);
}
