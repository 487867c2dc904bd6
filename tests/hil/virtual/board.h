/* A board on a virtual dongle's pins: host firmware on an MCU that sees nothing but those pins. */
#ifndef TESTS_HIL_VIRTUAL_BOARD_H
#define TESTS_HIL_VIRTUAL_BOARD_H

#include "hil/dongle/core/dongle.h"
#include "sim/hardware/link/remote_afe.h"
#include "sim/hardware/pin_map.h"
#include "sim/host/mcu.h"
#include "sim/mcu/scheduler.h"

/* It must not be moved. The bench's pack is a dummy that keeps the MCU's own ADC at 25 C. */
struct virtual_board {
    struct remote_afe socket; /* first, so that the chip's calls find the rest */
    struct dongle dongle;
    struct dongle_port port;
    struct pin_map map;
    uint64_t from_board; /* the levels of the GPIOs */
    uint64_t from_dongle;
    uint64_t seen_pins; /* the MCU's, as from_board was worked out */
    bool dongle_moved;
    bool is_held;
    bool lost_power;
    bool keeps_flash;         /* from one case to the next */
    bool underruns_next;      /* the reply to the next SPI frame comes too late */
    int64_t unheard_until_ns; /* what the dongle says does not stop a run before this */
    int n_cases;
    sig_atomic_t in_firmware;
    struct board parts;
    struct timeline timeline;
    struct arena arena;
    struct bench *bench;
    struct mcu mcu;
    struct scheduler scheduler;
};

/* The board is wired as its file says. */
bool virtual_board_init(struct virtual_board *self, const struct board *board, const char *firmware,
                        bool lock_step, struct error *err);
/* Runs until the dongle has something to say, or waits for the PC. */
bool virtual_board_run(struct virtual_board *self, struct error *err);

#endif
