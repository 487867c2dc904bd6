/* A fake HAL: the whole firmware on an emulated BQ76952, with ideal cells and FETs around it. */
#ifndef TESTS_FIRMWARE_BOARD_H
#define TESTS_FIRMWARE_BOARD_H

#include "firmware/bms.h"
#include "firmware/hal.h"
#include "tests/firmware/pages.h"
#include "tests/support/test.h"

#define OPEN_NTC_C    (-100.0)
#define SHORTED_NTC_C 1000.0

/* Tests change the first two groups freely between runs. */
struct board {
    double cell_v[BQD_INPUTS];
    double ntc_c[N_NTCS];
    double demand_a;        /* a charger's or, if negative, a load's; it flows if that FET is on */
    double offset_a;        /* of the current sensor */
    double precharged_part; /* of the pack voltage, that the resistor brings the terminal to */
    uint32_t open_wires;
    uint32_t uptime_ms;
    int64_t sleep_s;           /* how long each sleep lasts */
    bool inputs[HAL_N_INPUTS]; /* the button, the switch and the aerosol contact */

    bool bus_silent;
    bool alert_broken;
    double bit_error_rate;
    /* Sees each frame first, and may call board_stall_ms(). True spoils the frame's CRC. */
    bool (*on_frame)(uint8_t command);

    struct bms bms;
    uint32_t conducting; /* the paths whose gates are on, MCU and AFE together */
    bool outputs[HAL_N_OUTPUTS];
    uint8_t flash[HAL_FLASH_SIZE];
    int n_resets; /* that the firmware asked for */
    int n_sleeps;
    uint32_t afe_pins_asleep;
    uint32_t bled_cells;
    bool precharge_on;
    int n_closings[PATH_BOTH]; /* by path */
    int n_precharges;
    int64_t changed_ns; /* conducting */
    int64_t now_ns;
    long n_calls; /* of the HAL */
    char log[1 << 14];
};

extern struct board board;

/* Applies power at 3.3 V a cell and 25 C. Nothing runs yet. */
void board_power_on(const char *page);
/* Powers on with page_with(lines) and runs until both FETs are on. */
void board_boot(const char *lines);
void board_reset_mcu(void);
void board_reset_afe(void);
void board_set_cells(double volts);

void board_run_ms(int duration_ms);
/* Lets time pass for the AFE alone, as if the MCU were in a long interrupt. */
void board_stall_ms(int duration_ms);
/* Runs until the conducting paths change, and returns when they did. -1 if not within limit_ms. */
double board_next_change_ms(int limit_ms);
int board_count_log(const char *line);

/* The next change is to these paths, and falls within this window from now. */
#define assert_becomes(paths, after_ms, within_ms)                                                 \
    do {                                                                                           \
        const double took_ms = board_next_change_ms((int)(within_ms) + 100);                       \
        ck_assert_msg(took_ms >= (after_ms) && took_ms <= (within_ms) &&                           \
                          board.conducting == (paths),                                             \
                      "paths %u after %g ms\n%s", board.conducting, took_ms, board.log);           \
    } while (0)

#define assert_stays(paths, for_ms)                                                                \
    ck_assert_msg(board_next_change_ms(for_ms) < 0 && board.conducting == (paths), "paths %u\n%s", \
                  board.conducting, board.log)

/* Both FETs are on by then, in whichever order. */
#define assert_recovers(within_ms)                                                                 \
    do {                                                                                           \
        board_run_ms(within_ms);                                                                   \
        assert_stays(PATH_BOTH, 2000);                                                             \
    } while (0)

#endif
