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
    static struct bank *bank;
    static struct mcu mcu;
    static volatile sig_atomic_t in_firmware;
    struct error err = {""};
    mcu_free(&mcu);
    if (bank != NULL) {
        bank_close(bank);
    }
    const struct library library = {.share = "models"};
    const struct board *board =
        board_load(&library, &arena, "tests/fixtures/plain-board.json", (struct location){0}, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    board = board_vary(board, json_parse(&arena, "changes", changes, &err), &library, &arena, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    bank = bank_open(board, (struct bench_start){.soc = 0.5, .temperature_c = 25, .seed = seed},
                     NULL, 0, &timeline);
    ck_assert(mcu_init(&mcu, &arena, bank->benches[0], "", &in_firmware, &err));
    running_mcu = &mcu;
    return bank->benches[0];
}

void plain_mcu_inject(const char *fault, int place, const double *amounts)
{
    const struct fault_kind *kind = fault_kinds;
    while (strcmp(kind->name, fault) != 0) {
        kind++;
    }
    struct bench *bench = running_mcu->cpu.bench;
    ck_assert(pack_advance(&bench->pack, bench->now_ns));
    fault_apply(kind, bench, place, amounts);
    plain_mcu_apply(bench);
}

void plain_mcu_apply(struct bench *bench)
{
    bank_schedule(bench->bank);
    bank_move_to(bench->bank, bench->now_ns);
    bank_apply(bench->bank);
}
