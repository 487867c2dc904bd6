/* The services on a fake HAL: a serial line at its baud rate, and flash that can lose power.
 * The battery's modules do not run; tests set the state that they would. */
#ifndef TESTS_FIRMWARE_SERVICES_RIG_H
#define TESTS_FIRMWARE_SERVICES_RIG_H

#include <setjmp.h>

#include "firmware/bms.h"
#include "tests/support/test.h"

/* The boot loader's tests keep the running program after the HAL's flash. */
#define PROGRAM        HAL_FLASH_SIZE
#define RIG_FLASH_SIZE (PROGRAM + 61440U)

struct rig {
    struct bms bms;
    const char *page;
    int64_t now_us;
    int64_t longest_tick_us;
    uint32_t rtc_zero_s;
    long n_calls;
    int n_resets;
    int ticks_to_pass;
    char log[1 << 12];

    uint8_t flash[RIG_FLASH_SIZE];
    int n_erases[RIG_FLASH_SIZE / HAL_FLASH_SECTOR];
    long n_flash_operations;
    long cut_at;   /* the power goes halfway through the operation of this number; 0 is never */
    bool worn_out; /* writes leave no trace */
    jmp_buf on_cut;
    jmp_buf on_reset;

    struct {
        uint32_t bit_rate;
        bool busy;
        struct hal_can_frame waiting; /* for the board, unless its id is 0 */
        struct hal_can_frame sent[512];
        int64_t sent_us[512];
        int n_sent;
    } can;

    enum hal_uart
        uart; /* that the line is plugged into; the inverter's ports run only with theirs */
    uint32_t baud;
    bool echo;
    uint8_t to_board[4096];
    size_t n_to_board, n_read;
    int64_t line_us; /* when the first of to_board began */
    uint8_t from_board[4096];
    size_t n_from_board;
    uint32_t seed;
};

extern struct rig rig;

/* Lines that choose a protocol, and go before the Seplos V3 sheet's figures. */
extern const char v2_board[], v3_board[], pace_board[];

/* With blank flash. It then runs until the port answers, at 3.3 V a cell, 25 C and 50 %. */
void rig_power_on(const char *lines);
void rig_restart(void);
void rig_run_ms(int duration_ms);
uint32_t rig_random(void);

/* Starts bytes on their way to the board. */
void rig_send(const void *bytes, size_t len);

/* Runs action with the power cut at its first, second, ... flash operation, until it gets through.
 * Each try starts from the present flash and is followed by a restart and judge. Returns the cuts.
 */
int rig_cut_everywhere(void (*action)(void), void (*judge)(bool completed));

#endif
