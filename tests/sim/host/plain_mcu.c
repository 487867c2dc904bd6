#include "tests/sim/host/plain_mcu.h"

#include <string.h>

#include "sim/bench/faults.h"

struct bench *plain_mcu_start(uint64_t seed)
{
    return plain_mcu_start_with(seed, "{}");
}

struct bench *plain_mcu_start_with(uint64_t seed, const char *changes)
{
    static struct arena arena;
    static struct timeline timeline;
    static struct bench bench;
    static struct mcu mcu;
    static volatile sig_atomic_t in_firmware;
    struct error err = {""};
    mcu_free(&mcu);
    bench_free(&bench);
    const struct library library = {.share = "models"};
    const struct board *board =
        board_load(&library, &arena, "tests/fixtures/plain-board.json", (struct location){0}, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    board = board_vary(board, json_parse(&arena, "changes", changes, &err), &library, &arena, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    bench_init(&bench, board, (struct bench_start){.soc = 0.5, .temperature_c = 25, .seed = seed},
               &timeline);
    ck_assert(mcu_init(&mcu, &bench, "", &in_firmware, &err));
    running_mcu = &mcu;
    return &bench;
}

void plain_mcu_inject(const char *fault, int place, const double *amounts)
{
    const struct fault_kind *kind = fault_kinds;
    while (strcmp(kind->name, fault) != 0) {
        kind++;
    }
    ck_assert(pack_advance(&running_mcu->bench->pack, running_mcu->bench->now_ns));
    fault_apply(kind, running_mcu->bench, place, amounts);
    bench_apply(running_mcu->bench);
}
