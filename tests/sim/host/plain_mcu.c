#include "tests/sim/host/plain_mcu.h"

struct bench *plain_mcu_start(uint64_t seed)
{
    static struct arena arena;
    static struct timeline timeline;
    static struct bench bench;
    static struct mcu mcu;
    static volatile sig_atomic_t in_firmware;
    struct error err = {""};
    mcu_free(&mcu);
    bench_free(&bench);
    const struct board *board =
        board_load(&(struct library){.share = "models"}, &arena, "tests/fixtures/plain-board.json",
                   (struct location){0}, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    bench_init(&bench, board, (struct bench_start){.soc = 0.5, .temperature_c = 25, .seed = seed},
               &timeline);
    ck_assert(mcu_init(&mcu, &bench, "", &in_firmware, &err));
    running_mcu = &mcu;
    return &bench;
}
