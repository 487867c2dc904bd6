/* One driver and one emulated chip, with a fake HAL between them and nothing else. */
#ifndef TESTS_FIRMWARE_FRONTEND_SOCKET_H
#define TESTS_FIRMWARE_FRONTEND_SOCKET_H

#include "firmware/frontend/driver.h"
#include "models/afe/afe.h"
#include "tests/support/test.h"

struct socket {
    /* Tests change these freely. */
    struct settings settings;
    struct afe_inputs in;
    bool vpro_broken;
    /* May change a frame on its way to the chip. */
    void (*tamper)(uint8_t *mosi, size_t len);

    const struct driver *driver;
    union driver_memory memory;
    const struct afe_chip *chip;
    struct afe *afe;
    int64_t now_ns;
    int64_t longest_tick_ns;
    int n_programmings;
    int32_t current_ma;
    int32_t cell_mv[MAX_CELLS];
    uint32_t ntc_ohm[N_NTCS];
    char log[1 << 12];
};

extern struct socket socket;

/* A new chip on cells of 3000 + n mV, with a 1 mOhm shunt and 10 kOhm on each thermistor input. */
void socket_fit(const char *chip, int n_cells);
/* Of the chip, until it next loses power. */
void socket_set_option(const char *name, uint32_t value);
/* Both the chip and the driver start afresh. */
void socket_power_on(void);
/* Plans and sets up. */
bool socket_start(void);
/* Ticks and passes as in the firmware. Returns the worst result. */
enum read_result socket_run_ms(int duration_ms);
void socket_idle_ms(int duration_ms);
void assert_no_warnings(void);

#endif
