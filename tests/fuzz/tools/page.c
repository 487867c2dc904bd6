/* page BOARD [CHANGES] prints the factory page that packsim would give the firmware. */
#include <stdio.h>

#include "sim/files/board.h"

int main(int argc, char **argv)
{
    static struct arena arena;
    const struct library library = {.share = "models"};
    struct error err = {"usage: page BOARD [CHANGES]"};
    const struct json *changes = json_parse(&arena, "changes", argc > 2 ? argv[2] : "{}", &err);
    const struct board *board = changes != NULL && argc > 1 ? board_load(&library, &arena, argv[1],
                                                                         (struct location){0}, &err)
                                                            : NULL;
    board = board != NULL ? board_vary(board, changes, &library, &arena, &err) : NULL;
    if (board == NULL) {
        fprintf(stderr, "%s\n", err.text);
        return 2;
    }
    return fputs(figures_factory_page(&board->figures, &arena), stdout) < 0;
}
