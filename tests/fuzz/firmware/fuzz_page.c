/* The factory page, and the start of a board that has it. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/firmware/board.h"

void fuzz(struct input *in)
{
    char *page = strndup((const char *)in->bytes, in->len);
    board_assemble(page);
    board_boot();
    board_run_ticks(5 * BMS_TICKS_PER_PASS);
    free(page);
}
