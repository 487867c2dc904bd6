/* The whole reference firmware on a fake HAL, with an emulated AFE that sees a pack at rest. */
#ifndef TESTS_FUZZ_FIRMWARE_BOARD_H
#define TESTS_FUZZ_FIRMWARE_BOARD_H

#include <setjmp.h>

#include "firmware/bms.h"
#include "firmware/hal.h"
#include "models/afe/afe.h"
#include "tests/fuzz/support/frames.h"

#define NS_PER_MS INT64_C(1000000)
/* The boot loader's program lies after the HAL's flash. */
#define PROGRAM    HAL_FLASH_SIZE
#define FLASH_SIZE (PROGRAM + 30 * HAL_FLASH_SECTOR)

enum interruption { BOARD_RESETS = 1, BOARD_SLEEPS };

/* A copy that is put back in the same place goes on as the original would have. */
struct board {
    struct bms bms;
    const char *page;
    int64_t now_ns;
    int64_t fed_ns;
    int64_t watchdog_ns;
    uint32_t rtc_zero_s;
    uint8_t switches;
    uint32_t links;                  /* of enum hal_link */
    struct frame heard[HAL_N_UARTS]; /* and not yet read */
    struct frame said[HAL_N_UARTS];  /* the last write to each */
    struct hal_can_frame can_frame;
    bool has_can_frame;
    /* May change what the AFE has answered. */
    void (*tamper)(uint8_t *reply, size_t len);
    const struct afe_chip *chip;
    _Alignas(int64_t) uint8_t chip_state[16384];
    uint8_t flash[FLASH_SIZE];
};

extern struct board board;
extern jmp_buf board_interrupted;

/* With blank flash, and the chip that the page names. Nothing runs yet. */
void board_assemble(const char *page);
void board_boot(void);
/* A board that has been running for a while. name is a file in $FUZZ_WORK/pages. */
void board_resume(const char *name);

void board_run_ticks(int n_ticks);
/* Runs one module in place of them all, which is many times faster. */
void board_serve(void (*module)(struct bms *), int n_ticks);

#endif
